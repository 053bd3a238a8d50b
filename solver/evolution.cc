#include "solver/evolution.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "solver/parallel.h"

namespace tribodamage::solver {
namespace {

/// Where Alexander's two-stage, L-stable Runge-Kutta method has its first stage.
constexpr double stage_fraction = 1 - 1 / std::numbers::sqrt2;
/// The errors in exposure of all steps add up, so each gets this share of the tolerance. Those in wear
/// do not: a point that has worn too much sheds its load.
constexpr double step_share = 0.25;

SurfaceValues advanced(const SurfaceValues& depth, double cycles, const SurfaceValues& rate) {
  return {depth[upper] + cycles * rate[upper], depth[lower] + cycles * rate[lower]};
}

std::vector<double> first_state(int states) {
  std::vector<double> probabilities(states, 0);
  probabilities.front() = 1;
  return probabilities;
}

}  // namespace

const BodyCycle& body_cycle(const Snapshot& snapshot, std::size_t body) {
  const auto& cycle = snapshot.bodies[body];
  if (!cycle) {
    throw std::logic_error("a body was not worked out for this cycle");
  }
  return *cycle;
}

Extent widest_contact(const Interface& interface, const SolvedCycle& cycle) {
  Extent widest;
  for (const Instant& instant : cycle.instants) {
    widest = std::ranges::max(widest, contact_extent(interface.x, instant.contact.tractions.pressure), {},
                              &Extent::length);
  }
  return widest;
}

template <int dim>
Evolution<dim>::Evolution(const Model<dim>& model, double tolerance)
    : model_(model),
      tolerance_(tolerance),
      chain_(model.problem().damage.chain, model.problem().damage.initial_probabilities),
      intact_chain_(chain_.kind(), first_state(chain_.states())),
      wear_lines_{model.motion().wear_line(upper), model.motion().wear_line(lower)},
      next_step_(model.problem().run.cycles),
      histories_(model.body_count()),
      extremes_(model.body_count()) {
  const SurfaceValues unworn{Vector::Zero(wear_lines_[upper].lengths.size()),
                             Vector::Zero(wear_lines_[lower].lengths.size())};
  first_ = solve(0, {unworn, 0, unworn}, nullptr);
  expose(first_, true);
  changes_ = model.context().schedule.varies_over_run() ||
             std::ranges::any_of(model.problem().bodies,
                                 [](const Body& body) { return body.material.wear.has_value(); });
  if (const SurfaceValues& wear = first_.solved.wear; wear[upper].size() > 0 && wear[upper].maxCoeff() > 0) {
    // The pressure changes when the wear is a fair part of the elastic approach.
    const double approach = std::abs(first_.solved.last().contact.tractions.approach);
    next_step_ = std::min(next_step_, tolerance_ * approach / wear[upper].maxCoeff());
  }
  commit(first_);
}

template <int dim>
std::optional<BodyDamage<dim>> Evolution<dim>::damage(std::size_t body) const {
  if (!model_.problem().bodies[body].material.kinetics) {
    return std::nullopt;
  }
  return BodyDamage<dim>{chain_, model_.material(body), histories_[body]};
}

template <int dim>
Snapshot Evolution<dim>::solve(double cycle, const WearStage& wear, const Instant* before) const {
  model_.context().meter.count(&Cost::cycles_solved);
  Snapshot snapshot{.cycle = cycle, .solved = model_.motion().solve(cycle, wear, before)};
  snapshot.wear_depth = advanced(wear.depth, wear.cycles, snapshot.solved.wear);
  snapshot.bodies.resize(model_.body_count());
  return snapshot;
}

template <int dim>
void Evolution<dim>::expose(Snapshot& snapshot, bool every_body) const {
  for_each_index(model_.body_count(), model_.context().threads, [&](std::size_t body) {
    if (!snapshot.bodies[body] && (every_body || damage(body))) {
      snapshot.bodies[body] = model_.expose(body, snapshot.solved);
    }
  });
}

template <int dim>
typename Evolution<dim>::Step Evolution<dim>::try_step(double end) const {
  const double cycles = end - now_.cycle;
  const double implicit = stage_fraction * cycles;
  const SurfaceValues& depth = now_.wear_depth;
  Step step;
  step.stage = solve(now_.cycle + implicit, {depth, implicit, advanced(depth, implicit, now_.solved.wear)},
                     &now_.solved.last());
  const SurfaceValues& rate = step.stage.solved.wear;
  step.end = solve(end, {advanced(depth, cycles - implicit, rate), implicit, advanced(depth, cycles, rate)},
                   &step.stage.solved.last());
  step.error = wear_error(step);
  if (step.error <= 1) {
    expose(step.stage, false);
    expose(step.end, false);
    step.error = std::max(step.error, exposure_error(step));
  }
  return step;
}

/// The difference from a first-order step, as a share of the volume worn so far.
template <int dim>
double Evolution<dim>::wear_error(const Step& step) const {
  double error = 0;
  for (const std::size_t side : {upper, lower}) {
    const Vector& lengths = wear_lines_[side].lengths;
    if (const double volume = step.end.wear_depth[side].dot(lengths); volume > 0) {
      const double change =
          (step.end.solved.wear[side] - step.stage.solved.wear[side]).cwiseAbs().dot(lengths);
      // Wear that starts from nothing is a negligible part of the elastic approach at first.
      const double negligible =
          1e-6 * std::abs(step.end.solved.last().contact.tractions.approach) * lengths.minCoeff();
      error = std::max(error, (step.stage.cycle - now_.cycle) * change / (volume + negligible));
    }
  }
  return error / tolerance_;
}

/// What leaving out the stage would change, as a share of the hot spot's exposure.
template <int dim>
double Evolution<dim>::exposure_error(const Step& step) const {
  double error = 0;
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (!damage(body)) {
      continue;
    }
    const ExposureHistory::Record& start = histories_[body].last();
    const Vector& stage = body_cycle(step.stage, body).material.exposure;
    const Vector& end = body_cycle(step.end, body).material.exposure;
    const Vector gained = exposure_between(start.rate, stage, step.stage.cycle - start.cycle) +
                          exposure_between(stage, end, step.end.cycle - step.stage.cycle);
    const Vector difference = gained - exposure_between(start.rate, end, step.end.cycle - start.cycle);
    const PeakFinder<dim>& peaks = model_.material(body).peaks();
    error = std::max(error, peaks.greatest(difference.cwiseAbs()) /
                                (peaks.greatest(start.exposure + gained) + 1e10 * least_exposure));
  }
  return error / (step_share * tolerance_);
}

