#include "solver/damage/stress_average.h"

#include "solver/fem/assembly.h"
#include "solver/fem/constraints.h"

namespace tribodamage::solver {

template <int dim>
StressAverage::StressAverage(const Discretisation<dim>& elements, double length) {
  using Local = Eigen::Matrix<double, mesh::nodes_per_cell<dim>, mesh::nodes_per_cell<dim>>;
  Assembly<dim> mass(elements.mesh(), 1, 1);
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
  factor_ = std::make_unique<SparseCholesky>(system, elements.mesh().elimination_order);
}

template StressAverage::StressAverage(const Discretisation<2>&, double);
template StressAverage::StressAverage(const Discretisation<3>&, double);

}  // namespace tribodamage::solver
