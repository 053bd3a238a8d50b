#include "solver/evolution.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "solver/parallel.h"

namespace tribodamage::solver {
namespace {

/// Where Alexander's two-stage, L-stable Runge-Kutta method has its first stage.
constexpr double alexander_fraction = 1 - 1 / std::numbers::sqrt2;
/// The errors in exposure of all steps add up, so each gets this share of the tolerance. Those in wear
/// do not: a point that has worn too much sheds its load.
constexpr double step_share = 0.25;

constexpr double negligible_exposure = 1e10 * least_exposure;

bool wears(const Body& body) {
  return body.material.wear.has_value();
}

std::vector<double> first_state(int states) {
  std::vector<double> probabilities(states, 0);
  probabilities.front() = 1;
  return probabilities;
}

}  // namespace

template <int dim>
Evolution<dim>::Evolution(const Model<dim>& model, double tolerance)
    : model_(model),
      tolerance_(tolerance),
      stage_fraction_(model.motion().wears_through_stage() ? 0.5 : alexander_fraction),
      chain_(model.problem().damage.chain, model.problem().damage.initial_probabilities),
      intact_chain_(chain_.kind(), first_state(chain_.states())),
      wear_lines_{model.motion().wear_line(upper), model.motion().wear_line(lower)},
      changes_(model.context().schedule.varies_over_run() ||
               std::ranges::any_of(model.problem().bodies, wears)),
      exposure_steers_(!model.motion().wears_through_stage() ||
                       std::ranges::none_of(model.problem().bodies, wears)),
      next_step_(model.problem().run.cycles),
      damage_(model.body_count()),
      layers_(model.body_count()),
      stepping_errors_(model.body_count()) {
  const Problem& problem = model.problem();
  extremes_.bodies.resize(model.body_count());
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (problem.bodies[body].material.kinetics) {
      damage_[body].emplace(chain_, model.material(body), problem.damage, wears(problem.bodies[body]));
      stepping_errors_[body].difference.setZero(model.material(body).mesh().node_count());
    }
    if (problem.surface_layer && problem.contact && wears(problem.bodies[body])) {
      layers_[body].emplace(*problem.surface_layer, wear_lines_[model.side(body)].lengths.size());
    }
  }
  const SurfaceValues unworn{Vector::Zero(wear_lines_[upper].lengths.size()),
                             Vector::Zero(wear_lines_[lower].lengths.size())};
  first_ = solve(0, {unworn, 0, unworn}, nullptr);
  expose(first_, true);
  for (const std::size_t side : {upper, lower}) {
    if (const Vector& wear = first_.net_wear[side];
        wear.size() > 0 && wear.maxCoeff() > 0 && !wear_lines_[side].is_even) {
      // The pressure changes when the wear is a fair part of the elastic approach.
      const double approach = std::abs(first_.solved.last().contact.tractions.approach);
      next_step_ =
          std::min(next_step_, std::max(tolerance_ * approach / wear.maxCoeff(), 1e-12 * next_step_));
    }
  }
  commit(first_);
}

template <int dim>
std::optional<BodyDamage<dim>> Evolution<dim>::damage(std::size_t body) const {
  return damage_[body] ? std::optional(damage_[body]->damage()) : std::nullopt;
}

template <int dim>
Vector Evolution<dim>::depth_lost(std::size_t body) const {
  return now_.wear_depth[model_.side(body)].array() + (damage_[body] ? damage_[body]->removed() : 0);
}

template <int dim>
std::optional<std::size_t> Evolution<dim>::worn_through() const {
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if ((depth_lost(body).array() >= 0.999 * model_.problem().bodies[body].shape.full_depth()).any()) {
      return body;
    }
  }
  return std::nullopt;
}

template <int dim>
double Evolution<dim>::next_stop(const Snapshot& from, double cycle) const {
  const Schedule& schedule = model_.context().schedule;
  const mesh::Line& stages = schedule.stages();
  const auto node =
      std::min(std::ranges::upper_bound(stages, from.cycle) - stages.begin(), std::ssize(stages) - 1);
  const auto stage_end = node + node % 2;
  double stop = std::min(cycle, stages[stage_end]);
  if (!exposure_steers_ && schedule.varies_over_run()) {
    const double longest = std::sqrt(tolerance_) * (stages[stage_end] - stages[stage_end - 2]);
    stop = stop - from.cycle > 1.5 * longest && longest > 1e-6 * from.cycle ? from.cycle + longest : stop;
  }
  for (std::size_t body = 0; body < model_.body_count() && model_.pair() != nullptr; ++body) {
    const double left = model_.problem().bodies[body].shape.full_depth() - depth_lost(body).maxCoeff();
    const double rate = std::max(0.0, now_.net_wear[model_.side(body)].maxCoeff()) +
                        (damage_[body] ? damage_[body]->removal_rate() : 0);
    stop = std::min(stop, now_.cycle + left / rate);
  }
  return stop;
}

