#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace tribodamage::mesh {

/// A line of an input deck, or of a file that it includes.
struct DeckLine {
  const std::filesystem::path* file = nullptr;
  std::size_t number = 0;
  std::string_view text;

  [[noreturn]] void refuse(std::string_view message) const;
  /// Between commas, trimmed and unquoted, without the empty ones at the end.
  [[nodiscard]] std::vector<std::string> fields() const;
  [[nodiscard]] std::int64_t integer(std::string_view field) const;
  /// An empty field is 0, as in Abaqus.
  [[nodiscard]] double real(std::string_view field) const;
};

/// A keyword with its data. Keywords and the names of parameters are in lower case, without spaces.
struct Card {
  DeckLine line;
  std::string keyword;
  std::map<std::string, std::string> parameters;
  std::vector<DeckLine> data;

  /// Empty if it is absent.
  [[nodiscard]] std::string value(const std::string& parameter) const;
  [[nodiscard]] std::string required(const std::string& parameter) const;
};

/// The cards of a deck, with what it includes in place. They point into the texts that it keeps.
class Deck {
 public:
  explicit Deck(const std::filesystem::path& file);
  Deck(const Deck&) = delete;
  Deck& operator=(const Deck&) = delete;

  [[nodiscard]] const std::vector<Card>& cards() const { return cards_; }

 private:
  struct Source {
    std::filesystem::path file;
    std::string text;
  };

  void read(const std::filesystem::path& file);
  void include(const DeckLine& line, const std::string& name);

  std::size_t bytes_ = 0;  ///< of all the files so far
  std::deque<Source> sources_;
  std::vector<std::filesystem::path> open_files_;
  std::vector<Card> cards_;
};

}  // namespace tribodamage::mesh
