#include "solver/heat/heat_system.h"

#include <cmath>
#include <numbers>

#include "solver/fem/assembly.h"
#include "solver/fem/constraints.h"
#include "solver/heat/stabilisation.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

template <int dim>
mesh::Point<dim> velocity_at(const mesh::Track& track, const mesh::Point<dim>& position) {
  const auto [along, up] = track.velocity_at({position[0], position[dim - 1]});
  mesh::Point<dim> velocity = mesh::Point<dim>::Zero();
  velocity[0] = along;
  velocity[dim - 1] = up;
  return velocity;
}

/// 1 where the material of a passing part leaves it, −1 where it enters, and 0 where it runs along.
template <int dim>
int crossing_at(const mesh::Track& track, const BoundaryPoint<dim>& point) {
  const double outward = velocity_at(track, point.position).normalized().dot(point.normal);
  return std::abs(outward) < 0.7 ? 0 : outward > 0 ? 1 : -1;
}

/// Conduction, advection, and a stabilisation that damps only the curvature along the flow.
/// Unlike SUPG it is symmetric, leaves the surface flux alone, and stays stable in very thin cells.
template <int dim>
auto cell_matrix(const CellValues<dim>& cell, const mesh::Track& track, const NodalProperties& properties,
                 double speed) {
  constexpr int nodes = mesh::nodes_per_cell<dim>;
  const mesh::CellVector<dim> conductivities = properties.conductivity(cell.nodes);
  const mesh::CellVector<dim> capacities = properties.heat_capacity(cell.nodes);
  Eigen::Matrix<double, nodes, nodes> matrix = decltype(matrix)::Zero();
  for (const CellPoint<dim>& point : cell.points) {
    const double conductivity = point.values.dot(conductivities);
    matrix.noalias() +=
        conductivity * point.weight * point.gradients.lazyProduct(point.gradients.transpose());
    if (speed == 0) {
      continue;
    }
    const mesh::Point<dim> flow =
        point.values.dot(capacities) * speed * velocity_at(track, point.position);  // ρ c v
    matrix.noalias() += point.weight * point.values * (point.gradients * flow).transpose();
    for (int d = 0; d < dim; ++d) {
      const double inverse_length_squared = point.inverse_jacobian.row(d).squaredNorm();
      const double peclet =
          std::abs(point.inverse_jacobian.row(d).dot(flow)) / (2 * conductivity * inverse_length_squared);
      const double damping = conductivity * bubble_conductivity(peclet) * inverse_length_squared / 12;
      matrix.noalias() += damping * point.weight * point.reference_curvatures.col(d) *
                          point.reference_curvatures.col(d).transpose();
    }
  }
  return matrix;
}

/// Of the whole disc, or of a track as long as the way round, per unit thickness.
double bulk_capacity(const Problem& problem, const Body& body, const Passage& passage, double per_volume) {
  if (body.heat_capacity) {
    return *body.heat_capacity / problem.thickness;
  }
  const mesh::Track track = body.shape.track().value();
  const double length =
      track.curvature == 0 ? passage.length() : 2 * std::numbers::pi / std::abs(track.curvature);
  const auto [first, last] = track.across;
  constexpr int strips = 100;
  double section = 0;  // the stretch is linear in depth
  for (int strip = 0; strip < strips; ++strip) {
    section += track.stretch(std::lerp(first, last, (strip + 0.5) / strips), track.full_depth / 2) *
               track.full_depth / strips;
  }
  return per_volume * length * section * (body.shape.is_solid() ? last - first : 1);
}

/// The nodes that any rank has listed.
std::vector<int> united(const Ranks& ranks, const std::vector<int>& listed, int count) {
  Vector marks = Vector::Zero(count);
  marks(listed).setOnes();
  ranks.add_up(values_of(marks));
  std::vector<int> nodes;
  for (int node = 0; node < count; ++node) {
    if (marks[node] > 0) {
      nodes.push_back(node);
    }
  }
  return nodes;
}

bool has_thermal_condition(const Boundary& boundary) {
  return boundary.temperature || boundary.heat_flux || boundary.convection;
}

}  // namespace

std::optional<Quantity> convection_on(const Problem& problem, const Boundary& boundary) {
  return has_thermal_condition(boundary) ? boundary.convection : problem.heat.convection;
}

