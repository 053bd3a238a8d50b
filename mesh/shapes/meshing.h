#pragma once

#include <vector>

#include "mesh/shapes/grading.h"

namespace tribodamage::mesh {

/// What the way in which a shape is meshed means for the solver.
struct Meshing {
  /// The program makes the cells, so they follow the contact, the roughness and mesh.refinement, and fill the
  /// shape. Otherwise they are the user's.
  bool is_generated = false;
  /// The first nodes lie in rows along the near face, as `row_count` says. Those can be fine at any arc.
  bool has_rows = false;
  bool misses_surface = false;  ///< its facets lie a little off a curved near face
};

Meshing meshing_of(const Shape& shape);

/// Whether the cells along a face can be made fine where a load on it changes.
bool follows_features(const Shape& shape, Face face);

/// The half-width that sets the cell size under a flat pad with sharp edges, whose contact ends at `reach`.
double flat_half_width(const Shape& pad, double reach);

/// What a body's nodes must resolve.
struct LayoutNeeds {
  const ContactZone* zone = nullptr;  ///< null for a lone body
  double face_cell = 0;               ///< of a lone body
  Features features;
  std::vector<double> turns;  ///< the distances at which its material turns back, if it reciprocates
  bool takes_damage = false;
  double refinement = 1;
  // These two are as in Layout.
  std::shared_ptr<const ImportedBody> refined;
  bool is_linear = false;
};

/// Of any shape.
Layout layout_of(const Shape& shape, const LayoutNeeds& needs);

}  // namespace tribodamage::mesh
