#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace tribodamage::mesh {

enum class ShapeKind : std::uint8_t { block, cylinder };
enum class Face : std::uint8_t { left, right, bottom, top };

std::string_view name_of(Face face);

/// A built-in body that touches the origin from below, or from above if it is the upper one.
/// A cylinder is a half: its flat face is the far one, and it has no left or right face.
struct Shape {
  ShapeKind kind = ShapeKind::block;
  double length = 0;  ///< of a block, along x
  double height = 0;  ///< of a block
  double radius = 0;  ///< of a cylinder
  bool is_upper = false;

  [[nodiscard]] std::vector<Face> faces() const;
  /// The face at the origin.
  [[nodiscard]] Face near_face() const { return is_upper ? Face::bottom : Face::top; }
  [[nodiscard]] Face far_face() const { return is_upper ? Face::top : Face::bottom; }
  /// Half the extent along x.
  [[nodiscard]] double half_length() const { return kind == ShapeKind::block ? length / 2 : radius; }
  /// The extent along y.
  [[nodiscard]] double full_depth() const { return kind == ShapeKind::block ? height : radius; }
  /// Of the near face at the origin, 1/m.
  [[nodiscard]] double curvature() const { return kind == ShapeKind::block ? 0 : 1 / radius; }
  /// How far a point of the near face travels through the body when it passes.
  [[nodiscard]] double pass_length() const;
  /// The distance from a face, positive inside the body.
  [[nodiscard]] double depth_below(Face face, const std::array<double, 2>& point) const;
  /// Points on the boundary count as inside, to rounding.
  [[nodiscard]] bool contains(const std::array<double, 2>& point) const;
  /// The point at `depth` under the near face, reached by `arc` along that face from the origin.
  /// Material that passes keeps its depth.
  [[nodiscard]] std::array<double, 2> point_at(double arc, double depth) const;
  /// The inverse of `point_at`.
  [[nodiscard]] std::array<double, 2> arc_and_depth(const std::array<double, 2>& point) const;
  /// The velocity of passing material, when the near face moves to +x at unit speed.
  [[nodiscard]] std::array<double, 2> velocity_at(const std::array<double, 2>& point) const;
  /// The arc along the near face from the origin to its point at `x`.
  [[nodiscard]] double arc_at(double x) const;
};

}  // namespace tribodamage::mesh
