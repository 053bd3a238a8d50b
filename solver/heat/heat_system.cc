#include "solver/heat/heat_system.h"

#include <cmath>
#include <numbers>

#include "solver/heat/stabilisation.h"
#include "solver/linalg/assembly.h"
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

/// For a hypercube: the curvature of each shape function along each mesh line, at each point, times the root
/// of the conductivity that damps it and of the point's weight. `flows` holds ρ c v at the points.
template <int dim>
Matrix damped_curvatures(const CellValues<dim>& cell, const Matrix& flows, const Vector& conductivities) {
  const int nodes = cell.node_count();
  Matrix curvatures(nodes, dim * cell.point_count());
  for (int q = 0; q < cell.point_count(); ++q) {
    for (int d = 0; d < dim; ++d) {
      const auto per_length = cell.inverse_jacobians[q].row(d);
      const double peclet =
          std::abs(per_length.dot(flows.col(q))) / (2 * conductivities[q] * per_length.squaredNorm());
      const double damping = conductivities[q] * bubble_conductivity(peclet) * per_length.squaredNorm() / 12;
      const double factor = std::sqrt(std::max(0.0, damping * cell.weights[q]));
      for (int k = 0; k < nodes; ++k) {
        curvatures(k, dim * q + d) = factor * cell.reference_hessians[nodes * q + k](d, d);
      }
    }
  }
  return curvatures;
}

/// Other cells have no mesh lines, so the slope along the flow less its mean over the cell is damped: a local
/// projection. In one dimension the two are the same. `slopes` holds ρ c v · ∇N at the points.
template <int dim>
Matrix damped_fluctuations(const CellValues<dim>& cell, const Matrix& flows, const Vector& conductivities,
                           const Matrix& slopes) {
  const int slanted = mesh::ReferenceElement<dim>::of(cell.nodes.kind()).simplex_directions;
  Matrix fluctuations = slopes.colwise() - slopes * cell.weights / cell.weights.sum();
  for (int q = 0; q < cell.point_count(); ++q) {
    // The flow crosses the cell's longest chord in the time in which its fastest barycentric coordinate goes
    // from 0 to 1.
    const Vector in_reference = cell.inverse_jacobians[q] * flows.col(q);
    const double rate =
        std::max(in_reference.cwiseAbs().maxCoeff(), std::abs(in_reference.head(slanted).sum()));
    const double flow_squared = flows.col(q).squaredNorm();
    const double damping = rate > 0 ? conductivities[q] / flow_squared *
                                          bubble_conductivity(flow_squared / (2 * conductivities[q] * rate))
                                    : 0;
    fluctuations.col(q) *= std::sqrt(std::max(0.0, damping * cell.weights[q]));
  }
  return fluctuations;
}