std::vector<mesh::Face> faces_of_given_temperature(const Problem& problem, const Body& body) {
  std::vector<mesh::Face> faces = body.shape.faces();
  std::erase_if(faces, [&](mesh::Face face) {
    const Boundary boundary = boundary_of(problem, body, face);
    return !boundary.temperature && (has_thermal_condition(boundary) || !is_clamped<2>(boundary));
  });
  return faces;
}

template <int dim>
HeatSystem<dim>::HeatSystem(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
                            const NodalProperties& properties, const Passage& passage)
    : mesh_(elements.mesh()),
      ranks_(elements.partition().ranks()),
      ambient_(problem.ambient_temperature),
      free_(Vector::Ones(mesh_.node_count())),
      capacity_(Vector::Zero(mesh_.node_count() + 1)) {
  const int nodes = mesh_.node_count();
  const mesh::Track track = body.shape.track().value_or(mesh::Track());
  Assembly<dim> conduction(elements, 1, 1);
  elements.for_each_cell_at_gauss_points([&](const CellValues<dim>& cell) {
    conduction.add(cell.nodes, cell_matrix(cell, track, properties, passage.speed));
    double volume = 0;
    double squares = 0;
    for (const CellPoint<dim>& point : cell.points) {
      volume += point.weight;
      squares += point.weight * point.values.squaredNorm();
    }
    for (const CellPoint<dim>& point : cell.points) {
      // Some nodes of a collapsed cell, or on an axis, would get no positive share of ∫ N.
      add_at(capacity_, cell.nodes,
             mesh::CellVector<dim>(point.weight * (body.shape.is_plane()
                                                       ? point.values
                                                       : mesh::CellVector<dim>(point.values.cwiseAbs2() *
                                                                               (volume / squares)))));
    }
  });
  Triplets triplets;
  for (const mesh::Face face : body.shape.faces()) {
    add_face(problem, body, elements, face, passage.speed != 0, triplets);
  }
  const SparseMatrix convection = sum_triplets(nodes, nodes, triplets);
  convected_ = convection * Vector::Ones(nodes);
  coupled_ = conduction.take() + convection;
  const Constraints constraints(mesh_.constraints, nodes);
  if (problem.is_iterative()) {
    levels_ = std::make_shared<Levels>(mesh_, elements.partition(), constraints);
  }
  constraints.condense(coupled_);
  constraints.gather(convected_);
  capacity_.head(nodes) = constraints.positive_matrix().transpose() *
                          capacity_.head(nodes).cwiseProduct(properties.heat_capacity).eval();
  std::vector<bool> follows(nodes, false);
  for (const int node : constraints.followers()) {
    follows[node] = true;
  }
  std::erase_if(bulk_nodes_, [&](int node) { return follows[node]; });
  for (GivenTemperature& given : temperatures_) {
    std::erase_if(given.nodes, [&](int node) { return follows[node]; });
  }
  // A constrained node's row is its diagonal times θ − P θ.
  Vector diagonal = Vector::Zero(nodes);
  diagonal(constraints.followers()) = Vector(coupled_.diagonal())(constraints.followers());
  following_ = SparseMatrix(-(diagonal.asDiagonal() * constraints.matrix())).pruned();

  if (!ranks_.is_alone()) {
    bulk_nodes_ = united(ranks_, bulk_nodes_, nodes);
  }
  free_(bulk_nodes_).setZero();
  for (const GivenTemperature& given : temperatures_) {
    free_(given.nodes).setZero();
  }
  capacity_.head(nodes).array() *= free_.array();
  if (body.cooling) {
    cooling_ = *body.cooling / problem.thickness;
    capacity_[nodes] =
        ranks_.is_first() ? bulk_capacity(problem, body, passage, properties.heat_capacity[bulk_nodes_.at(0)])
                          : 0;
  }
  triplets.clear();
  for (int node = 0; node < nodes; ++node) {
    triplets.emplace_back(node, node, free_[node]);
    triplets.emplace_back(nodes, node, cooling_ ? 1 : 0);
  }
  inflow_ = sum_triplets(nodes + 1, nodes, triplets) * SparseMatrix(constraints.matrix().transpose());
}

