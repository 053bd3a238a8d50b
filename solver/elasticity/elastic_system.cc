#include "solver/elasticity/elastic_system.h"

#include <optional>

#include "solver/base/reuse.h"
#include "solver/elasticity/elastic_cell.h"
#include "solver/fem/assembly.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

/// K, and E if anything expands, before any constraint.
template <int dim>
std::array<SparseMatrix, 2> assembled(const NodalProperties& properties,
                                      const Discretisation<dim>& elements) {
  Assembly<dim> stiffness(elements, dim, dim);
  std::optional<Assembly<dim>> expansion;
  if (!properties.beta.isZero(0)) {
    expansion.emplace(elements, dim, 1);
  }
  elements.for_each_cell_at_gauss_points([&](const CellValues<dim>& cell) {
    const ElasticCell<dim> elastic(cell, properties, elements.mesh().is_axisymmetric);
    stiffness.add(cell.nodes, elastic.stiffness());
    if (expansion) {
      expansion->add(cell.nodes, elastic.expansion());
    }
  });
  return {stiffness.take(), expansion ? expansion->take() : SparseMatrix()};
}

}  // namespace

template <int dim>
ElasticSystem<dim>::ElasticSystem(const Problem& problem, const Body& body,
                                  const Discretisation<dim>& elements, const NodalProperties& properties,
                                  Meter& meter)
    : ranks_(elements.partition().ranks()),
      node_count_(elements.mesh().node_count()),
      constraints_(elements.mesh().constraints, node_count_),
      free_(Vector::Ones(dim * node_count_)) {
  for (int c = 0; c < dim; ++c) {
    free_.segment(c * node_count_, node_count_)(constraints_.followers()).setZero();
  }
  for (const mesh::Face face : body.shape.faces()) {
    const Boundary boundary = boundary_of(problem, body, face);
    for (const int node : elements.mesh().nodes_on(face)) {
      for (int c = 0; c < dim; ++c) {
        if (boundary.fix[c]) {
          free_[c * node_count_ + node] = 0;
        }
      }
    }
    if (boundary.pressure) {
      loaded_faces_.push_back({*boundary.pressure, elements.boundary_points(face)});
    }
  }
  problem.is_iterative() ? distribute(properties, elements, meter) : assemble(properties, elements);
}

template <int dim>
void ElasticSystem<dim>::assemble(const NodalProperties& properties, const Discretisation<dim>& elements) {
  auto [stiffness, expansion] =
      reused([](const auto&... given) { return assembled(given...); }, properties, elements);
  stiffness.swap(stiffness_);
  constraints_.condense(stiffness_);
  decouple_prescribed(stiffness_, free_);
  if (expansion.size() > 0) {
    constraints_.gather(expansion);
    expansion_ = free_.asDiagonal() * expansion;
  }
}

template <int dim>
void ElasticSystem<dim>::distribute(const NodalProperties& properties, const Discretisation<dim>& elements,
                                    Meter& meter) {
  constexpr int nodes = mesh::nodes_per_cell<dim>;
  std::vector<std::span<const int>> cells;
  for (const int cell : elements.partition().cells.numbers()) {
    cells.emplace_back(elements.mesh().cells[cell]);
  }
  const Eigen::VectorXi by_node = Eigen::VectorXi::NullaryExpr(
      dim * nodes, [](Eigen::Index row) { return static_cast<int>(row % dim * nodes + row / dim); });
  const bool has_thermal_load = !properties.beta.isZero(0);
  const auto add_cells = [&](const Multigrid::AddCell& add) {
    elements.for_each_cell_at_gauss_points([&](const CellValues<dim>& cell) {
      add(cell.nodes, ElasticCell<dim>(cell, properties, false).stiffness()(by_node, by_node));
      if (has_thermal_load) {
        cell_expansion_.add(cell, properties.beta);
      }
    });
  };
  multigrid_ = std::make_unique<Multigrid>(
      std::make_shared<Levels>(elements.mesh(), elements.partition(), constraints_), free_, cells, add_cells,
      meter);
  spread_ = constraints_.matrix();
}

template <int dim>
Matrix ElasticSystem<dim>::expansion_load(const Matrix& temperature_rise) const {
  if (!multigrid_) {
    return temperature_rise * expansion_.transpose();
  }
  Matrix loads(temperature_rise.rows(), free_.size());
  for (Eigen::Index row = 0; row < loads.rows(); ++row) {
    loads.row(row) = Matrix(spread_.transpose() * cell_expansion_.load(temperature_rise.row(row)))
                         .reshaped()
                         .cwiseProduct(free_);
  }
  ranks_.add_up(values_of(loads));
  return loads;
}

template <int dim>
Vector ElasticSystem<dim>::pressure_load(const Conditions& when) const {
  Vector load = Vector::Zero(free_.size());
  for (const LoadedFace& face : loaded_faces_) {
    for (const BoundaryPoint<dim>& point : face.points) {
      const mesh::Point<dim> force =
          -face.pressure(placed<dim>(when, point.position)) * point.weight * point.normal;
      for (int c = 0; c < dim; ++c) {
        add_at(load.segment(c * node_count_, node_count_), point.nodes, force[c] * point.values);
      }
    }
  }
  ranks_.add_up(values_of(load));
  constraints_.gather(load);
  return load.cwiseProduct(free_);
}

template class ElasticSystem<2>;
template class ElasticSystem<3>;

}  // namespace tribodamage::solver
