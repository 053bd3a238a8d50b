#pragma once

#include <string_view>
#include <vector>

#include "cases/input/keys/key.h"
#include "cases/input/units/variables.h"
#include "materials/base/quantity.h"

namespace tribodamage::cases {

/// A key's value against one variable, in SI: linear between the rows, and held past the ends.
struct Table {
  VariableName variable;
  std::vector<double> knots;
  std::vector<double> values;

  /// Throws BadInput if the row is out of order, or its value is outside the key's range.
  void add_row(double knot, double value, const Key& key);
  /// Throws BadInput if there are fewer than two rows.
  [[nodiscard]] materials::Quantity::Function function() const;
};

/// From the text of a file with two columns. Throws BadInput, naming the line.
Table read_table(std::string_view text, const Key& key);

}  // namespace tribodamage::cases
