#include "solver/damage/resting_material.h"

namespace tribodamage::solver {

template <int dim>
CycleExposure RestingMaterial<dim>::expose(const CycleFields& fields) const {
  const auto samples_at = [&](std::size_t instant) {
    const DrivingFields driving = fields.at(instant);
    const Vector stress = equivalent_stresses(problem_.damage.stress_measure, driving.stress);
    std::vector<ExposureSum::Sample> samples(stress.size());
    for (int node = 0; node < stress.size(); ++node) {
      samples[node] = {stress[node], driving.temperature[node]};
    }
    return samples;
  };
  std::vector sums(meshed_.mesh.nodes.size(), ExposureSum(meshed_.body.material.kinetics));
  auto start = samples_at(0);
  if (fields.instants.size() == 1) {
    for (std::size_t node = 0; node < sums.size(); ++node) {
      sums[node].add(problem_.motion.period, start[node]);
    }
  }
  for (std::size_t first = 0; first + 2 < fields.instants.size(); first += 2) {
    const double duration = fields.instants[first + 2].cycle_time - fields.instants[first].cycle_time;
    const auto middle = samples_at(first + 1);
    auto end = samples_at(first + 2);
    for (std::size_t node = 0; node < sums.size(); ++node) {
      sums[node].add(duration, {start[node], middle[node], end[node]});
    }
    start = std::move(end);
  }
  return CycleExposure(sums);
}

template class RestingMaterial<2>;

}  // namespace tribodamage::solver
