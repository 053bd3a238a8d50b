#include "cases/input/tables/height_file.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/height_axis.h"
#include "cases/input/tables/height_table.h"
#include "materials/base/text.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "mesh/import/scanner.h"
#include "mesh/surface/roughness.h"

namespace tribodamage::cases {
namespace {

using Column = HeightTable::Column;
using mesh::HeightMap;
using mesh::refuse_file;

std::vector<double> distinct(std::vector<double> values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

std::string name_of(const Column& column) {
  const std::string name = column.heading.empty() ? "" : lower_case(column.heading.front());
  return name.substr(0, name.find_first_of(" [(/,_"));
}

/// "x [mm]", "x (mm)", "x/mm", "Raw Micrometer" or "mm".
std::string unit_in(std::string_view heading) {
  if (const auto bracket = heading.find_last_of("[("); bracket != std::string_view::npos) {
    heading.remove_prefix(bracket + 1);
    return std::string(trimmed(heading.substr(0, heading.find_first_of("])"))));
  }
  const auto word = heading.substr(heading.find_last_of(" /,_") + 1);
  return word.size() > 3 ? lower_case(word) : std::string(word);
}

class HeightReader {
 public:
  HeightReader(const std::filesystem::path& file, const HeightUnits& units)
      : file_(file), units_(units), table_(read_height_table(file, units.spacing.has_value())) {}

  HeightMap read() {
    auto& columns = table_.columns;
    if (columns.size() > 2 && name_of(columns.back()) == "valid") {
      drop_flags();
    }
    if (table_.lines.size() * (columns.size() > 3 ? columns.size() : 1) < 3) {
      refuse_file(file_, "it has fewer than 3 heights; check that it is the right file");
    }
    if (columns.size() != 2 && columns.size() != 3) {
      return matrix();
    }
    if (units_.spacing) {
      refuse_choice("spacing",
                    fmt::format("its {} columns are read as positions and heights, so it needs no spacing",
                                columns.size()));
    }
    order_by_name();
    if (columns.size() == 3 && distinct(columns[1].values).size() == 1) {
      return profile(columns[0], columns[2]);
    }
    if (columns.size() == 3 && distinct(columns[0].values).size() == 1) {
      return profile(columns[1], columns[2]);
    }
    return columns.size() == 2 ? profile(columns[0], columns[1]) : grid(columns[0], columns[1], columns[2]);
  }

 private:
  [[noreturn]] void refuse_choice(const std::string& key, std::string_view message) const {
    throw BadInput(key, fmt::format("{}: {}", file_.string(), message));
  }

  /// x goes first, and z last. Of two columns, y is the height.
  void order_by_name() {
    auto& columns = table_.columns;
    for (Column& column : columns) {
      if (name_of(column) == "x") {
        std::swap(column, columns.front());
      }
    }
    for (Column& column : columns) {
      if (name_of(column) == "z" && columns.size() == 3) {
        std::swap(column, columns.back());
      }
    }
  }

  void drop_flags() {
    const auto& flags = table_.columns.back().values;
    if (const auto bad = std::ranges::find(flags, 0); bad != flags.end()) {
      refuse_file(
          file_,
          "this point is marked as not valid; remove such rows, and a profile is interpolated across them",
          table_.lines[bad - flags.begin()]);
    }
    table_.columns.pop_back();
  }

  /// Metres in the column's unit.
  [[nodiscard]] double scale_of(const Column& column, bool is_height) const {
    const std::string key = is_height ? "height_unit" : "length_unit";
    auto scale = is_height ? units_.height : units_.length;
    for (const auto& heading : column.heading) {
      const std::string unit = unit_in(heading);
      if (unit.empty() || !is_unit(unit)) {
        continue;
      }
      const auto found = conversion(unit, "m");
      if (!found && heading.find_first_of("[(") != std::string::npos && !conversion(unit, "")) {
        refuse_file(file_, fmt::format(R"(the column "{}" is not a length; give positions and heights)",
                                       abridged(heading)));
      }
      if (found && scale && std::abs((found->scale / *scale) - 1) > 1e-9) {
        refuse_choice(key, fmt::format(R"(the heading "{}" contradicts a unit of {:g} m; give the unit once)",
                                       abridged(heading), *scale));
      }
      scale = found ? found->scale : scale;
    }
    if (!scale) {
      refuse_choice(
          key,
          fmt::format(
              R"(it does not say in what unit its {} are; give the unit, or head the column like "{} [um]")",
              is_height ? "heights" : "positions", is_height ? "z" : "x"));
    }
    return *scale;
  }

  [[nodiscard]] Axis axis_of(const std::vector<double>& rising, const Column& column) const {
    Axis axis = even_axis(rising, column);
    if (!(axis.spacing > 0)) {
      axis = resampled_axis(rising);
    }
    if (axis.sources.empty()) {
      refuse_file(file_,
                  "its positions are uneven, and some are repeated or far closer than the rest; write "
                  "them with more digits, or remove the repeats");
    }
    const double scale = scale_of(column, false);
    axis.start *= scale;
    axis.spacing *= scale;
    return axis;
  }

  /// `heights` has rows of `columns` given points.
  [[nodiscard]] HeightMap sampled(const std::vector<double>& heights, std::size_t columns, const Axis& x,
                                  const Axis& y, double scale) const {
    if (x.sources.size() * y.sources.size() > mesh::max_height_points) {
      refuse_file(file_, fmt::format("on an even grid, {}", limits::height_points.rule()));
    }
    const auto between = [](double place, const auto& value_at) {
      const auto before = static_cast<std::size_t>(place);
      const double share = place - static_cast<double>(before);
      return share == 0 ? value_at(before) : std::lerp(value_at(before), value_at(before + 1), share);
    };
    HeightMap map{.spacing_x = x.spacing,
                  .spacing_y = y.spacing,
                  .columns = static_cast<int>(x.sources.size()),
                  .start_x = x.start};
    for (const double at_y : y.sources) {
      for (const double at_x : x.sources) {
        map.heights.push_back(
            scale * between(at_y, [&](std::size_t row) {
              return between(at_x, [&](std::size_t column) { return heights[(row * columns) + column]; });
            }));
      }
    }
    return map;
  }

  [[nodiscard]] HeightMap profile(Column x, Column z) const {
    auto lines = table_.lines;
    if (x.values.back() < x.values.front()) {
      std::ranges::reverse(x.values);
      std::ranges::reverse(z.values);
      std::ranges::reverse(lines);
    }
    if (const auto bad = std::ranges::is_sorted_until(x.values); bad != x.values.end()) {
      refuse_file(file_,
                  fmt::format("x = {} is out of order; give one trace, with x in the first column", *bad),
                  lines[bad - x.values.begin()]);
    }
    const Axis along = axis_of(x.values, x);
    return sampled(z.values, z.values.size(), along, {.sources = {0}}, scale_of(z, true));
  }

  [[nodiscard]] HeightMap grid(const Column& x, const Column& y, const Column& z) const {
    const auto xs = distinct(x.values);
    const auto ys = distinct(y.values);
    if (xs.size() * ys.size() != z.values.size()) {
      refuse_file(file_,
                  fmt::format("its {} points do not fill a grid of {} values of x by {} of y; export a "
                              "full grid of x, y and z, or only the two columns of a profile",
                              z.values.size(), xs.size(), ys.size()));
    }
    std::vector<double> heights(z.values.size(), std::numeric_limits<double>::quiet_NaN());
    for (std::size_t i = 0; i < heights.size(); ++i) {
      const auto row = std::ranges::lower_bound(ys, y.values[i]) - ys.begin();
      const auto column = std::ranges::lower_bound(xs, x.values[i]) - xs.begin();
      if (!std::isnan(std::exchange(heights[(row * xs.size()) + column], z.values[i]))) {
        refuse_file(file_, "this point is given twice; give each point of the grid once", table_.lines[i]);
      }
    }
    const Axis along = axis_of(xs, x);
    const Axis across = axis_of(ys, y);
    return sampled(heights, xs.size(), along, across, scale_of(z, true));
  }

  /// Whether `edge` rises evenly where the `next` line of the matrix does not: then it holds positions.
  static bool is_scale(std::vector<double> edge, std::vector<double> next, const Column& written) {
    if (edge.size() < 4) {
      return false;
    }
    edge.erase(edge.begin());  // the corner may hold anything
    next.erase(next.begin());
    const double rise = edge.back() - edge.front();
    const bool is_strict = distinct(edge).size() == edge.size();
    if (rise < 0) {
      std::ranges::reverse(edge);
    }
    return is_strict && std::ranges::is_sorted(edge) && even_axis(edge, written).spacing > 0 &&
           std::abs(next.back() - next.front() - rise) > 0.5 * std::abs(rise);
  }

  [[nodiscard]] std::vector<double> row_of(std::size_t row) const {
    std::vector<double> values(table_.columns.size());
    std::ranges::transform(table_.columns, values.begin(),
                           [&](const Column& column) { return column.values[row]; });
    return values;
  }

  /// Some instruments write the count of points on a line above them, where it would be a towering peak.
  void refuse_count_among_heights() const {
    const auto& values = table_.columns[0].values;
    const std::size_t highest = std::ranges::max_element(values) - values.begin();
    const auto after = static_cast<double>(values.size() - highest - 1);
    if (highest < 4 && after >= 20 && values[highest] == after) {
      refuse_file(
          file_,
          fmt::format("{} is the count of the lines below it, and hardly a height; remove the numbers "
                      "above the heights",
                      after),
          table_.lines[highest]);
    }
  }

  [[nodiscard]] HeightMap matrix() const {
    const auto& columns = table_.columns;
    const std::size_t rows = table_.lines.size();
    const bool is_profile = columns.size() == 1 || rows == 1;
    if (!is_profile &&
        (!columns[0].heading.empty() || is_scale(columns[0].values, columns[1].values, columns[0]) ||
         is_scale(row_of(0), row_of(1), columns.back()))) {
      refuse_file(file_,
                  fmt::format("its {} columns have headings or positions among them; keep only x and height, "
                              "or x, y and z, or a matrix of heights alone",
                              columns.size()));
    }
    if (!units_.spacing) {
      refuse_choice("spacing",
                    columns.size() == 1
                        ? "it has heights alone; give the spacing of its points"
                        : fmt::format("its {} columns can only be a matrix of heights; if they are, give the "
                                      "spacing of its points, or else keep only x, y and z",
                                      columns.size()));
    }
    if (units_.length) {
      refuse_choice("length_unit", "it has heights alone, so it needs no unit of length");
    }
    if (columns.size() == 1) {
      refuse_count_among_heights();
    }
    const double scale = scale_of(columns[0], true);
    HeightMap map{.spacing_x = *units_.spacing,
                  .spacing_y = is_profile ? 0 : *units_.spacing,
                  .columns = static_cast<int>(is_profile ? rows * columns.size() : columns.size())};
    for (std::size_t row = 0; row < rows; ++row) {
      for (const Column& column : columns) {
        map.heights.push_back(scale * column.values[row]);
      }
    }
    return map;
  }

  std::filesystem::path file_;
  HeightUnits units_;
  HeightTable table_;
};

}  // namespace

HeightMap read_heights(const std::filesystem::path& file, const HeightUnits& units) {
  HeightMap map = HeightReader(file, units).read();
  const auto is_sound = [](double metres) { return std::abs(metres) < 1e100; };  // its square is finite too
  if (!std::ranges::all_of(map.heights, is_sound) || !is_sound(map.start_x) || !is_sound(map.spacing_x) ||
      !is_sound(map.spacing_y) || map.spacing_x <= 0) {
    refuse_file(file, "its numbers are far too large or too small for lengths; check them and their units");
  }
  return map;
}

}  // namespace tribodamage::cases
