#include "solver/damage/stress_average.h"

#include "solver/fem/assembly.h"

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
  mass_ = mass.take();
  factor_ = std::make_unique<SparseCholesky>(filter.take(), elements.mesh().elimination_order);
}

template StressAverage::StressAverage(const Discretisation<2>&, double);

}  // namespace tribodamage::solver
