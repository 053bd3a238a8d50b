#pragma once

#include <functional>

#include "mesh/shapes/line.h"
#include "mesh/shapes/shape.h"

namespace tribodamage::mesh {

/// The cells of a solid.
struct SolidSizes {
  double finest = 0;
  double largest = 0;
  std::function<double(double radius, double depth)> at;  ///< the greatest allowed
  double thinning = 1;    ///< the thickness of cells at the surface, over their length
  double skin = 0;        ///< the depth over which that wears off
  double elongation = 1;  ///< of cells and of `at`'s radius: along y over along x
  Line coating;           ///< the depths of the nodes in all the coatings
};

/// Where a built-in body has its nodes, in the coordinates of Shape::point_at.
struct Layout {
  /// Over the whole near face. A cylinder's has cell edges at ±45°, and is symmetric beyond them.
  Line arcs;
  /// From 0 to the full depth. A cylinder's has a cell edge at `polar_depth`.
  Line depths;
  /// A solid has its nodes by `solid`. It keeps the damage of passing material on `across` and `depths`.
  Line across;
  SolidSizes solid;
  /// Of the material of a lower body that reciprocates, unless it is a plane built-in one.
  Line swept_arcs;
  /// A pin, and the block under it, have their nodes on rings at these radii and `depths` instead.
  Line radii;
  double last_round_radius = 0;                 ///< one of them, beyond which a block's rings turn square
  int sectors = 0;                              ///< cells in a quarter of a ring
  bool is_linear = false;                       ///< an imported mesh is solved at first order
  std::shared_ptr<const ImportedBody> refined;  ///< in place of an imported body's own mesh
};

/// A cylinder's cells follow its arcs down to this depth. Below, they blend into a rectangular core.
double polar_depth(const Shape& cylinder);

/// The mesh's first nodes form this many rows along the near face, from the surface down, each with a node an
/// arc.
int row_count(const Shape& shape, const Layout& layout);

}  // namespace tribodamage::mesh
