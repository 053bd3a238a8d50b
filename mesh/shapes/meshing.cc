#include "mesh/shapes/meshing.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <numbers>

#include "mesh/shapes/imported_track.h"

namespace tribodamage::mesh {

Meshing meshing_of(const Shape& shape) {
  if (shape.imported) {
    return {.misses_surface = true};
  }
  if (shape.is_solid()) {
    return {.is_generated = true, .misses_surface = shape.is_round()};
  }
  return {.is_generated = true, .has_rows = shape.is_plane()};
}

bool follows_features(const Shape& shape, Face face) {
  // A cylinder's flat face crosses the grid's lines.
  return !shape.imported && !shape.is_solid() && !(shape.is_round() && face == shape.far_face());
}

double flat_half_width(const Shape& pad, double reach) {
  const bool is_square = pad.is_solid() && pad.kind != ShapeKind::pin;
  return is_square ? reach / std::numbers::sqrt2 : reach;
}

Layout layout_of(const Shape& shape, const LayoutNeeds& needs) {
  const bool is_swept = !needs.turns.empty() && !meshing_of(shape).has_rows;
  Layout layout;
  if (shape.imported) {
    if (shape.imported->track && (is_swept || needs.takes_damage)) {
      layout = layout_on_track(needs.refined ? *needs.refined : *shape.imported);
    }
    layout.refined = needs.refined;
    layout.is_linear = needs.is_linear;
  } else if (needs.zone != nullptr) {
    layout = layout_in_contact(shape, *needs.zone, needs.refinement, needs.features);
  } else {
    layout = layout_alone(shape, needs.face_cell, needs.refinement, needs.features);
  }
  if (is_swept) {
    std::vector<double> shifts = needs.turns;
    std::ranges::transform(needs.turns, std::back_inserter(shifts), std::negate{});
    layout.swept_arcs = swept_line(layout.arcs, shifts, shape.is_solid() ? 1.5 : 1);
  }
  return layout;
}

}  // namespace tribodamage::mesh
