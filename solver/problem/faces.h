#pragma once

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <vector>

#include "mesh/cells/mesh.h"
#include "mesh/shapes/imported_body.h"
#include "solver/problem/problem.h"

// The roles that a case gives to a body's faces.
namespace tribodamage::solver {

inline const Contact& contact_of(const Problem& problem) {
  if (!problem.contact) {
    throw std::logic_error("the case has no contact");
  }
  return *problem.contact;
}

/// Whether friction twists axisymmetric bodies about their axis.
inline bool twists(const Problem& problem) {
  constexpr int about_y = 4;
  return problem.contact && problem.geometry() == mesh::Geometry::axisymmetric &&
         (problem.motion.kind == MotionKind::turning || problem.contact->holder[about_y].is_given());
}

/// Every quantity that loads or moves the upper body's holder.
inline std::vector<Quantity> holder_loads(const Contact& contact) {
  std::vector<Quantity> all{contact.approach.value_or(contact.normal_load)};
  for (const HolderMotion& motion : contact.holder) {
    if (motion.is_given()) {
      all.push_back(motion.load ? *motion.load : *motion.displacement);
    }
  }
  return all;
}

inline bool has_held_face(const Body& body) {
  return std::ranges::count(body.shape.faces(), body.shape.far_face()) > 0;
}

/// The face's conditions, with the far face of a body in contact clamped unless the case fixes it otherwise.
inline Boundary boundary_of(const Problem& problem, const Body& body, mesh::Face face) {
  const auto given = std::ranges::find(body.boundaries, face, &Boundary::face);
  Boundary boundary = given == body.boundaries.end() ? Boundary{.face = face} : *given;
  if (problem.contact && face == body.shape.far_face() && boundary.fix == std::array<bool, 3>{}) {
    boundary.fix.fill(true);
  }
  if (face == mesh::Face::mirror) {
    boundary.fix[body.shape.mirror_axis()] = true;
    boundary.heat_flux = 0;
  }
  return boundary;
}

/// A clamped face is fixed in every direction. A roller or a mirror plane is not clamped.
template <int dim>
bool is_clamped(const Boundary& boundary) {
  return std::all_of(boundary.fix.begin(), boundary.fix.begin() + dim, std::identity{});
}

template <int dim>
std::vector<bool> clamped_nodes(const Problem& problem, const Body& body, const mesh::Mesh<dim>& mesh) {
  std::vector<bool> clamped(mesh.nodes.size(), false);
  for (const mesh::Face face : body.shape.faces()) {
    if (is_clamped<dim>(boundary_of(problem, body, face))) {
      for (const int node : mesh.nodes_on(face)) {
        clamped[node] = true;
      }
    }
  }
  return clamped;
}

/// The near face in a pair, or where a part names one. Otherwise the whole boundary.
inline std::vector<mesh::Face> working_faces(const Problem& problem, const Body& body) {
  std::vector<mesh::Face> faces = body.shape.faces();
  if (problem.contact || body.shape.names_working_surface()) {
    return {body.shape.near_face()};
  }
  std::erase(faces, mesh::Face::mirror);
  return faces;
}

/// Below the nearest working face of a built-in body.
template <int dim>
double depth_in(const Problem& problem, const Body& body, const mesh::Point<dim>& point) {
  double depth = std::numeric_limits<double>::infinity();
  for (const mesh::Face face : working_faces(problem, body)) {
    depth = std::min(depth, body.shape.depth_in_space(face, {point[0], point[1], point[dim - 1]}));
  }
  return std::max(depth, 0.0);
}

inline bool has_kinetics(const Body& body) {
  return body.material.kinetics || std::ranges::any_of(body.inner_materials, [](const auto& material) {
           return material.kinetics.has_value();
         });
}

inline bool follows_temperature(const Body& body) {
  return !body.material.temperature_laws.empty() ||
         std::ranges::any_of(body.inner_materials,
                             [](const auto& material) { return !material.temperature_laws.empty(); });
}

inline bool has_given_fields(const Body& body) {
  return body.shape.imported && body.shape.imported->fields;
}

/// Whether the program refines its imported mesh.
inline bool is_adapted(const Problem& problem, const Body& body) {
  return problem.mesh.adapts && body.shape.imported && !body.shape.imported->fields;
}

/// Whether its mesh and its damage follow a surface that recedes. Otherwise wear only opens the gap.
inline bool follows_wear(const Body& body) {
  return body.shape.is_plane() && body.interfaces.empty();
}

/// The depth at which it has worn through: that of a coating, or its own.
inline double wearable_depth(const Body& body) {
  return std::ssize(body.interfaces) < body.wearing_layers ? body.shape.full_depth()
                                                           : body.interfaces[body.wearing_layers - 1];
}

/// Whether it has several materials that need not lie in layers.
inline bool has_regions(const Body& body) {
  return body.material_count() > 1 && body.interfaces.empty();
}

/// The materials that wear may reach. Any region may lie at the surface.
inline int wearing_materials(const Body& body) {
  return has_regions(body) ? body.material_count() : body.wearing_layers;
}

/// The wear laws of those.
inline std::vector<const materials::Wear*> wear_laws(const Body& body) {
  std::vector<const materials::Wear*> laws;
  for (int index = 0; index < wearing_materials(body); ++index) {
    if (const auto& law = body.material_at(index).wear) {
      laws.push_back(&*law);
    }
  }
  return laws;
}

inline bool wears(const Body& body) {
  return !wear_laws(body).empty();
}

inline Quantity bulk_temperature(const Problem& problem, const Body& body) {
  return body.temperature.value_or(problem.ambient_temperature);
}

}  // namespace tribodamage::solver
