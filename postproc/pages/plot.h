#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tribodamage::postproc {

/// Curves and points over two axes, above a map of coloured cells if there is one. Any text is safe.
struct Plot {
  using Point = std::array<double, 2>;
  enum class Style : std::uint8_t { line, dashed, dots, rings, bold, fine, dotted, marked };
  struct Axis {
    std::string label;
    bool logarithmic = false;
    std::optional<std::array<double, 2>> range;  ///< least and greatest; by default it holds all the data
    bool counts = false;                         ///< its ticks are whole numbers
  };
  struct Series {
    std::string label;  ///< empty to leave it out of the legend
    std::vector<double> x;
    std::vector<double> y;
    Style style = Style::line;
    int colour = 0;  ///< an index into a palette that repeats
  };
  struct Cell {
    Point at;  ///< what the value belongs to
    std::vector<Point> outline;
    double value = 0;   ///< grey if NaN; beyond the colour scale, infinity too, it has the colour of the end
    std::string label;  ///< written in the cell if it fits
  };

  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  Axis colour;  ///< of the cells
  std::vector<Cell> cells;
  std::string caption;    ///< under the plot, in a page
  bool to_scale = false;  ///< x and y are lengths, drawn at one scale

  /// Adds a cell around each pair of `xs` and `ys`, which ascend. Set the axes first: on a logarithmic one,
  /// cells meet at geometric means. `values`, and `labels` if given, have x running fastest.
  void add_grid(const std::vector<double>& xs, const std::vector<double>& ys,
                const std::vector<double>& values, const std::vector<std::string>& labels = {});

  /// A line breaks at a point that an axis cannot show.
  [[nodiscard]] std::string svg(bool with_title = true) const;
  /// A row for each cell and each point, in the units of the axes.
  [[nodiscard]] std::string csv() const;
};

/// Both ends included.
std::vector<double> evenly_spaced(double first, double last, int intervals);

std::vector<double> divided(std::vector<double> values, double unit);

}  // namespace tribodamage::postproc