template <int dim>
Snapshot Evolution<dim>::solve(double cycle, WearStage wear, const SolvedCycle* before) const {
  model_.context().meter.count(&Cost::cycles_solved);
  const SurfaceValues start = wear.depth;
  Snapshot snapshot{.cycle = cycle,
                    .wear_depth = start,
                    .bodies = std::vector<std::optional<BodyCycle>>(model_.body_count())};
  if (model_.pair() != nullptr && before != nullptr) {
    const double when = cycle - (model_.motion().wears_through_stage() ? wear.cycles / 2 : 0);
    snapshot.restoration = restoration_per_cycle(model_.problem(), *model_.pair(), wear_lines_, when,
                                                 wear.expected_depth, *before);
    for (const std::size_t side : {upper, lower}) {
      // It lifts no surface above where it began.
      wear.depth[side] -= (wear.cycles * snapshot.restoration[side])
                              .cwiseMin(start[side].cwiseMax(0) + wear.cycles * before->wear[side]);
    }
  }
  snapshot.solved = model_.motion().solve(cycle, wear, before);
  snapshot.net_wear = snapshot.solved.wear;
  for (const std::size_t side : {upper, lower}) {
    if (wear.cycles > 0) {
      snapshot.wear_depth[side] =
          (start[side] + wear.cycles * (snapshot.solved.wear[side] - snapshot.restoration[side])).cwiseMax(0);
      snapshot.net_wear[side] =
          (snapshot.solved.wear[side] - snapshot.restoration[side]).cwiseMax(-start[side] / wear.cycles);
    }
  }
  return snapshot;
}

template <int dim>
void Evolution<dim>::expose(Snapshot& snapshot, bool every_body) const {
  for_each_index(model_.body_count(), model_.context().threads, [&](std::size_t body) {
    if (!snapshot.bodies[body] &&
        (every_body || damage_[body] || model_.problem().bodies[body].material.yield_strength)) {
      snapshot.bodies[body] = model_.expose(body, snapshot.solved);
    }
  });
}

/// A step across a jump in the load cannot be made accurate, only negligible.
template <int dim>
bool Evolution<dim>::is_negligible(const Snapshot& from, double cycles) const {
  return cycles <= 1e-8 * std::max(from.cycle, 1e-6 * model_.problem().run.cycles);
}

template <int dim>
void Evolution<dim>::expose(Step& step) const {
  expose(step.stage, false);
  expose(step.end, false);
}

template <int dim>
typename Evolution<dim>::Step Evolution<dim>::try_step(const Snapshot& from, double end) const {
  const double cycles = end - from.cycle;
  const double implicit = stage_fraction_ * cycles;
  const SurfaceValues& depth = from.wear_depth;
  Step step;
  step.stage =
      solve(from.cycle + implicit, {depth, implicit, advanced(depth, implicit, from.net_wear)}, &from.solved);
  const SurfaceValues& rate = step.stage.net_wear;
  step.end = solve(end, {advanced(depth, cycles - implicit, rate), implicit, advanced(depth, cycles, rate)},
                   &step.stage.solved);
  step.error = wear_error(from, step);
  if (exposure_steers_ && (step.error <= 1 || is_negligible(from, cycles))) {
    expose(step);
    step.error = std::max(step.error, exposure_error(step));
  }
  return step;
}

/// The difference from a first-order step, as a share of the volume worn so far.
template <int dim>
double Evolution<dim>::wear_error(const Snapshot& from, const Step& step) const {
  double error = 0;
  for (const std::size_t side : {upper, lower}) {
    const Vector& lengths = wear_lines_[side].lengths;
    const Vector worn = step.end.wear_depth[side]
                            .cwiseMax(from.wear_depth[side])
                            .cwiseMax((step.end.cycle - from.cycle) * step.end.solved.wear[side]);
    if (const double volume = worn.dot(lengths); volume > 0) {
      const double change = (step.end.net_wear[side] - step.stage.net_wear[side]).cwiseAbs().dot(lengths);
      // Wear that starts from nothing is a negligible part of the elastic approach at first.
      const double negligible =
          1e-6 * std::abs(step.end.solved.last().contact.tractions.approach) * lengths.minCoeff();
      error = std::max(error, (step.stage.cycle - from.cycle) * change / (volume + negligible));
    }
  }
  // Magnified cycles follow the wear within each stage, and come much closer than this difference.
  return error / (model_.motion().wears_through_stage() ? 4 * tolerance_ : tolerance_);
}

template <int dim>
Vector Evolution<dim>::exposure_difference(std::size_t body, const Step& step) const {
  const Vector& start = body_cycle(now_, body).material.exposure;
  const Vector& stage = body_cycle(step.stage, body).material.exposure;
  const Vector& end = body_cycle(step.end, body).material.exposure;
  return exposure_between(start, stage, step.stage.cycle - now_.cycle) +
         exposure_between(stage, end, step.end.cycle - step.stage.cycle) -
         exposure_between(start, end, step.end.cycle - now_.cycle);
}