template <int dim>
void HeatSystem<dim>::add_face(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
                               mesh::Face face, bool passes, Triplets& convection) {
  const Boundary boundary = boundary_of(problem, body, face);
  if (boundary.temperature) {
    temperatures_.push_back({*boundary.temperature, mesh_.nodes_on(face)});
    return;
  }
  const bool material_enters = passes && !body.shape.part && face == mesh::Face::left;
  if (material_enters || (is_clamped<dim>(boundary) && !has_thermal_condition(boundary))) {
    std::ranges::copy(mesh_.nodes_on(face), std::back_inserter(bulk_nodes_));
    return;
  }
  const std::optional<mesh::Track> track = passes && body.shape.part ? body.shape.track() : std::nullopt;
  for (const BoundaryPoint<dim>& point :
       track ? elements.boundary_points(face) : std::vector<BoundaryPoint<dim>>()) {
    for (int k = 0; k < point.values.size() && crossing_at(*track, point) < 0; ++k) {
      if (std::abs(point.values[k]) > 1e-9) {
        bulk_nodes_.push_back(point.nodes[k]);
      }
    }
  }
  if (boundary.heat_flux) {
    fluxes_.push_back({*boundary.heat_flux, elements.boundary_points(face)});
  }
  const bool material_leaves = passes && !body.shape.part && face == mesh::Face::right;
  if (const auto coefficient = convection_on(problem, boundary); coefficient && !material_leaves) {
    for (const BoundaryPoint<dim>& point : elements.boundary_points(face)) {
      if (track && crossing_at(*track, point) != 0) {
        continue;
      }
      const double conductance = (*coefficient)(placed<dim>({}, point.position)) * point.weight;
      scatter(convection, (conductance * point.values * point.values.transpose()).eval(), point.nodes,
              point.nodes);
    }
  }
}

template <int dim>
SparseMatrix HeatSystem<dim>::matrix(double seconds) const {
  const int nodes = mesh_.node_count();
  Triplets added{{nodes, nodes, ranks_.is_first() ? cooling_.value_or(1) : 0}};
  for (int unknown = 0; unknown <= nodes; ++unknown) {
    added.emplace_back(unknown, unknown, capacity_[unknown] / seconds);
  }
  if (cooling_) {
    Vector in_bulk = Vector::Zero(nodes);
    in_bulk(bulk_nodes_).setOnes();
    const Vector per_bulk_rise =
        free_.cwiseProduct(coupled_ * in_bulk) - in_bulk.cwiseProduct(Vector(coupled_.diagonal()));
    for (int node = 0; node < nodes; ++node) {
      if (per_bulk_rise[node] != 0 || convected_[node] != 0) {
        added.emplace_back(node, nodes, per_bulk_rise[node]);
        added.emplace_back(nodes, node, convected_[node]);
      }
    }
  }
  SparseMatrix decoupled = coupled_;
  decouple_prescribed(decoupled, free_);
  decoupled += following_;
  decoupled.conservativeResize(nodes + 1, nodes + 1);
  return decoupled + sum_triplets(nodes + 1, nodes + 1, added);
}

template <int dim>
Vector HeatSystem<dim>::load(const Conditions& when, const Quantity& bulk_temperature) const {
  const int nodes = mesh_.node_count();
  Vector given = Vector::Zero(nodes);
  const auto give = [&](const Quantity& temperature, const std::vector<int>& at) {
    for (const int node : at) {
      given[node] = temperature(placed<dim>(when, mesh_.nodes[node])) - ambient_;
    }
  };
  if (!cooling_) {
    give(bulk_temperature, bulk_nodes_);
  }
  for (const GivenTemperature& face : temperatures_) {
    give(face.temperature, face.nodes);
  }
  Vector heat = Vector::Zero(nodes);
  for (const GivenFlux& face : fluxes_) {
    for (const BoundaryPoint<dim>& point : face.points) {
      add_at(heat, point.nodes, face.flux(placed<dim>(when, point.position)) * point.weight * point.values);
    }
  }
  Vector load = inflow_ * heat;
  if (!given.isZero(0)) {
    load.head(nodes) +=
        given.cwiseProduct(Vector(coupled_.diagonal())) - free_.cwiseProduct(coupled_ * given);
  }
  if (cooling_ && ranks_.is_first()) {
    load[nodes] += *cooling_ * (bulk_temperature(when) - ambient_);
  }
  return load;
}

template class HeatSystem<2>;
template class HeatSystem<3>;

}  // namespace tribodamage::solver
