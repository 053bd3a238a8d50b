#include "solver/elasticity/elastic_system.h"

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>

#include "solver/base/reuse.h"
#include "solver/elasticity/elastic_cell.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

template <int dim>
SparseMatrix assemble_stiffness(const Elements<dim>& elements, const NodalProperties& properties,
                                const Vector& free) {
  Assembly sum(elements.dofs(), elements.discretisation.owned_cells(), dim, dim);
  elements.for_each_cell([&](const CellValues<dim>& cell) {
    sum.add(cell.nodes, cell_stiffness(cell, properties, elements.mesh.is_axisymmetric));
  });
  SparseMatrix stiffness = sum.take();
  decouple_prescribed(stiffness, free);
  return stiffness;
}

template <int dim>
SparseMatrix assemble_expansion(const Elements<dim>& elements, const NodalProperties& properties,
                                const Vector& free) {
  Assembly sum(elements.dofs(), elements.discretisation.owned_cells(), 1, dim);
  elements.for_each_cell([&](const CellValues<dim>& cell) {
    sum.add(cell.nodes, cell_expansion(cell, properties, elements.mesh.is_axisymmetric));
  });
  SparseMatrix expansion = sum.take();
  expansion.prune(
      [&](Eigen::Index /*row*/, Eigen::Index unknown, double /*value*/) { return free[unknown] != 0; });
  return expansion;
}

}  // namespace

template <int dim>
ElasticSystem<dim>::ElasticSystem(const Problem& problem, const Body& body, const Elements<dim>& elements,
                                  const NodalProperties& properties)
    : elements_(elements), properties_(properties), free_(Vector::Ones(dim * elements.dofs().size())) {
  const DofMap& dofs = elements.dofs();
  for (const mesh::Face face : body.shape.faces()) {
    const Boundary boundary = boundary_of(problem, body, face);
    for (const int node : elements.mesh.nodes_on(face)) {
      for (int c = 0; c < dim; ++c) {
        if (const int dof = dofs.number_at(node); dof >= 0 && boundary.fix[c]) {
          free_[c * dofs.size() + dof] = 0;
        }
      }
    }
    if (boundary.pressure) {
      loaded_faces_.push_back({*boundary.pressure, elements.boundary_points(face)});
    }
  }
  // The matrix is a tenth of a large run's memory, so it is left out if the body stays at the ambient.
  const bool may_warm = problem.heat.enabled || body.temperature || !problem.duty.empty();
  if (may_warm && !properties.beta.isZero(0)) {
    reused([](const auto&... given) { return assemble_expansion(given...); }, elements, properties, free_)
        .swap(expansion_);
  }
}

template <int dim>
SystemMatrix ElasticSystem<dim>::stiffness(const std::vector<int>& surface) const {
  const auto assemble = [this] {
    return reused([](const auto&... given) { return assemble_stiffness(given...); }, elements_, properties_,
                  free_);
  };
  const auto for_each_cell = [this](const SystemMatrix::AddCell& add) {
    elements_.for_each_cell([&](const CellValues<dim>& cell) {
      add(cell.nodes, cell_stiffness(cell, properties_, elements_.mesh.is_axisymmetric));
    });
  };
  return {.dofs = elements_.dofs(),
          .free = free_,
          .assemble = assemble,
          .surface = surface,
          .cells = elements_.discretisation.owned_cells(),
          .for_each_cell = for_each_cell};
}

template <int dim>
Matrix ElasticSystem<dim>::expansion_load(const Matrix& temperature_rise) const {
  const DofMap& dofs = elements_.dofs();
  Matrix loads = dofs.is_identity ? Matrix(temperature_rise * expansion_)
                                  : Matrix(Matrix(temperature_rise(Eigen::all, dofs.places)) * expansion_);
  dofs.ranks.add_up(values_of(loads));
  return loads;
}

template <int dim>
Vector ElasticSystem<dim>::pressure_load(const Conditions& when) const {
  Matrix forces = Matrix::Zero(elements_.mesh.node_count(), dim);
  for (const LoadedFace& face : loaded_faces_) {
    for (const BoundaryPoint<dim>& point : face.points) {
      const mesh::Point<dim> force =
          -face.pressure(placed<dim>(when, point.position)) * point.weight * point.normal;
      for (int c = 0; c < dim; ++c) {
        add_at(forces.col(c), point.nodes, force[c] * point.values);
      }
    }
  }
  elements_.dofs().ranks.add_up(values_of(forces));
  return Matrix(elements_.dofs().spread.transpose() * forces).reshaped().cwiseProduct(free_);
}

template <int dim>
Resultant ElasticSystem<dim>::pressure_resultant(const Conditions& when) const {
  Resultant sum = Resultant::Zero();
  if (!has_pressure()) {
    return sum;
  }
  for (const LoadedFace& face : loaded_faces_) {
    for (const BoundaryPoint<dim>& point : face.points) {
      Eigen::Vector3d place = Eigen::Vector3d::Zero();
      Eigen::Vector3d force = place;
      place.head<dim>() = point.position;
      force.head<dim>() = -face.pressure(placed<dim>(when, point.position)) * point.weight * point.normal;
      sum.head<3>() += force;
      sum.tail<3>() += place.cross(force);
    }
  }
  elements_.dofs().ranks.add_up(values_of(sum));
  return sum;
}

template <int dim>
Matrix ElasticSystem<dim>::rigid_modes() const {
  const DofMap& dofs = elements_.dofs();
  Matrix places(dofs.size(), dim);
  for (int dof = 0; dof < dofs.size(); ++dof) {
    places.row(dof) = elements_.mesh.nodes[dofs.places[dof]];
  }
  places.rowwise() -= Vector(places.colwise().mean()).transpose();
  places /= places.cwiseAbs().maxCoeff();
  constexpr int turns = dim == 2 ? 1 : 3;
  Matrix modes = Matrix::Zero(free_.size(), dim + turns);
  const auto component = [&](int mode, int d) {
    return modes.col(mode).segment(d * dofs.size(), dofs.size());
  };
  for (int d = 0; d < dim; ++d) {
    component(d, d).setOnes();
  }
  for (int turn = 0; turn < turns; ++turn) {
    component(dim + turn, turn) = -places.col((turn + 1) % dim);
    component(dim + turn, (turn + 1) % dim) = places.col(turn);
  }
  if (elements_.mesh.is_axisymmetric) {
    modes = Matrix(modes.col(1));
  }
  const Vector fixed = 1 - free_.array();
  const Eigen::SelfAdjointEigenSolver<Matrix> held(modes.transpose() * fixed.asDiagonal() * modes);
  const auto count = (held.eigenvalues().array() <= 1e-13 * held.eigenvalues().maxCoeff()).count();
  return free_.asDiagonal() * modes * held.eigenvectors().leftCols(count);
}

template <int dim>
Vector ElasticSystem<dim>::volumes() const {
  Vector at_nodes = Vector::Zero(elements_.mesh.node_count());
  elements_.for_each_cell(
      [&](const CellValues<dim>& cell) { add_at(at_nodes, cell.nodes, Vector(cell.values * cell.weights)); });
  elements_.dofs().ranks.add_up(values_of(at_nodes));
  return Vector(elements_.dofs().spread.transpose() * at_nodes).replicate(dim, 1);
}

template class ElasticSystem<2>;
template class ElasticSystem<3>;

}  // namespace tribodamage::solver