template <int dim>
void Evolution<dim>::advance_to(double cycle, const std::function<void()>& after_step) {
  Meter& meter = model_.context().meter;
  const mesh::Line& stages = model_.context().schedule.stages();
  constexpr int most_attempts = 5000;
  for (int attempt = 0; now_.cycle < cycle; ++attempt) {
    if (attempt == most_attempts) {
      throw NoConvergence(
          fmt::format("{} steps reached only cycle {:g}, as the contact keeps changing. A larger "
                      "run.tolerance takes longer steps",
                      most_attempts, now_.cycle));
    }
    if (!changes_) {
      Snapshot same = now_;
      same.cycle = cycle;
      commit(std::move(same));
    } else {
      const auto next_node = std::ranges::upper_bound(stages, now_.cycle) - stages.begin();
      const double stop = std::min(cycle, stages[next_node + next_node % 2]);
      const double steps_to_stop = std::ceil((stop - now_.cycle) / next_step_);
      const double cycles = (stop - now_.cycle) / steps_to_stop;
      Step step = try_step(steps_to_stop > 1 ? now_.cycle + cycles : stop);
      // A step across a jump in the load cannot be made accurate, only negligible.
      const bool accepted = step.error <= 1 || cycles < 1e-8 * std::max(now_.cycle, 1e-6 * stages.back());
      const double proposed = cycles * std::clamp(0.85 / std::sqrt(step.error), 0.1, 3.0);
      if (!accepted) {
        next_step_ = proposed;
        meter.count(&Cost::rejected_steps);
        continue;
      }
      // A step that was cut short by a stop says little about the next one.
      next_step_ = cycles < next_step_ / 3 ? next_step_ : std::max(proposed, cycles / 2);
      commit(std::move(step.stage));
      commit(std::move(step.end));
    }
    meter.count(&Cost::steps);
    after_step();
  }
  expose(now_, true);
  note_extremes();
}

template <int dim>
void Evolution<dim>::commit(Snapshot snapshot) {
  now_ = std::move(snapshot);
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (damage(body)) {
      histories_[body].add(now_.cycle, body_cycle(now_, body).material);
    }
  }
  always_settled_ = always_settled_ && now_.solved.settled;
  note_extremes();
  if (model_.pair() != nullptr) {
    check_contact();
  }
}

template <int dim>
void Evolution<dim>::note_extremes() {
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (const auto& cycle = now_.bodies[body]) {
      Extremes& worst = extremes_[body];
      const Vector& stress = cycle->material.peak_stress;
      worst.von_mises = std::max(worst.von_mises, model_.meshed(body).peaks.greatest(cycle->peak_von_mises));
      worst.driving_stress =
          worst.driving_stress.size() == 0 ? stress : Vector(worst.driving_stress.cwiseMax(stress));
    }
  }
}

template <int dim>
void Evolution<dim>::check_contact() {
  const Interface& interface = model_.pair()->interface();
  const Extent extent = widest_contact(interface, now_.solved);
  if (extent.points > 0) {
    farthest_contact_ = std::max(farthest_contact_, extent.reach());
    fewest_contact_points_ = std::min(fewest_contact_points_, extent.points);
  }
  const bool at_end =
      extent.points > 0 && (extent.begin <= interface.x.front() || extent.end >= interface.x.back());
  const mesh::Shape& track = model_.pair()->body(lower).shape;
  const bool off_track =
      passing_speed(model_.problem(), lower) > 0 && extent.reach() >= track.half_length() * (1 - 1e-9);
  if (at_end && (off_track || !model_.context().plan.ends_at_body_edge())) {
    throw ContactLeftMesh(
        fmt::format("at cycle {:g} the contact has spread {:.3g} m from the origin, as far as these "
                    "bodies can carry it. Run fewer cycles, lower the load or enlarge the bodies",
                    now_.cycle, extent.reach()));
  }
  for (const std::size_t side : {upper, lower}) {
    const Body& body = model_.pair()->body(side);
    if (now_.wear_depth[side].maxCoeff() >= body.shape.full_depth()) {
      throw NoConvergence(
          fmt::format("body \"{}\" has worn through by cycle {:g}. Run fewer cycles", body.name, now_.cycle));
    }
  }
}

template class Evolution<2>;

}  // namespace tribodamage::solver
