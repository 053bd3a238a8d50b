#include "solver/damage/resting_material.h"

namespace tribodamage::solver {

template <int dim>
CycleExposure RestingMaterial<dim>::expose(const CycleFields& fields) const {
  std::vector sums(meshed_.mesh.nodes.size(), ExposureSum(meshed_.body.material.kinetics));
  if (fields.instants.size() == 1) {
    const DrivingFields steady = fields.at(0, 1);
    for (int node = 0; ExposureSum & sum : sums) {
      sum.add(problem_.motion.period,
              ExposureSum::Sample{steady.stress(0, node), steady.temperature(0, node)});
      ++node;
    }
  }
  for_each_part(fields, [&](std::size_t first, const DrivingFields& driving) {
    for (std::size_t node = 0; node < sums.size(); ++node) {
      for (int row = 0; row + 2 < driving.stress.rows(); row += 2) {
        sums[node].add(fields.duration(first + row),
                       driving.samples_at(row, static_cast<Eigen::Index>(node)));
      }
    }
  });
  return CycleExposure(sums);
}

template class RestingMaterial<2>;

}  // namespace tribodamage::solver
