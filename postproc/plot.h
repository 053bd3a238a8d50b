#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tribodamage::postproc {

struct Plot {
  enum class Style : std::uint8_t { line, dashed, dots, rings };
  struct Axis {
    std::string label;
    bool logarithmic = false;
  };
  struct Series {
    std::string label;  ///< empty to leave it out of the legend
    std::vector<double> x;
    std::vector<double> y;
    Style style = Style::line;
    int colour = 0;  ///< an index into a palette that repeats
  };

  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;

  /// Points that an axis cannot show are left out. Any text is safe.
  [[nodiscard]] std::string svg() const;
};

/// Both ends included.
std::vector<double> evenly_spaced(double first, double last, int intervals);

std::vector<double> divided(std::vector<double> values, double unit);

}  // namespace tribodamage::postproc
