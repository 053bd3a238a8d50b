#include "solver/material_points/resting_material.h"

namespace tribodamage::solver {

template <int dim>
Eigen::VectorXi RestingMaterial<dim>::points_of_nodes() const {
  return Eigen::VectorXi::NullaryExpr(partition().nodes.size(),
                                      [](Eigen::Index place) { return static_cast<int>(place); });
}

template <int dim>
void RestingMaterial<dim>::trace(const CycleFields& fields, ExposureSums& sums) const {
  const Eigen::Index nodes = partition().nodes.size();
  const auto by_instant = [](const Matrix& field) { return Matrix(field.transpose()); };
  if (fields.instants.size() == 1) {
    sums.add(0, nodes, fields.period, fields.at(0, 1).changed(by_instant).samples(0, 0));
  }
  for_each_part(fields, [&](std::size_t first, const DrivingFields& driving) {
    const DrivingFields turned = driving.changed(by_instant);
    for (int instant = 0; instant + 2 < driving.stress.rows(); instant += 2) {
      sums.add(0, nodes, fields.duration(first + instant), turned.samples(instant, 1));
    }
  });
}

template class RestingMaterial<2>;
template class RestingMaterial<3>;

}  // namespace tribodamage::solver
