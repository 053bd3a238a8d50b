#include "solver/evolution/step_bounds.h"

#include <algorithm>
#include <cmath>

#include "solver/evolution/adaptation.h"
#include "solver/evolution/extremes.h"

namespace tribodamage::solver {

/// The scale of a line contact's elastic approach is its load over the contact modulus.
template <int dim>
RemovalScale removal_scale(const Model<dim>& model, const Snapshot& snapshot, double tolerance) {
  const Interface& interface = model.pair()->interface();
  double approach = 0;
  for (const Instant& instant : snapshot.solved.instants) {
    approach = std::max(approach, instant.contact.tractions.pressure.dot(interface.areas));
  }
  approach *= 1 / model.pair()->body(upper).material.plane_strain_modulus() +
              1 / model.pair()->body(lower).material.plane_strain_modulus();
  const double least_width = model.context().plan.zone().half_width;
  const double half_width = std::max(widest_contact(interface, snapshot.solved).length / 2, least_width);
  approach = std::max(approach, 1e-4 * least_width);
  return {.step = std::min(tolerance, 0.02) * approach,
          .spread = half_width / 8,
          .particle = half_width / 8,
          .least_gain = 0.2 * tolerance};
}

template <int dim>
StepBounds step_bounds(const Model<dim>& model, const MaterialState<dim>& material,
                       const Stepper<dim>& stepper, const Snapshot& from, double next_frame,
                       double tolerance) {
  const Schedule& schedule = model.regime().schedule;
  const mesh::Line& stages = schedule.stages();
  const auto node =
      std::min(std::ranges::upper_bound(stages, from.cycle) - stages.begin(), std::ssize(stages) - 1);
  const auto stage_end = node + node % 2;
  StepBounds bounds{std::min(next_frame, stages[stage_end]), cycles_to_mesh_move(model, from, tolerance)};
  const auto limit = [&](double cycles) { bounds.longest = std::min(bounds.longest, cycles); };
  if (stepper.magnifies() && schedule.varies_over_run()) {
    limit(std::max(std::sqrt(tolerance) * (stages[stage_end] - stages[stage_end - 2]), 1e-6 * from.cycle));
  }
  for (std::size_t body = 0; body < model.body_count() && model.pair() != nullptr; ++body) {
    const std::size_t side = model.side(body);
    const double depth = wearable_depth(model.problem().bodies[body]);
    const double left = depth - from.depth_lost(side).maxCoeff();
    const bool removes = material.damage(body) && model.problem().damage.removes_material;
    const double removal_rate = removes ? material.damage(body)->removal_rate() : 0;
    limit(left / (std::max(0.0, from.net_wear[side].maxCoeff()) + removal_rate));
    if (removes) {
      // The contact learns of a passing body's loss only after the step.
      limit(std::max(left, (1 - most_followed) * depth) * tolerance / removal_rate);
      limit(material.damage(body)->cycles_to_removal(removal_scale(model, from, tolerance)));
    }
  }

  bounds.longest = std::max(bounds.longest, 1e-14 * from.cycle);
  return bounds;
}

template RemovalScale removal_scale(const Model<2>&, const Snapshot&, double);
template StepBounds step_bounds(const Model<2>&, const MaterialState<2>&, const Stepper<2>&, const Snapshot&,
                                double, double);
template RemovalScale removal_scale(const Model<3>&, const Snapshot&, double);
template StepBounds step_bounds(const Model<3>&, const MaterialState<3>&, const Stepper<3>&, const Snapshot&,
                                double, double);

}  // namespace tribodamage::solver
