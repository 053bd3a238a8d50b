#include "solver/results/contact_edges.h"

#include <numbers>

#include "mesh/cells/ridges.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

/// Facets that turn by less are taken for one smooth face.
constexpr double sharp_angle = 12 * std::numbers::pi / 180;

template <int dim>
void add_edges(const Model<dim>& model, std::size_t body, const Vector& pressures,
               std::vector<ContactEdge>& edges) {
  const Interface& interface = model.pair()->interface();
  const std::size_t side = model.side(body);
  const MeshedBody<dim>& meshed = model.meshed(body);
  if (meshed.body.shape.edge_radius > 0) {
    return;
  }
  const mesh::Mesh<dim>& mesh = meshed.mesh;
  const mesh::Point<dim> lowering = interface.drop * mesh::Point<dim>::Unit(dim - 1);
  const auto facets = mesh::distinct_facets(mesh);
  for (const mesh::Ridge<dim>& ridge : mesh::ridges_of<dim>(facets)) {
    const auto works = [&](int k) { return facets[ridge.facets[k]].side == meshed.body.shape.near_face(); };
    if (!works(0) && !works(1)) {
      continue;
    }
    const int own = works(0) ? 0 : 1;
    std::array<mesh::Point<dim>, 2> normals;
    for (const int k : {0, 1}) {
      const auto& facet = facets[ridge.facets[k]];
      normals[k] = mesh::unit_normal(mesh, facet, ridge.middles[k], mesh::outward_normal(mesh, facet));
    }
    const bool is_sharp = normals[0].dot(normals[1]) < std::cos(sharp_angle);
    const mesh::Point<dim> place = mesh.position(facets[ridge.facets[own]], ridge.middles[own]);
    const mesh::Point<dim> outward = place - mesh.centre(facets[ridge.facets[own]]);
    const bool is_convex = outward.dot(normals[1 - own] - normals[own]) > 0;
    if (is_sharp ? !is_convex : works(0) && works(1)) {
      continue;
    }
    Eigen::Index across = 0;
    if (normals[1 - own].cwiseAbs().maxCoeff(&across) > 0.999 && is_sharp &&
        boundary_of(model.problem(), meshed.body, facets[ridge.facets[1 - own]].side).fix[across]) {
      continue;  // a plane of symmetry
    }
    ContactEdge edge{is_sharp ? ContactEdge::Kind::sharp : ContactEdge::Kind::end_of_name, side,
                     Eigen::Vector3d::Zero()};
    edge.place.head<dim>() = side == upper ? mesh::Point<dim>(place - lowering) : place;
    // The pressure swings from point to point at an edge, so any of the last few counts.
    const Eigen::ArrayXd distances = (interface.places.colwise() - edge.place).colwise().norm();
    const Eigen::ArrayXd spacings = dim == 3 ? Vector(interface.areas.cwiseSqrt())
                                             : Vector(interface.areas / std::max(mesh.sweep(place), 1e-300));
    if (!(distances <= 3 * spacings && pressures.array() > 0).any()) {
      continue;
    }
    const mesh::Point<dim> beyond = place + outward / 2 + (side == upper ? -1 : 1) * lowering;
    const mesh::SurfacePoint<dim> foot = model.meshed(1 - body).working_surface.nearest(beyond);
    const mesh::Point<dim> apart = beyond - foot.position;
    if (!is_sharp || (apart - apart.dot(foot.normal) * foot.normal).norm() < 0.05 * outward.norm()) {
      edges.push_back(edge);
    }
  }
}

}  // namespace

template <int dim>
Vector greatest_pressures(const Evolution<dim>& evolution) {
  Vector greatest = Vector::Zero(evolution.model().pair()->interface().size());
  for (const Snapshot* snapshot : {&evolution.described(), &evolution.now()}) {
    for (const Instant& instant : snapshot->solved.instants) {
      greatest = greatest.cwiseMax(instant.contact.tractions.pressure);
    }
  }
  return greatest;
}

template <int dim>
std::vector<ContactEdge> find_contact_edges(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  std::vector<ContactEdge> edges;
  if (model.pair() != nullptr && !model.pair()->interface().is_line()) {
    const Vector pressures = greatest_pressures(evolution);
    add_edges(model, 0, pressures, edges);
    add_edges(model, 1, pressures, edges);
  }
  return edges;
}

template Vector greatest_pressures(const Evolution<2>&);
template Vector greatest_pressures(const Evolution<3>&);
template std::vector<ContactEdge> find_contact_edges(const Evolution<2>&);
template std::vector<ContactEdge> find_contact_edges(const Evolution<3>&);

}  // namespace tribodamage::solver
