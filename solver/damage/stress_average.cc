#include "solver/damage/stress_average.h"

namespace tribodamage::solver {

template <int dim>
StressAverage::StressAverage(const Discretisation<dim>& elements, double length) {
  using Local = Eigen::Matrix<double, mesh::nodes_per_cell<dim>, mesh::nodes_per_cell<dim>>;
  Triplets mass;
  Triplets filter;
  elements.for_each_cell_at_gauss_points([&](const CellValues<dim>& cell) {
    Local cell_mass = Local::Zero();
    Local cell_laplacian = Local::Zero();
    for (const CellPoint<dim>& point : cell.points) {
      cell_mass.noalias() += point.weight * point.values * point.values.transpose();
      cell_laplacian.noalias() += point.weight * point.gradients.lazyProduct(point.gradients.transpose());
    }
    scatter(mass, cell_mass, cell.nodes, cell.nodes);
    scatter(filter, Local(cell_mass + length * length / 24 * cell_laplacian), cell.nodes, cell.nodes);
  });
  const int nodes = elements.mesh().node_count();
  mass_ = sum_triplets(nodes, nodes, mass);
  factor_ = std::make_unique<SparseCholesky>(sum_triplets(nodes, nodes, filter));
}

template StressAverage::StressAverage(const Discretisation<2>&, double);

}  // namespace tribodamage::solver
