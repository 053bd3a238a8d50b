#pragma once

#include <array>
#include <functional>
#include <vector>

namespace tribodamage::mesh {

/// The way of a body's material, where the body looks the same as it moves: straight along x, or round an
/// axis across it. A place on it is an arc along the way, a y (zero in 2D), and a depth. Points are x and
/// the normal coordinate.
struct Track {
  std::array<double, 2> tip{};  ///< the surface at arc 0
  double inward = -1;           ///< along the normal: 1 in an upper body
  double curvature = 0;         ///< at the tip, and negative in a bore
  double full_depth = 0;
  std::array<double, 2> arcs{};    ///< the first and the last
  std::array<double, 2> across{};  ///< the least and the greatest y
  /// How far the surface lies below the tip's. Depths shrink with it, to end at the same level. Empty for
  /// none.
  std::function<double(double y)> drop;
  std::vector<double> interfaces;  ///< the depths at which the material changes

  [[nodiscard]] double drop_at(double y) const { return drop ? drop(y) : 0; }
  [[nodiscard]] std::array<double, 2> point_at(double arc, double y, double depth) const;
  /// The inverse.
  [[nodiscard]] std::array<double, 2> arc_and_depth(const std::array<double, 2>& point, double y) const;
  /// When the tip moves to +x at unit speed.
  [[nodiscard]] std::array<double, 2> velocity_at(const std::array<double, 2>& point) const;
  /// The volume of a unit of arc, y and depth.
  [[nodiscard]] double stretch(double y, double depth) const;
};

}  // namespace tribodamage::mesh
