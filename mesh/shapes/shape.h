#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "mesh/shapes/track.h"

namespace tribodamage::mesh {

enum class Geometry : std::uint8_t { plane_strain, axisymmetric, three_dimensional };
enum class ShapeKind : std::uint8_t { block, cylinder, sphere, pin, imported };

/// An imported body's working and clamped surfaces are its near and far face. Its other named ones count from
/// `named`.
enum class Face : std::uint16_t {  // NOLINT(performance-enum-size): a part may name hundreds

  left,
  right,
  bottom,
  top,
  front,
  back,
  mirror,  ///< the axis of a body of revolution, or the plane y = 0 of a halved one
  rest,    ///< of a part's boundary, beside its named surfaces
  named
};

struct ImportedBody;

/// The share of its length by which a contact may fret past the end of the lower body. The faces are paired
/// where they begin, so that overhang is not seen.
inline constexpr double most_overrun = 0.05;

/// A built-in body that touches the origin from below, or from above if it is the upper one.
/// A round one is a half: its flat face is the far one, and it has no side faces. Points of two coordinates
/// are x and the normal, in the plane y = 0 if it is a solid. A part has only faces.
struct Shape {
  ShapeKind kind = ShapeKind::block;
  double length = 0;  ///< of a block or a pin, along x
  double height = 0;  ///< of a block
  double radius = 0;  ///< of a round body
  bool is_upper = false;
  Geometry geometry = Geometry::plane_strain;
  double width = 0;        ///< of a solid, along y, unless it is a sphere
  bool is_halved = false;  ///< only y ≥ 0 is meshed
  std::shared_ptr<const ImportedBody> imported;
  double edge_radius = 0;   ///< round the near face of a pin, or of a block in 2D
  double crown_radius = 0;  ///< of a solid cylinder's profile, or 0 if that is straight

  [[nodiscard]] bool is_round() const { return kind == ShapeKind::cylinder || kind == ShapeKind::sphere; }
  /// A built-in body in plane strain, whose mesh has rows and columns.
  [[nodiscard]] bool is_plane() const {
    return geometry == Geometry::plane_strain && kind != ShapeKind::imported;
  }
  [[nodiscard]] bool is_solid() const { return geometry == Geometry::three_dimensional; }

  [[nodiscard]] std::vector<Face> faces() const;
  /// The face at the origin.
  [[nodiscard]] Face near_face() const { return is_upper ? Face::bottom : Face::top; }
  [[nodiscard]] Face far_face() const { return is_upper ? Face::top : Face::bottom; }
  /// Half the extent along x.
  [[nodiscard]] double half_length() const { return is_round() ? radius : length / 2; }
  /// The extent along y.
  [[nodiscard]] double full_depth() const { return is_round() ? radius : height; }
  /// Of the near face at the origin, 1/m.
  [[nodiscard]] double curvature() const { return is_round() ? 1 / radius : 0; }
  /// The same across x, in 3D.
  [[nodiscard]] double cross_curvature() const;
  /// Along x and across it, at the origin. A part's are estimated from its nodes. Outside 3D they are equal.
  [[nodiscard]] std::array<double, 2> tip_curvatures() const;
  /// Half the extent across x, in 3D.
  [[nodiscard]] double half_width() const { return width > 0 ? width / 2 : radius; }
  /// Whether the near face is flat up to a corner.
  [[nodiscard]] bool has_sharp_edge() const { return !is_round() && edge_radius == 0; }
  /// Of the outline of the near face, or 0 if that is no circle.
  [[nodiscard]] double outline_radius() const { return kind == ShapeKind::pin ? half_length() : 0; }
  /// How far it may move either way under a contact of some half-width. A part's mesh is not known to end.
  [[nodiscard]] double room_for_stroke(double contact_half_width) const;
  /// The coordinate along which the load acts.
  [[nodiscard]] int normal_axis() const { return is_solid() ? 2 : 1; }
  /// The coordinate that is zero on Face::mirror.
  [[nodiscard]] int mirror_axis() const { return is_solid() ? 1 : 0; }
  /// Whether the user has said which of its faces works, even without a contact.
  [[nodiscard]] bool names_working_surface() const;
  /// A point of a face, in the case's coordinates. As `fraction` goes from 0 to 1 it crosses the face.
  [[nodiscard]] std::array<double, 3> point_on(Face face, double fraction) const;
  /// The case's coordinates of a point of x and the normal, at `y` if it is a solid.
  [[nodiscard]] std::array<double, 3> in_space(const std::array<double, 2>& point, double y = 0) const;
  /// How far a rounded edge lifts the near face, at a distance from the normal through the origin. Depths
  /// shrink under it, to end at the far face.
  [[nodiscard]] double lift(double distance) const;
  /// Nothing for a part that has none.
  [[nodiscard]] std::optional<Track> track() const;
  /// How far a point of the near face travels through the body when it passes.
  [[nodiscard]] double pass_length() const;
  /// The distance from a face, positive inside the body.
  [[nodiscard]] double depth_below(Face face, const std::array<double, 2>& point) const;
  /// The same for x, y and z, in any geometry.
  [[nodiscard]] double depth_in_space(Face face, const std::array<double, 3>& point) const;
  /// Points on the boundary count as inside, to rounding.
  [[nodiscard]] bool contains(const std::array<double, 3>& point) const;
  /// The point at `depth` under the near face, reached by `arc` along that face from the origin.
  /// Material that passes keeps its depth.
  [[nodiscard]] std::array<double, 2> point_at(double arc, double depth) const;
  /// The inverse of `point_at`.
  [[nodiscard]] std::array<double, 2> arc_and_depth(const std::array<double, 2>& point) const;

  /// The arc along the near face from the origin to its point at `x`.
  [[nodiscard]] double arc_at(double x) const;
};

}  // namespace tribodamage::mesh
