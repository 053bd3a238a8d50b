#include "cases/input/tables/column_choice.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/raster.h"
#include "materials/base/text.h"
#include "mesh/import/scanner.h"

namespace tribodamage::cases {
namespace {

using Column = HeightTable::Column;

/// Whether two columns run through a grid as a scan does, which heights never do.
bool are_scan_positions(const Column& x, const Column& y) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (std::size_t row = 0; row < x.values.size(); ++row) {
    if (!std::isnan(x.values[row]) && !std::isnan(y.values[row])) {
      xs.push_back(x.values[row]);
      ys.push_back(y.values[row]);
    }
  }
  const auto raster = xs.size() >= 6 ? raster_of(xs, ys) : std::nullopt;
  return raster && raster->xs.size() > 1 && raster->ys.size() > 1 &&
         2 * raster->places.size() > raster->size() && !raster->first_repeat();
}

std::string name_of(const Column& column) {
  const std::string name = column.heading.empty() ? "" : lower_case(column.heading.front());
  return name.substr(0, name.find_first_of(" [(/,_"));
}

/// pandas leaves the heading of its index empty.
bool is_headed_as_count(const Column& column) {
  return !column.heading.empty() &&
         (column.heading.front().empty() ||
          std::ranges::count(words("# i n no no. nr index point"), name_of(column)) > 0);
}

bool is_count(const Column& column) {
  return std::ranges::adjacent_find(column.values, [](double a, double b) { return b != a + 1; }) ==
             column.values.end() &&
         (column.values[0] == 0 || column.values[0] == 1);
}

/// Of two columns, y is the height. Of three, one with another name is y.
bool choose_by_name(std::vector<Column>& columns) {
  const auto named = [&](std::string_view name) { return std::ranges::find(columns, name, name_of); };
  const std::string_view z = named("z") != columns.end() ? "z" : "height";
  if (columns.size() <= 3) {
    if (named("x") != columns.end()) {
      std::swap(*named("x"), columns.front());
    }
    if (named(z) != columns.end() && name_of(columns.back()) != z) {
      std::swap(*named(z), columns.back());
    }
    if (columns.size() == 3 && name_of(columns[0]) == "x" && name_of(columns[2]) == z &&
        name_of(columns[1]) != "y" && !are_scan_positions(columns[0], columns[1])) {
      columns.erase(columns.begin() + 1);
    }
    return true;
  }
  if (std::ranges::count(columns, "x", name_of) != 1 || std::ranges::count(columns, z, name_of) != 1) {
    return false;
  }
  std::vector<Column> chosen;
  for (const std::string_view name : {std::string_view("x"), std::string_view("y"), z}) {
    if (named(name) != columns.end()) {
      chosen.push_back(*named(name));
    }
  }
  columns = std::move(chosen);
  return true;
}

/// A list of x, y and z may have a count before them, and normals or colours after them.
void choose_by_positions(const std::filesystem::path& file, std::vector<Column>& columns,
                         std::vector<solver::Warning>& warnings) {
  const std::size_t first = is_count(columns[0]) ? 1 : 0;
  if (!are_scan_positions(columns[first], columns[first + 1])) {
    return;
  }
  if (columns.size() >= first + 6 && are_scan_positions(columns[first + 3], columns[first + 4])) {
    mesh::refuse_file(
        file, "its columns hold several lists of x, y and z side by side; give one point on each row");
  }
  warnings.push_back({.code = "columns_ignored",
                      .message = fmt::format(
                          "of its {} columns, {} to {} are taken as x, y and z, and the others are ignored.",
                          columns.size(), first + 1, first + 3)});
  columns.resize(first + 3);
  columns.erase(columns.begin(), columns.begin() + first);
}

}  // namespace

void choose_height_columns(const std::filesystem::path& file, std::vector<HeightTable::Column>& columns,
                           std::vector<solver::Warning>& warnings) {
  std::vector<double> flags;
  if (columns.size() > 2 && name_of(columns.back()) == "valid") {
    flags = std::move(columns.back().values);
    columns.pop_back();
  }
  if (columns.size() > 2 && is_headed_as_count(columns[0]) && is_count(columns[0])) {
    columns.erase(columns.begin());
  }
  if (columns.size() > 1 && !choose_by_name(columns) && columns.size() > 3) {
    choose_by_positions(file, columns, warnings);
  }
  for (std::size_t row = 0; row < flags.size(); ++row) {
    columns.back().values[row] = flags[row] == 0 ? std::nan("") : columns.back().values[row];
  }
}

}  // namespace tribodamage::cases