/// Conduction, advection, and a stabilisation that damps only the changes of the slope along the flow.
/// Unlike SUPG it is symmetric, leaves the surface flux alone, and stays stable in very thin cells.
template <int dim>
Matrix heat_cell_matrix(const CellValues<dim>& cell, const mesh::Track& track,
                        const NodalProperties& properties, double speed) {
  const Vector conductivities = cell.interpolated(properties.conductivity);
  Matrix matrix = cell.laplace_matrix(conductivities);
  if (speed == 0) {
    return matrix;
  }
  const Vector capacities = cell.interpolated(properties.heat_capacity);
  Matrix flows(dim, cell.point_count());
  Matrix slopes(cell.node_count(), cell.point_count());
  for (int q = 0; q < cell.point_count(); ++q) {
    const mesh::Point<dim> flow = capacities[q] * speed * velocity_at(track, cell.positions[q]);
    flows.col(q) = flow;
    slopes.col(q) = cell.gradients.template middleCols<dim>(dim * q).lazyProduct(flow);
  }
  const Matrix damped = cell.nodes.is_hypercube() ? damped_curvatures(cell, flows, conductivities)
                                                  : damped_fluctuations(cell, flows, conductivities, slopes);
  matrix.noalias() += cell.values * (slopes * cell.weights.asDiagonal()).transpose();
  matrix.noalias() += damped * damped.transpose();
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

/// The DoFs that any rank has listed.
std::vector<int> united(const Ranks& ranks, const std::vector<int>& listed) {
  std::vector<int> all = ranks.all_gather(listed);
  std::ranges::sort(all);
  all.erase(std::ranges::unique(all).begin(), all.end());
  return all;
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
HeatSystem<dim>::HeatSystem(const Problem& problem, const Body& body, const Elements<dim>& elements,
                            const NodalProperties& properties, const Passage& passage)
    : mesh_(elements.mesh),
      dofs_(elements.dofs()),
      ambient_(problem.ambient_temperature),
      free_(Vector::Ones(dofs_.size())),
      capacity_(Vector::Zero(dofs_.size() + 1)) {
  const int nodes = mesh_.node_count();
  const int size = dofs_.size();
  const mesh::Track track = body.shape.track().value_or(mesh::Track());
  Assembly conduction(dofs_, elements.discretisation.owned_cells(), 1, 1);
  Assembly convection = conduction;
  Vector volumes = Vector::Zero(nodes);
  elements.for_each_cell([&](const CellValues<dim>& cell) {
    conduction.add(cell.nodes, heat_cell_matrix(cell, track, properties, passage.speed));
    // The vertices of a simplex, and nodes on an axis, would get no positive share of ∫ N, so the shares go
    // as ∫ N².
    const Vector squares = cell.values.cwiseAbs2().lazyProduct(cell.weights);
    add_at(volumes, cell.nodes, squares * (cell.weights.sum() / squares.sum()));
  });
  for (const mesh::Face face : body.shape.faces()) {
    add_face(problem, body, elements, face, passage.speed != 0, convection);
  }
  const SparseMatrix on_faces = convection.take();
  convected_ = on_faces * Vector::Ones(size);
  conduction.take().swap(coupled_);
  coupled_.coeffs() += on_faces.coeffs();  // they have one pattern

  bulk_dofs_ = united(ranks(), bulk_dofs_);
  free_(bulk_dofs_).setZero();
  for (const GivenTemperature& given : temperatures_) {
    free_(given.dofs).setZero();
  }
  capacity_.head(size) = free_.cwiseProduct(dofs_.positive_spread().transpose() *
                                            Vector(volumes.cwiseProduct(properties.heat_capacity)));
  if (body.cooling) {
    cooling_ = *body.cooling / problem.thickness;
    const double per_volume = properties.heat_capacity[dofs_.places[bulk_dofs_.at(0)]];
    capacity_[size] = ranks().is_first() ? bulk_capacity(problem, body, passage, per_volume) : 0;
  }

  Triplets spread{{nodes, size, 1}};
  Triplets inflow;
  for (int node = 0; node < nodes; ++node) {
    for (SparseRows::InnerIterator term(dofs_.spread, node); term; ++term) {
      spread.emplace_back(node, term.index(), term.value());
      inflow.emplace_back(term.index(), node, free_[term.index()] * term.value());
    }
    inflow.emplace_back(size, node, cooling_ ? 1 : 0);
  }
  to_nodes_ = sum_triplets(nodes + 1, size + 1, spread);
  inflow_ = sum_triplets(size + 1, nodes, inflow);
}

template <int dim>
std::vector<int> HeatSystem<dim>::dofs_at(std::span<const int> nodes) const {
  std::vector<int> dofs(nodes.size());
  std::ranges::transform(nodes, dofs.begin(), [&](int node) { return dofs_.number_at(node); });
  std::erase(dofs, -1);
  return dofs;
}

template <int dim>
void HeatSystem<dim>::add_face(const Problem& problem, const Body& body, const Elements<dim>& elements,
                               mesh::Face face, bool passes, Assembly& convection) {
  const Boundary boundary = boundary_of(problem, body, face);
  const auto put_in_bulk = [&](std::span<const int> nodes) {
    std::ranges::copy(dofs_at(nodes), std::back_inserter(bulk_dofs_));
  };
  if (boundary.temperature) {
    temperatures_.push_back({*boundary.temperature, dofs_at(mesh_.nodes_on(face))});
    return;
  }
  if (is_clamped<dim>(boundary) && !has_thermal_condition(boundary)) {
    put_in_bulk(mesh_.nodes_on(face));
    return;
  }
  // The flat face of a round body is a cut through the whole one, which keeps the condition that it is given.
  const bool is_cut = body.shape.is_round() && face == body.shape.far_face();
  const std::optional<mesh::Track> track = passes && !is_cut ? body.shape.track() : std::nullopt;
  const auto coefficient = convection_on(problem, boundary);
  std::vector<BoundaryPoint<dim>> heated;
  for (const BoundaryPoint<dim>& point : elements.boundary_points(face)) {
    const int crossing = track ? crossing_at(*track, point) : 0;
    if (crossing < 0) {
      put_in_bulk(point.nodes);
    } else {
      heated.push_back(point);
    }
    if (coefficient && crossing == 0) {
      convection.add(point.nodes, (*coefficient)(placed<dim>({}, point.position)) * point.weight *
                                      point.values * point.values.transpose());
    }
  }
  if (boundary.heat_flux) {
    fluxes_.push_back({*boundary.heat_flux, std::move(heated)});
  }
}

template <int dim>
SystemMatrix HeatSystem<dim>::matrix(double seconds) const {
  return {.dofs = dofs_,
          .free = free_,
          .assemble = [this, seconds] { return assembled(seconds); },
          .is_symmetric = false};
}

template <int dim>
SparseMatrix HeatSystem<dim>::assembled(double seconds) const {
  const int size = dofs_.size();
  Triplets added{{size, size, ranks().is_first() ? cooling_.value_or(1) : 0}};
  for (int unknown = 0; unknown <= size; ++unknown) {
    added.emplace_back(unknown, unknown, capacity_[unknown] / seconds);
  }
  if (cooling_) {
    Vector in_bulk = Vector::Zero(size);
    in_bulk(bulk_dofs_).setOnes();
    const Vector per_bulk_rise =
        free_.cwiseProduct(coupled_ * in_bulk) - in_bulk.cwiseProduct(Vector(coupled_.diagonal()));
    for (int dof = 0; dof < size; ++dof) {
      if (per_bulk_rise[dof] != 0 || convected_[dof] != 0) {
        added.emplace_back(dof, size, per_bulk_rise[dof]);
        added.emplace_back(size, dof, convected_[dof]);
      }
    }
  }
  SparseMatrix decoupled = coupled_;
  decouple_prescribed(decoupled, free_);
  decoupled.conservativeResize(size + 1, size + 1);
  return decoupled + sum_triplets(size + 1, size + 1, added);
}

template <int dim>
Vector HeatSystem<dim>::stored_heat(const Vector& rise) const {
  return capacity_.cwiseProduct(
      (Vector(capacity_.size()) << rise(dofs_.places), rise[mesh_.node_count()]).finished());
}

template <int dim>
Vector HeatSystem<dim>::load(const Conditions& when, const Quantity& bulk_temperature) const {
  const int size = dofs_.size();
  Vector given = Vector::Zero(size);
  const auto give = [&](const Quantity& temperature, const std::vector<int>& at) {
    for (const int dof : at) {
      given[dof] = temperature(placed<dim>(when, mesh_.nodes[dofs_.places[dof]])) - ambient_;
    }
  };
  if (!cooling_) {
    give(bulk_temperature, bulk_dofs_);
  }
  for (const GivenTemperature& face : temperatures_) {
    give(face.temperature, face.dofs);
  }

  Vector heat = Vector::Zero(mesh_.node_count());
  for (const GivenFlux& face : fluxes_) {
    for (const BoundaryPoint<dim>& point : face.points) {
      add_at(heat, point.nodes, face.flux(placed<dim>(when, point.position)) * point.weight * point.values);
    }
  }
  Vector load = inflow_ * heat;
  if (!given.isZero(0)) {
    load.head(size) += given.cwiseProduct(Vector(coupled_.diagonal())) - free_.cwiseProduct(coupled_ * given);
  }
  if (cooling_ && ranks().is_first()) {
    load[size] += *cooling_ * (bulk_temperature(when) - ambient_);
  }
  return load;
}

template class HeatSystem<2>;
template class HeatSystem<3>;

}  // namespace tribodamage::solver