/// As a share of the hot spot's exposure after the step.
template <int dim>
double Evolution<dim>::exposure_error(const Step& step) const {
  double error = 0;
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (const auto state = damage(body)) {
      const Vector difference = exposure_difference(body, step);
      const Vector after =
          state->history.last().exposure + difference +
          exposure_between(state->history.last().rate, body_cycle(step.end, body).material.exposure,
                           step.end.cycle - now_.cycle);
      error = std::max(error, state->grid.peaks().greatest(difference.cwiseAbs()) /
                                  (state->grid.peaks().greatest(after) + negligible_exposure));
    }
  }
  return error / (step_share * tolerance_);
}

template <int dim>
std::optional<typename Evolution<dim>::Step> Evolution<dim>::step_toward(const Snapshot& from, double stop) {
  const double steps_to_stop = std::ceil((stop - from.cycle) / next_step_);
  const double cycles = (stop - from.cycle) / steps_to_stop;
  Step step = try_step(from, steps_to_stop > 1 ? from.cycle + cycles : stop);
  const double proposed = cycles * std::clamp(0.85 / std::sqrt(step.error), 0.1, 3.0);
  if (step.error > 1 && !is_negligible(from, step.end.cycle - from.cycle)) {
    next_step_ = proposed;
    model_.context().meter.count(&Cost::rejected_steps);
    return std::nullopt;
  }
  // A step that was cut short by a stop says little about the next one.
  next_step_ = cycles < next_step_ / 3 ? next_step_ : std::max(proposed, cycles / 2);
  return step;
}

template <int dim>
void Evolution<dim>::advance_to(double cycle, const std::function<void()>& after_step) {
  const auto count_step = [&] {
    model_.context().meter.count(&Cost::steps);
    after_step();
  };
  std::optional<Step> accepted;  // and not yet committed
  constexpr int most_attempts = 10000;
  for (int attempt = 0; accepted || (now_.cycle < cycle && !worn_through()); ++attempt) {
    if (attempt == most_attempts) {
      throw NoConvergence(
          fmt::format("the steps have stalled at cycle {:g}, as the contact keeps changing. A larger "
                      "run.tolerance takes longer ones",
                      now_.cycle));
    }
    if (!changes_) {
      Snapshot same = now_;
      same.cycle = next_stop(now_, cycle);
      commit(std::move(same));
      count_step();
    } else if (!accepted) {
      accepted = step_toward(now_, next_stop(now_, cycle));
    } else {
      std::optional<Step> next;
      const double stop = exposure_steers_ ? 0 : next_stop(accepted->end, cycle);
      for_each_index(2, model_.context().threads, [&](std::size_t task) {
        if (stop <= accepted->end.cycle) {
          expose(task == 0 ? accepted->end : accepted->stage, task == 0 && accepted->end.cycle >= cycle);
        } else if (task == 0) {
          next = step_toward(accepted->end, stop);
        } else {
          expose(*accepted);
        }
      });
      commit(*std::exchange(accepted, std::move(next)));
      count_step();
    }
  }
  expose(now_, true);
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    extremes_.note(model_, body, body_cycle(now_, body));
  }
}

template <int dim>
void Evolution<dim>::commit(Step step) {
  const double cycles = step.end.cycle - now_.cycle;
  const auto over_step = [&](const Vector& stage, const Vector& end) {
    return Vector(cycles * ((1 - stage_fraction_) * stage + stage_fraction_ * end));
  };
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (const std::size_t side = model_.side(body); layers_[body]) {
      model_.context().meter.time("chains", [&] {
        layers_[body]->advance(over_step(step.stage.solved.wear[side], step.end.solved.wear[side]),
                               over_step(step.stage.restoration[side], step.end.restoration[side]));
      });
    }
    if (damage_[body] && !stepping_errors_[body].is_final) {
      stepping_errors_[body].difference += exposure_difference(body, step);
    }
  }
  commit(std::move(step.stage));
  commit(std::move(step.end));
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (SteppingError& error = stepping_errors_[body]; damage_[body] && !error.is_final) {
      const PeakFinder<dim>& peaks = model_.material(body).peaks();
      const double exposure = peaks.greatest(damage(body)->history.last().exposure);
      error.share = peaks.greatest(error.difference.cwiseAbs()) / (exposure + negligible_exposure);
      error.is_final = exposure > 2;
    }
  }
}

template <int dim>
void Evolution<dim>::commit(Snapshot snapshot) {
  now_ = std::move(snapshot);
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (const std::size_t side = model_.side(body); damage_[body]) {
      model_.context().meter.time("exposure", [&] {
        damage_[body]->add(now_.cycle, body_cycle(now_, body).material,
                           wear_lines_[side].is_even ? now_.wear_depth[side][0] : 0);
      });
    }
    if (now_.bodies[body]) {
      extremes_.note(model_, body, body_cycle(now_, body));
    }
  }
  if (model_.pair() != nullptr) {
    extremes_.note_contact(model_, now_.solved);
  }
}

template class Evolution<2>;

}  // namespace tribodamage::solver
