#include "solver/heat/heat_system.h"

#include <cmath>

#include "solver/faces.h"

namespace tribodamage::solver {
namespace {

/// The conductivity to add to a quadratic cell's bubble, over k, so that in one dimension the
/// vertex values are exact at the cell Péclet number v h / (2κ): Pe / (3 (coth Pe − 1/Pe)) − 1.
double bubble_conductivity(double peclet) {
  if (peclet < 0.01) {
    return peclet * peclet / 15;
  }
  return peclet / (3 * (1 / std::tanh(peclet) - 1 / peclet)) - 1;
}

/// Conduction, advection, and a stabilisation that damps only the curvature along the flow.
/// Unlike SUPG it is symmetric, leaves the surface flux alone, and stays stable in very thin cells.
template <int dim>
auto cell_matrix(const CellValues<dim>& cell, const Body& body, double speed) {
  constexpr int nodes = mesh::nodes_per_cell<dim>;
  const double conductivity = body.material.conductivity;
  Eigen::Matrix<double, nodes, nodes> matrix = decltype(matrix)::Zero();
  for (const CellPoint<dim>& point : cell.points) {
    matrix.noalias() +=
        conductivity * point.weight * point.gradients.lazyProduct(point.gradients.transpose());
    if (speed == 0) {
      continue;
    }
    const auto [along, up] = body.shape.velocity_at({point.position[0], point.position[dim - 1]});
    mesh::Point<dim> flow = mesh::Point<dim>::Zero();  // ρ c v
    flow[0] = along;
    flow[dim - 1] = up;
    flow *= body.material.heat_capacity() * speed;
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

bool has_thermal_condition(const Boundary& boundary) {
  return boundary.temperature || boundary.heat_flux || boundary.convection;
}

}  // namespace

std::optional<Quantity> convection_on(const Problem& problem, const Boundary& boundary) {
  return has_thermal_condition(boundary) ? boundary.convection : problem.heat.convection;
}

template <int dim>
HeatSystem<dim>::HeatSystem(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
                            double speed)
    : mesh_(elements.mesh()), ambient_(problem.ambient_temperature), free_(Vector::Ones(mesh_.node_count())) {
  Triplets triplets;
  elements.for_each_cell_at_gauss_points([&](const CellValues<dim>& cell) {
    scatter(triplets, cell_matrix(cell, body, speed), cell.nodes, cell.nodes);
  });
  for (const mesh::Face face : body.shape.faces()) {
    add_face(problem, body, elements, face, speed != 0, triplets);
  }
  for (const GivenTemperature& given : temperatures_) {
    free_(given.nodes).setZero();
  }
  coupled_ = sum_triplets(free_.size(), free_.size(), triplets);
}

template <int dim>
void HeatSystem<dim>::add_face(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
                               mesh::Face face, bool passes, Triplets& triplets) {
  const Boundary boundary = boundary_of(problem, body, face);
  if (boundary.temperature) {
    temperatures_.push_back({*boundary.temperature, mesh_.nodes_on(face)});
    return;
  }
  const bool material_enters = passes && face == mesh::Face::left;
  if (material_enters || (is_held<dim>(boundary) && !has_thermal_condition(boundary))) {
    temperatures_.insert(temperatures_.begin(), {bulk_temperature(problem, body), mesh_.nodes_on(face)});
    return;
  }
  if (boundary.heat_flux) {
    fluxes_.push_back({*boundary.heat_flux, elements.boundary_points(face)});
  }
  const bool material_leaves = passes && face == mesh::Face::right;
  if (const auto convection = convection_on(problem, boundary); convection && !material_leaves) {
    for (const BoundaryPoint<dim>& point : elements.boundary_points(face)) {
      const double conductance = (*convection)(placed<dim>({}, point.position)) * point.weight;
      scatter(triplets, (conductance * point.values * point.values.transpose()).eval(), point.nodes,
              point.nodes);
    }
  }
}

template <int dim>
SparseMatrix HeatSystem<dim>::matrix() const {
  SparseMatrix decoupled = coupled_;
  decouple_prescribed(decoupled, free_);
  return decoupled;
}

template <int dim>
Vector HeatSystem<dim>::load(const Conditions& when) const {
  Vector given = Vector::Zero(free_.size());
  for (const GivenTemperature& face : temperatures_) {
    for (const int node : face.nodes) {
      given[node] = face.temperature(placed<dim>(when, mesh_.nodes[node])) - ambient_;
    }
  }
  Vector heat = -(coupled_ * given);
  for (const GivenFlux& face : fluxes_) {
    for (const BoundaryPoint<dim>& point : face.points) {
      heat(point.nodes) += face.flux(placed<dim>(when, point.position)) * point.weight * point.values;
    }
  }
  return heat.cwiseProduct(free_) + given.cwiseProduct(Vector(coupled_.diagonal()));
}

template class HeatSystem<2>;

}  // namespace tribodamage::solver
