#include "solver/material_points/material_grid.h"

#include <algorithm>
#include <iterator>
#include <limits>
#include <numeric>
#include <utility>

#include <Eigen/LU>

#include "materials/laws/law_table.h"
#include "solver/linalg/substitution.h"

namespace tribodamage::solver {

void for_each_part(const CycleFields& fields,
                   const std::function<void(std::size_t, const DrivingFields&)>& visit) {
  constexpr std::size_t most = wide_batch - 1;
  for (std::size_t first = 0; first + 1 < fields.instants.size(); first += most - 1) {
    visit(first, fields.at(first, std::min(most, fields.instants.size() - first)));
  }
}

DrivingFields DrivingFields::changed(const std::function<Matrix(const Matrix&)>& change) const {
  DrivingFields other{change(stress), is_isothermal() ? Matrix() : change(temperature), uniform_temperature};
  std::ranges::transform(tensor, std::back_inserter(other.tensor), change);
  return other;
}

ExposureSums::Samples DrivingFields::samples(Eigen::Index column, Eigen::Index stride) const {
  ExposureSums::Samples found{.uniform_temperature = uniform_temperature};
  for (int at = 0; at < 3; ++at) {
    found.stress[at] = &stress(0, column + at * stride);
    found.temperature[at] = is_isothermal() ? nullptr : &temperature(0, column + at * stride);
    for (std::size_t component = 0; component < tensor.size(); ++component) {
      found.tensor[at][component] = &tensor[component](0, column + at * stride);
    }
  }
  return found;
}

template <int dim>
MaterialGrid<dim>::MaterialGrid(const MeshedBody<dim>& meshed) : meshed_(meshed) {
  std::vector<double> least;
  for (int index = 0; index < meshed.body.material_count(); ++index) {
    const auto& kinetics = meshed.body.material_at(index).kinetics;
    laws_.push_back(kinetics ? materials::law_of(*kinetics) : nullptr);
    if (const auto* law = dynamic_cast<const materials::HistoryLaw*>(laws_.back().get())) {
      const std::vector<double> scales = law->state_scales();
      least.resize(std::max(least.size(), scales.size()), std::numeric_limits<double>::infinity());
      std::transform(scales.begin(), scales.end(), least.begin(), least.begin(), std::ranges::min);
    }
  }
  state_scales_ = Vector::Map(least.data(), std::ssize(least));
}

template <int dim>
bool MaterialGrid<dim>::needs_tensor() const {
  return std::ranges::any_of(laws_, [](const auto& law) {
    return dynamic_cast<const materials::HistoryLaw*>(law.get()) != nullptr;
  });
}

template <int dim>
LawState MaterialGrid<dim>::initial_state() const {
  const Matrix zero = Matrix::Zero(state_scales_.size(), partition().nodes.size());
  return has_state() ? LawState{zero, zero} : LawState();
}

template <int dim>
CycleExposure MaterialGrid<dim>::expose(const CycleFields& fields, LawState& state, double cycles) const {
  const Eigen::VectorXi points = points_of_nodes();
  const mesh::Mesh<dim>& grid = mesh();
  const IndexSet& nodes = partition().nodes;
  std::vector<const materials::PointLaw*> laws(points.maxCoeff() + 1);
  Matrix values(state_scales_.size(), std::ssize(laws));
  for (Eigen::Index place = 0; place < points.size(); ++place) {
    laws[points[place]] = laws_[grid.material_at(nodes.numbers()[place])].get();
    if (has_state()) {
      values.col(points[place]) = state.values.col(place);
    }
  }
  ExposureSums sums(laws, repeats(fields));
  trace(fields, sums);
  const Matrix change = sums.respond(values);
  if (has_state()) {
    state.correct(cycles, change(Eigen::all, points), state_scales_);
    state.error = nodes.ranks().greatest(state.error);
  }
  return sums.total().at(points);
}

template <int dim>
SparseRows sampling_matrix(const mesh::Mesh<dim>& mesh, const std::vector<mesh::Location<dim>>& locations) {
  SparseRows matrix(std::ssize(locations), mesh.node_count());
  constexpr double negligible = 1e-12;
  Eigen::Index entries = 0;
  for (const mesh::Location<dim>& location : locations) {
    entries += (mesh.weights(location).array().abs() > negligible).count();
  }
  matrix.reserve(entries);
  std::vector<int> order;  // of a cell's nodes, by their numbers
  for (int row = 0, sorted_cell = -1; const mesh::Location<dim>&location : locations) {
    const auto& nodes = mesh.cells[location.cell];
    if (std::exchange(sorted_cell, location.cell) != location.cell) {
      order.resize(nodes.size());
      std::iota(order.begin(), order.end(), 0);
      std::ranges::sort(order, {}, [&](int k) { return nodes[k]; });
    }
    const mesh::CellVector<dim> weights = mesh.weights(location);
    matrix.startVec(row);
    for (const int k : order) {
      if (std::abs(weights[k]) > negligible) {
        matrix.insertBack(row, nodes[k]) = weights[k];
      }
    }
    ++row;
  }
  matrix.finalize();
  return matrix;
}

template <int dim>
GaussPoints<dim>::GaussPoints(const mesh::Mesh<dim>& mesh, const IndexSet& cells) {
  for (const int cell : cells.numbers()) {
    per_cell = std::max(per_cell, std::ssize(mesh.element(cell).gauss));
  }
  volumes.setZero(cells.size() * per_cell);
  for (Eigen::Index index = 0; index < volumes.size(); ++index) {
    const int cell = cells.numbers()[index / per_cell];
    const auto& rule = mesh.element(cell).gauss;
    const auto& [reference, weight] = rule[index % per_cell % std::ssize(rule)];
    const mesh::Location<dim>& location = locations.emplace_back(mesh::Location<dim>{cell, reference});
    if (index % per_cell < std::ssize(rule)) {
      volumes[index] = weight * mesh.jacobian(location).determinant() *
                       (mesh.is_axisymmetric ? mesh.sweep(mesh.position(location)) : 1);
    }
  }
}

template SparseRows sampling_matrix(const mesh::Mesh<2>&, const std::vector<mesh::Location<2>>&);
template SparseRows sampling_matrix(const mesh::Mesh<3>&, const std::vector<mesh::Location<3>>&);
template class MaterialGrid<2>;
template class MaterialGrid<3>;
template struct GaussPoints<2>;
template struct GaussPoints<3>;

}  // namespace tribodamage::solver
