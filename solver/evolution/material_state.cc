#include "solver/evolution/material_state.h"

#include <algorithm>

#include "solver/base/archive.h"

namespace tribodamage::solver {
namespace {

std::vector<double> first_state(int states) {
  std::vector<double> probabilities(states, 0);
  probabilities.front() = 1;
  return probabilities;
}

}  // namespace

template <int dim>
MaterialState<dim>::MaterialState(const Model<dim>& model)
    : chain_(model.problem().damage.chain, model.problem().damage.initial_probabilities),
      intact_chain_(chain_.kind(), first_state(chain_.states())),
      damage_(model.body_count()),
      layers_(model.body_count()),
      stepping_errors_(model.body_count()) {
  const Problem& problem = model.problem();
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (has_kinetics(problem.bodies[body])) {
      damage_[body].emplace(chain_, model.material(body), problem.damage, wears(problem.bodies[body]));
    }
    if (problem.surface_layer && problem.contact && wears(problem.bodies[body])) {
      layers_[body].emplace(*problem.surface_layer,
                            model.motion().wear_line(model.side(body)).lengths.size());
    }
  }
}

template <int dim>
double MaterialState<dim>::exposure_error(const Model<dim>& model, const Snapshot& from, const Step& step,
                                          double warming_time) const {
  double error = 0;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (!damage_[body]) {
      continue;
    }
    const PeakFinder<dim>& peaks = model.material(body).peaks();
    const ExposureHistory::Record& last = damage_[body]->present().last();
    const Vector& rate = body_cycle(step.end, body).material.exposure;
    const Vector difference = gain_by_middle(
        {from.cycle, body_cycle(from, body).material.exposure},
        {step.stage.cycle, body_cycle(step.stage, body).material.exposure}, {step.end.cycle, rate});
    const double after = peaks.greatest(last.exposure + difference +
                                        exposure_between(last.rate, rate, step.end.cycle - from.cycle));
    // A flash temperature builds up at once. It need not be followed if the damage goes on while the bodies
    // warm.
    const double warming_cycles = 0.1 * warming_time / model.problem().motion.period;
    const double to_come =
        peaks.greatest(rate) > peaks.greatest(last.rate) ? warming_cycles * peaks.greatest(rate) : 0;
    error = std::max(error, peaks.greatest(difference.cwiseAbs()) /
                                (after + std::min(to_come, 0.1) + negligible_exposure));
  }
  return error;
}

template <int dim>
void MaterialState<dim>::add_exposure(const Model<dim>& model, const Snapshot& snapshot) {
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (auto& damage = damage_[body]) {
      model.context().meter.time("exposure", [&] {
        const CycleExposure& per_cycle = body_cycle(snapshot, body).material;
        damage->add(snapshot.cycle, per_cycle, model.on_grid(body, snapshot.wear_depth[model.side(body)]));
        stepping_errors_[body].add({snapshot.cycle, per_cycle.exposure}, damage->damage());
      });
    }
  }
}

template <int dim>
void MaterialState<dim>::wear_layers(const Model<dim>& model, const Step& step, double cycles,
                                     double stage_fraction) {
  const auto over_step = [&](const Vector& stage, const Vector& end) {
    return Vector(cycles * ((1 - stage_fraction) * stage + stage_fraction * end));
  };
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (const std::size_t side = model.side(body); layers_[body]) {
      model.context().meter.time("chains", [&] {
        layers_[body]->advance({step.end.cycle,
                                over_step(step.stage.solved.wear[side], step.end.solved.wear[side]),
                                over_step(step.stage.restoration[side], step.end.restoration[side])});
      });
    }
  }
}

template <int dim>
bool MaterialState<dim>::remove_failed(const Model<dim>& model, const RemovalScale& scale,
                                       SurfaceValues& removed) {
  bool shape_changed = false;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (auto& damage = damage_[body]) {
      model.context().meter.time("cracks", [&] { return damage->remove_failed(scale); });
      const Vector depths = model.on_wear_line(body, damage->removed());
      Vector& known = removed[model.side(body)];
      // A passing block stays flat.
      const bool stays_flat = model.passes(body) && model.problem().bodies[body].shape.curvature() == 0;
      shape_changed = shape_changed || (!stays_flat && depths != known);
      known = depths;
    }
  }
  return shape_changed;
}

template <int dim>
void MaterialState<dim>::serialise(Archive& archive, const Model<dim>& model) {
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const auto resize = [&](bool to_whole) {
      stepping_errors_[body].resize(model.material(body).partition().nodes, to_whole);
      if (auto& damage = damage_[body]) {
        damage->resize(to_whole);
      }
    };
    archive.as_whole(resize, [&] {
      archive("damage", damage_[body])("layer", layers_[body])("stepping_error", stepping_errors_[body]);
    });
  }
}

template class MaterialState<2>;
template class MaterialState<3>;

}  // namespace tribodamage::solver
