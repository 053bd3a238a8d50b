#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "mesh/import/deck_files.h"

namespace tribodamage::mesh {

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
  void read(const std::filesystem::path& file);

  DeckFiles files_;
  std::vector<Card> cards_;
};

}  // namespace tribodamage::mesh
