#include "cases/input/tables/height_columns.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "cases/input/tables/column_choice.h"
#include "cases/input/tables/gwyddion_header.h"
#include "cases/input/tables/height_axis.h"
#include "cases/input/tables/height_table.h"
#include "cases/input/tables/raster.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/scanner.h"
#include "mesh/surface/roughness.h"

namespace tribodamage::cases {
namespace {

using Column = HeightTable::Column;
using mesh::HeightMap;
using mesh::refuse_file;

constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

bool has_gap(const std::vector<double>& values) {
  return std::ranges::any_of(values, [](double value) { return std::isnan(value); });
}

/// From the least to the greatest, without gaps.
double range_of(const std::vector<double>& values) {
  double lowest = not_measured;
  double highest = not_measured;
  for (const double value : values) {
    lowest = std::fmin(lowest, value);
    highest = std::fmax(highest, value);
  }
  return highest - lowest;
}

/// Whether `x` runs one way, and `y` stays within a step of it.
bool is_one_trace(const Column& x, const Column& y) {
  const auto& along = x.values;
  const bool runs_one_way = std::ranges::adjacent_find(along, std::greater_equal{}) == along.end() ||
                            std::ranges::adjacent_find(along, std::less_equal{}) == along.end();
  return range_of(y.values) == 0 ||
         (runs_one_way && range_of(y.values) < range_of(along) / static_cast<double>(along.size()));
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
  HeightReader(const std::filesystem::path& file, std::string_view text, const HeightOptions& options)
      : file_(file),
        options_(options),
        header_(mesh::naming(file, [&] { return read_gwyddion_header(text); })),
        table_(read_height_table(file, text, options.spacing || header_.width)) {}

  StoredHeights read() {
    auto& columns = table_.columns;
    if (!header_.width) {
      choose_height_columns(file_, columns, stored_.warnings);
    }
    if (table_.lines.size() * (columns.size() > 3 || header_.width ? columns.size() : 1) < 3) {
      refuse_file(file_, "it has fewer than 3 heights; check that it is the right file");
    }
    if (header_.width || (columns.size() != 2 && columns.size() != 3)) {
      stored_.map = matrix();
      return std::move(stored_);
    }
    if (options_.spacing) {
      refuse_choice("spacing", "its columns are read as positions and heights, so it needs no spacing");
    }
    drop_rows_without_positions();
    if (columns.size() == 2 || is_one_trace(columns[0], columns[1])) {
      stored_.map = profile(columns[0], columns.back());
    } else if (is_one_trace(columns[1], columns[0])) {
      stored_.map = profile(columns[1], columns[2]);
    } else {
      stored_.map = grid(columns[0], columns[1], columns[2]);
    }
    return std::move(stored_);
  }

 private:
  [[noreturn]] void refuse_choice(const std::string& key, std::string_view message) const {
    throw BadInput(key, fmt::format("{}: {}", file_.string(), message));
  }

  /// Some instruments write no position either for a point that they did not measure.
  void drop_rows_without_positions() {
    auto& columns = table_.columns;
    std::size_t kept = 0;
    for (std::size_t row = 0; row < table_.lines.size(); ++row) {
      if (!std::isnan(columns[0].values[row]) && !std::isnan(columns[columns.size() - 2].values[row])) {
        for (Column& column : columns) {
          column.values[kept] = column.values[row];
        }
        table_.lines[kept++] = table_.lines[row];
      } else if (!std::isnan(columns.back().values[row])) {
        refuse_file(file_, "this height has no position; give it, or remove the row", table_.lines[row]);
      }
    }
    if (kept < 3) {
      refuse_file(file_, "it has fewer than 3 heights; check that it is the right file");
    }
    table_.lines.resize(kept);
    for (Column& column : columns) {
      column.values.resize(kept);
    }
  }

  /// Metres in the column's unit.
  [[nodiscard]] double scale_of(const Column& column, bool is_height) const {
    const std::string key = is_height ? "height_unit" : "length_unit";
    auto scale = is_height ? options_.height : options_.length;
    if (const auto stated = is_height ? header_.value_unit : header_.lateral_unit) {
      if (scale && std::abs((*stated / *scale) - 1) > 1e-9) {
        refuse_choice(key,
                      fmt::format("its header gives a unit of {:g} m, and not of {:g} m; give the unit once",
                                  *stated, *scale));
      }
      scale = stated;
    }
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
  [[nodiscard]] HeightMap sampled(std::vector<double> heights, std::size_t columns, const Axis& x,
                                  const Axis& y, const Column& z) {
    stored_.markers = clear_markers(heights, options_.no_data);
    stored_.scale = scale_of(z, true);
    if (x.sources.size() * y.sources.size() > mesh::max_height_points) {
      refuse_file(file_, fmt::format("on an even grid, {}", limits::height_points.rule()));
    }
    const auto between = [](double place, const auto& value_at) -> double {
      if (std::isnan(place)) {
        return not_measured;
      }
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
        map.heights.push_back(between(at_y, [&](std::size_t row) {
          return between(at_x, [&](std::size_t column) { return heights[(row * columns) + column]; });
        }));
      }
    }
    return map;
  }

  [[nodiscard]] HeightMap profile(Column x, Column z) {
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
    return sampled(z.values, z.values.size(), along, {.sources = {0}}, z);
  }

  [[nodiscard]] HeightMap grid(const Column& x, const Column& y, const Column& z) {
    const auto raster = raster_of(x.values, y.values);
    if (!raster || raster->xs.size() < 2 || raster->ys.size() < 2) {
      refuse_file(file_, fmt::format("its {} points do not fill a grid, or a twentieth of an even one to "
                                     "within a third of its step; export a "
                                     "grid of x, y and z, or only the two columns of a profile",
                                     z.values.size()));
    }
    if (const auto repeat = raster->first_repeat()) {
      refuse_file(file_, "this point is given twice; give each point of the grid once",
                  table_.lines[*repeat]);
    }
    refuse_unfinished(*raster);
    std::vector<double> heights(raster->size(), not_measured);
    for (std::size_t point = 0; point < z.values.size(); ++point) {
      heights[raster->places[point]] = z.values[point];
    }
    const Axis along = axis_of(raster->xs, x);
    const Axis across = axis_of(raster->ys, y);
    return sampled(std::move(heights), raster->xs.size(), along, across, z);
  }

  /// Gaps lie anywhere, but a file that is cut short lacks only the end of its last line of points.
  void refuse_unfinished(const Raster& raster) const {
    const std::size_t columns = raster.xs.size();
    const auto& places = raster.places;
    const bool runs_along_x = places[0] / columns == places[1] / columns;
    const auto line_of = [&](std::size_t place) { return runs_along_x ? place / columns : place % columns; };
    const std::size_t length = runs_along_x ? columns : raster.ys.size();
    const std::size_t missing = raster.size() - places.size();
    const std::size_t on_last = std::ranges::count(places, line_of(places.back()), line_of);
    const auto along = [&](std::size_t place) { return runs_along_x ? place % columns : place / columns; };
    const auto [low, high] = std::minmax({along(places.back()), along(places[places.size() - on_last])});
    const bool stops_within =
        high - low + 1 == on_last && along(places[places.size() - on_last]) % (length - 1) == 0;
    if (missing > 0 && on_last + missing == length && stops_within) {
      refuse_file(file_,
                  fmt::format("its points do not fill a grid, as the last line of them has only {} of {}; "
                              "the file is cut short, so copy it again, or remove that line",
                              on_last, length),
                  table_.lines.back());
    }
  }

  /// Whether `edge` rises evenly where the `next` line of the matrix does not: then it holds positions.
  static bool is_scale(std::vector<double> edge, std::vector<double> next, const Column& written) {
    if (edge.size() < 4) {
      return false;
    }
    edge.erase(edge.begin());  // the corner may hold anything
    next.erase(next.begin());
    if (has_gap(edge)) {
      return false;
    }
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

  /// In a matrix the columns are alike. In a cloud of points, x and y range far wider than z.
  [[nodiscard]] bool is_cloud() const {
    const auto& columns = table_.columns;
    return columns.size() <= 12 && table_.lines.size() >= 4 * columns.size() &&
           std::min(range_of(columns[0].values), range_of(columns[1].values)) >
               5 * range_of(columns[2].values);
  }

  void refuse_positions_in_matrix() const {
    const auto& columns = table_.columns;
    if (!columns[0].heading.empty() || is_scale(columns[0].values, columns[1].values, columns[0]) ||
        is_scale(row_of(0), row_of(1), columns.back()) || is_cloud()) {
      refuse_file(file_,
                  fmt::format("its {} columns have headings or positions among them; keep only x and height, "
                              "or x, y and z on a grid, or a matrix of heights alone",
                              columns.size()));
    }
  }

  /// Along x and along y.
  [[nodiscard]] std::pair<double, double> matrix_spacings() const {
    const std::size_t columns = table_.columns.size();
    const std::size_t rows = table_.lines.size();
    if (header_.width) {
      const double along = *header_.width / static_cast<double>(columns);
      const double across = *header_.height / static_cast<double>(rows);
      // The header has about four digits.
      const auto contradicts = [&](double spacing) {
        return std::abs((spacing / *options_.spacing) - 1) > 0.01;
      };
      if (options_.spacing && ((columns > 1 && contradicts(along)) || (rows > 1 && contradicts(across)))) {
        refuse_choice(
            "spacing",
            fmt::format(
                "its header spaces the points by {:.4g} m in x and {:.4g} m in y; leave the spacing out",
                along, across));
      }
      return options_.spacing ? std::pair(*options_.spacing, *options_.spacing)
                              : std::pair(columns > 1 ? along : across, across);
    }
    if (!options_.spacing) {
      refuse_choice("spacing",
                    columns == 1
                        ? "it has heights alone; give the spacing of its points"
                        : fmt::format("its {} columns can only be a matrix of heights; if they are, give the "
                                      "spacing of its points, or else keep only x, y and z",
                                      columns));
    }
    return {*options_.spacing, *options_.spacing};
  }

  [[nodiscard]] HeightMap matrix() {
    const auto& columns = table_.columns;
    const std::size_t rows = table_.lines.size();
    const bool is_profile = columns.size() == 1 || rows == 1;
    if (!is_profile && !header_.width) {
      refuse_positions_in_matrix();
    }
    const auto [along, across] = matrix_spacings();
    if (options_.length) {
      refuse_choice("length_unit", "it has heights alone, so it needs no unit of length");
    }
    if (columns.size() == 1) {
      refuse_count_among_heights();
    }
    mesh::naming(file_, [&] { limits::height_points.enforce(rows * columns.size()); });
    stored_.scale = scale_of(header_.width ? Column{} : columns[0], true);
    HeightMap map{.spacing_x = along,
                  .spacing_y = is_profile ? 0 : across,
                  .columns = static_cast<int>(is_profile ? rows * columns.size() : columns.size())};
    for (std::size_t row = 0; row < rows; ++row) {
      for (const Column& column : columns) {
        map.heights.push_back(column.values[row]);
      }
    }
    stored_.markers = clear_markers(map.heights, options_.no_data);
    return map;
  }

  std::filesystem::path file_;
  HeightOptions options_;
  GwyddionHeader header_;
  HeightTable table_;
  StoredHeights stored_;
};

}  // namespace

StoredHeights read_height_columns(const std::filesystem::path& file, std::string_view text,
                                  const HeightOptions& options) {
  return HeightReader(file, text, options).read();
}

}  // namespace tribodamage::cases
