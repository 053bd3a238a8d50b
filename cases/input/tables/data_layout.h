#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cases/input/tables/data_file.h"
#include "cases/input/tables/table_cells.h"

namespace tribodamage::cases {

/// Where the test data stand in a file, and what each column means.
struct DataLayout {
  struct Column {
    const ColumnName* meaning = nullptr;  ///< null for one that is skipped
    std::string unit;                     ///< empty for a count
  };

  char separator = ',';
  std::vector<Column> columns;
  std::vector<CellRow> rows;  ///< from the first of the data, without comments
};

/// From `columns`, as DataFile takes them, or else from the header. Throws BadInput.
DataLayout find_data_layout(std::string_view text, std::span<const ColumnName> known,
                            std::optional<std::string_view> columns);

/// The end of a message, for a file whose columns can be listed.
std::string_view columns_hint(std::optional<std::string_view> columns);

/// A cell without its mark of a run-out.
std::string unmarked(std::string_view cell);

}  // namespace tribodamage::cases
