// How the upper body of a pair is held, loaded and left free.

#include <algorithm>

#include "cases/input/rules/rules.h"
#include "mesh/shapes/line.h"
#include "solver/problem/faces.h"

namespace tribodamage::cases {
namespace {

/// The bounding box of an imported body's face, or of all of it if it has no such face.
std::array<mesh::Range, 3> box_of(const mesh::ImportedBody& part, mesh::Face face) {
  std::array box{mesh::no_range, mesh::no_range, mesh::no_range};
  const auto add = [&](const std::vector<int>& nodes) {
    for (const int node : nodes) {
      for (std::size_t d = 0; d < 3; ++d) {
        mesh::widen(box[d], part.mesh.nodes[node][d]);
      }
    }
  };
  if (const auto facets = part.faces.find(face); facets != part.faces.end()) {
    std::ranges::for_each(facets->second, add);
  } else {
    std::ranges::for_each(part.mesh.cells, add, &mesh::ImportedCell::nodes);
  }
  return box;
}

std::array<double, 3> middle_of_holder(const mesh::Shape& shape) {
  if (!shape.imported) {
    return shape.in_space({0, shape.full_depth()});
  }
  std::array<double, 3> middle{};
  std::ranges::transform(box_of(*shape.imported, shape.far_face()), middle.begin(),
                         [](const mesh::Range& range) { return (range[0] + range[1]) / 2; });
  return middle;
}

/// A face that is fixed along an axis, as a plane of symmetry is, stops the motion along it and the turns
/// about the others.
bool is_stopped(const solver::Body& body, int motion) {
  return std::ranges::any_of(body.boundaries, [&](const solver::Boundary& boundary) {
    return motion < 3 ? boundary.fix[motion]
                      : boundary.fix[(motion + 1) % 3] || boundary.fix[(motion + 2) % 3];
  });
}

}  // namespace

void settle_loading(CaseBuilder& builder) {
  if (!builder.is_pair() || !builder.bodies[builder.problem.contact->upper].shape_known) {
    return;
  }
  solver::Contact& contact = *builder.problem.contact;
  const solver::Body& body = builder.problem.bodies[contact.upper];
  if (!builder.has_centre && builder.geometry != mesh::Geometry::axisymmetric) {
    contact.centre = middle_of_holder(body.shape);
  }
  if (contact.is_pressed || solver::has_held_face(body) ||
      !builder.moves_by(solver::MotionKind::stationary)) {
    return;
  }
  for (int motion = 0; motion < solver::rigid_motions; ++motion) {
    if (solver::HolderMotion& free = contact.holder[motion];
        !free.is_given() && solver::is_holder_motion(builder.geometry, motion) && !is_stopped(body, motion) &&
        builder.geometry != mesh::Geometry::axisymmetric) {
      free = {.load = 0, .key = "bodies." + body.name};
    }
  }
}

}  // namespace tribodamage::cases
