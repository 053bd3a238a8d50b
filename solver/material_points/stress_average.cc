#include "solver/material_points/stress_average.h"

#include "solver/problem/accuracy.h"

namespace tribodamage::solver {

template <int dim>
StressAverage::StressAverage(const Elements<dim>& elements, const Problem& problem, Meter& meter)
    : relevant_(elements.partition().nodes),
      accuracy_(field_accuracy(problem)),
      dofs_(elements.discretisation.dofs_within_materials()) {
  const double length = problem.damage.averaging_length;
  Assembly filter(dofs_, elements.discretisation.owned_cells(), 1, 1);
  Triplets masses;
  elements.for_each_cell([&](const CellValues<dim>& cell) {
    const Matrix mass = Matrix(cell.values * cell.weights.asDiagonal()) * cell.values.transpose();
    filter.add(cell.nodes,
               mass + cell.laplace_matrix(Vector::Constant(cell.point_count(), length * length / 24)));
    mesh::CellNodes<dim> places = cell.nodes;
    std::ranges::transform(places, places.begin(), [&](int node) { return relevant_.place_of(node); });
    scatter(masses, mass, places, places);
  });
  Triplets chosen;
  for (int place = 0; const int node : relevant_.numbers()) {
    chosen.emplace_back(node, place++, 1);
  }
  to_nodes_ = SparseMatrix(dofs_.spread.transpose()) *
              sum_triplets(elements.mesh.node_count(), relevant_.size(), chosen);
  mass_ = sum_triplets(relevant_.size(), relevant_.size(), masses) * SparseMatrix(to_nodes_.transpose());
  solver_ = make_linear_system(
      problem.run.solver,
      {.dofs = dofs_, .free = Vector::Ones(dofs_.size()), .assemble = [&] { return filter.take(); }}, meter);
}

Matrix StressAverage::operator()(const Matrix& stress) const {
  Matrix loads = stress * mass_;
  dofs_.ranks.add_up(values_of(loads));
  return solver_->solve(loads, accuracy_) * to_nodes_;
}

template StressAverage::StressAverage(const Elements<2>&, const Problem&, Meter&);
template StressAverage::StressAverage(const Elements<3>&, const Problem&, Meter&);

}  // namespace tribodamage::solver
