#include "solver/material_points/stress_average.h"

#include "solver/fem/assembly.h"
#include "solver/fem/constraints.h"
#include "solver/problem/accuracy.h"

namespace tribodamage::solver {

template <int dim>
StressAverage::StressAverage(const Discretisation<dim>& elements, const Problem& problem, Meter& meter)
    : kept_(elements.partition().nodes), accuracy_(field_accuracy(problem)) {
  const double length = problem.damage.averaging_length;
  using Local = Eigen::Matrix<double, mesh::nodes_per_cell<dim>, mesh::nodes_per_cell<dim>>;
  Assembly<dim> mass(elements, 1, 1);
  Assembly<dim> filter = mass;
  elements.for_each_cell_at_gauss_points([&](const CellValues<dim>& cell) {
    Local cell_mass = Local::Zero();
    Local cell_laplacian = Local::Zero();
    for (const CellPoint<dim>& point : cell.points) {
      cell_mass.noalias() += point.weight * point.values * point.values.transpose();
      cell_laplacian.noalias() += point.weight * point.gradients.lazyProduct(point.gradients.transpose());
    }
    mass.add(cell.nodes, cell_mass);
    filter.add(cell.nodes, Local(cell_mass + length * length / 24 * cell_laplacian));
  });
  const Constraints constraints(elements.mesh().constraints, elements.mesh().node_count(), false);
  spread_ = constraints.matrix().transpose();
  mass_ = mass.take() * constraints.matrix();
  SparseMatrix system = filter.take();
  constraints.condense(system);
  if (problem.is_iterative()) {
    multigrid_ = std::make_unique<Multigrid>(
        std::make_shared<Levels>(elements.mesh(), elements.partition(), constraints),
        Vector::Ones(system.rows()), system, meter);
    return;
  }
  factor_ = std::make_unique<SparseCholesky>(system, elements.mesh().elimination_order);
  meter.count(&Cost::factorisations);
}

Matrix StressAverage::operator()(const Matrix& stress) const {
  if (factor_) {
    return factor_->solve(stress * mass_) * spread_;
  }
  Matrix averaged(stress.rows(), stress.cols());
  for (Eigen::Index row = 0; row < stress.rows(); ++row) {
    Vector load = mass_.transpose() * kept_.whole(stress.row(row));
    kept_.ranks().add_up(values_of(load));
    averaged.row(row) = kept_.relevant(multigrid_->solve(load, accuracy_));
  }
  return averaged;
}

template StressAverage::StressAverage(const Discretisation<2>&, const Problem&, Meter&);
template StressAverage::StressAverage(const Discretisation<3>&, const Problem&, Meter&);

}  // namespace tribodamage::solver
