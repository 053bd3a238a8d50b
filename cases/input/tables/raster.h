#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace tribodamage::cases {

/// The grid on which a list of x and y lies.
struct Raster {
  std::vector<double> xs;  ///< of its lines, rising
  std::vector<double> ys;
  std::vector<std::size_t> places;  ///< of each point, counted along x and then along y

  [[nodiscard]] std::size_t size() const { return xs.size() * ys.size(); }
  /// The first point whose place an earlier one has.
  [[nodiscard]] std::optional<std::size_t> first_repeat() const;
};

/// Either the points fill a grid of any lines, or each lies within a third of a step of an even grid, which
/// may have gaps. Nothing if neither holds, or a position is NaN.
std::optional<Raster> raster_of(const std::vector<double>& x, const std::vector<double>& y);

/// Rising, and each once. None may be NaN.
std::vector<double> distinct(std::vector<double> values);

}  // namespace tribodamage::cases
