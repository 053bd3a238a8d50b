#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <filesystem>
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

/// The texts of a deck and of the files that it includes, within the limits and without a cycle.
class DeckFiles {
 public:
  struct Source {
    std::filesystem::path file;
    std::string text;
  };

  /// The source stays in its place for as long as this lives.
  const Source& open(const std::filesystem::path& file);
  /// The file that was opened last has been read to its end.
  void close() { open_files_.pop_back(); }
  /// The file that `line` includes by `name`.
  [[nodiscard]] std::filesystem::path included(const DeckLine& line, const std::string& name) const;

 private:
  std::size_t bytes_ = 0;  ///< of all the files so far
  std::deque<Source> sources_;
  std::vector<std::filesystem::path> open_files_;
};

}  // namespace tribodamage::mesh
