#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/import/deck_files.h"

namespace tribodamage::mesh {

/// An entry of Nastran's bulk data, with its continuation lines.
struct BulkCard {
  DeckLine line;
  std::string name;                      ///< in lower case, without the star of large fields
  std::vector<std::string_view> fields;  ///< those of data, trimmed: eight to a line, or four large ones

  /// A field past the last is blank, and a blank one is 0.
  [[nodiscard]] std::string_view text(std::size_t field) const;
  [[nodiscard]] std::int64_t integer(std::size_t field) const;
  [[nodiscard]] double real(std::size_t field) const;
};

/// The cards of a file in small, large or free fields, with what it includes in place. They point into the
/// texts that it keeps.
class BulkData {
 public:
  explicit BulkData(const std::filesystem::path& file);
  BulkData(const BulkData&) = delete;
  BulkData& operator=(const BulkData&) = delete;

  [[nodiscard]] const std::vector<BulkCard>& cards() const { return cards_; }

 private:
  void read(const std::filesystem::path& file);
  void add(const DeckLine& line);

  DeckFiles files_;
  std::vector<BulkCard> cards_;
  bool has_ended_ = false;
};

}  // namespace tribodamage::mesh
