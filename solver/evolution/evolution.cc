#include "solver/evolution/evolution.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "solver/evolution/adaptation.h"

namespace tribodamage::solver {
namespace {

/// The errors in exposure of all steps add up, so each gets this share of the tolerance. Those in wear
/// do not: a point that has worn too much sheds its load.
constexpr double step_share = 0.25;

std::vector<double> first_state(int states) {
  std::vector<double> probabilities(states, 0);
  probabilities.front() = 1;
  return probabilities;
}

bool any_given(const std::vector<std::optional<BodyCondition>>& conditions) {
  return std::ranges::any_of(conditions, [](const auto& condition) { return condition.has_value(); });
}

double hottest(const Snapshot& snapshot) {
  double temperature = 0;
  for (const auto& body : snapshot.bodies) {
    temperature = std::max(temperature, body ? body->peak_temperature : 0);
  }
  return temperature;
}

}  // namespace

template <int dim>
Evolution<dim>::Evolution(Model<dim> model, double tolerance, int frames, Archive* stored)
    : model_(std::move(model)),
      tolerance_(tolerance),
      frames_(frames),
      stepper_(model_, tolerance),
      chain_(model_.problem().damage.chain, model_.problem().damage.initial_probabilities),
      intact_chain_(chain_.kind(), first_state(chain_.states())),
      damage_(model_.body_count()),
      layers_(model_.body_count()),
      stepping_errors_(model_.body_count()) {
  const Problem& problem = model_.problem();
  extremes_.bodies.resize(model_.body_count());
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (has_kinetics(problem.bodies[body])) {
      damage_[body].emplace(chain_, model_.material(body), problem.damage,
                            wears(problem.bodies[body]) && follows_wear(problem.bodies[body]));
    }
    if (problem.surface_layer && problem.contact && wears(problem.bodies[body])) {
      layers_[body].emplace(*problem.surface_layer,
                            model_.motion().wear_line(model_.side(body)).lengths.size());
    }
  }
  if (stored != nullptr) {
    serialise(*stored);
    fit_instants();
    return;
  }
  described_ = settle(stepper_.first(model_));
  stepper_.begin_regime(model_, described_, std::min(next_frame_after(0), model_.regime().end()));
  look_ahead(described_);
  expose(model_, described_, true, ahead_.valid() ? 1 : model_.context().threads);
  commit(described_);
}

template <int dim>
std::optional<BodyDamage<dim>> Evolution<dim>::damage(std::size_t body) const {
  return damage_[body] ? std::optional(damage_[body]->damage()) : std::nullopt;
}

template <int dim>
Vector Evolution<dim>::depth_lost(std::size_t body) const {
  return now_.wear_depth[model_.side(body)] + now_.removed[model_.side(body)];
}

template <int dim>
Vector Evolution<dim>::recession(std::size_t body) const {
  const Vector lost = depth_lost(body);
  return model_.passes(body) || !follows_wear(model_.problem().bodies[body]) || lost.isZero(0)
             ? Vector()
             : model_.on_grid(body, lost);
}

template <int dim>
bool Evolution<dim>::is_worn_through(std::size_t body) const {
  return (depth_lost(body).array() >= 0.999 * wearable_depth(model_.problem().bodies[body])).any();
}

template <int dim>
bool Evolution<dim>::has_lost_a_body() const {
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (is_worn_through(body) || (damage_[body] && damage_[body]->is_pitted())) {
      return true;
    }
  }
  return false;
}

template <int dim>
double Evolution<dim>::next_frame_after(double cycle) const {
  const double cycles = model_.problem().run.cycles;
  double at = 0;
  for (int frame = 1; frame <= frames_ && at <= cycle; ++frame) {
    at = cycles * (static_cast<double>(frame) / frames_);
    at = cycles >= frames_ ? std::round(at) : at;
  }
  return at;
}

/// The scale of a line contact's elastic approach is its load over the contact modulus.
template <int dim>
RemovalScale Evolution<dim>::removal_scale() const {
  const Interface& interface = model_.pair()->interface();
  double approach = 0;
  for (const Instant& instant : now_.solved.instants) {
    approach = std::max(approach, instant.contact.tractions.pressure.dot(interface.areas));
  }
  approach *= 1 / model_.pair()->body(upper).material.plane_strain_modulus() +
              1 / model_.pair()->body(lower).material.plane_strain_modulus();
  const double least_width = model_.context().plan.zone().half_width;
  const double half_width = std::max(widest_contact(interface, now_.solved).length / 2, least_width);
  approach = std::max(approach, 1e-4 * least_width);
  return {.step = std::min(tolerance_, 0.02) * approach,
          .spread = half_width / 8,
          .particle = half_width / 8,
          .least_gain = 0.2 * tolerance_};
}

template <int dim>
StepBounds Evolution<dim>::bounds_from(const Snapshot& from) const {
  const Schedule& schedule = model_.regime().schedule;
  const mesh::Line& stages = schedule.stages();
  const auto node =
      std::min(std::ranges::upper_bound(stages, from.cycle) - stages.begin(), std::ssize(stages) - 1);
  const auto stage_end = node + node % 2;
  StepBounds bounds{std::min(next_frame_after(from.cycle), stages[stage_end]),
                    cycles_to_mesh_move(model_, from, tolerance_)};
  const auto limit = [&](double cycles) { bounds.longest = std::min(bounds.longest, cycles); };
  if (stepper_.magnifies() && schedule.varies_over_run()) {
    limit(std::max(std::sqrt(tolerance_) * (stages[stage_end] - stages[stage_end - 2]), 1e-6 * from.cycle));
  }
  for (std::size_t body = 0; body < model_.body_count() && model_.pair() != nullptr; ++body) {
    const std::size_t side = model_.side(body);
    const double depth = wearable_depth(model_.problem().bodies[body]);
    const double left = depth - (from.wear_depth[side] + from.removed[side]).maxCoeff();
    const bool removes = damage_[body] && model_.problem().damage.removes_material;
    const double removal_rate = removes ? damage_[body]->removal_rate() : 0;
    limit(left / (std::max(0.0, from.net_wear[side].maxCoeff()) + removal_rate));
    if (removes) {
      // The contact learns of a passing body's loss only after the step.
      limit(std::max(left, (1 - most_followed) * depth) * tolerance_ / removal_rate);
      limit(damage_[body]->cycles_to_removal(removal_scale()));
    }
  }

  bounds.longest = std::max(bounds.longest, 1e-14 * from.cycle);
  return bounds;
}

template <int dim>
bool Evolution<dim>::changes() const {
  return model_.regime().schedule.varies_over_run() || model_.problem().heat.is_transient ||
         std::ranges::any_of(model_.problem().bodies, wears);
}

template <int dim>
Snapshot Evolution<dim>::settle(Snapshot snapshot) {
  constexpr int most_renewals = 40;
  for (int renewal = 0; renewal < most_renewals; ++renewal) {
    const auto conditions = new_conditions(model_, snapshot, tolerance_);
    if (!any_given(conditions)) {
      return snapshot;
    }
    model_ = model_.changed(model_.regime_index(), conditions);
    snapshot = stepper_.again(model_, snapshot);
  }
  throw NoConvergence(fmt::format(
      "at cycle {:g} the temperature and the properties that depend on it do not settle. A property may jump "
      "with temperature, or the heat may run away",
      snapshot.cycle));
}

template <int dim>
void Evolution<dim>::adapt(double tolerance) {
  const bool regime_ends = now_.cycle >= model_.regime().end() && !has_ended();
  const auto conditions = new_conditions(model_, now_, tolerance);
  if (!regime_ends && !any_given(conditions)) {
    return;
  }
  model_ = model_.changed(model_.regime_index() + (regime_ends ? 1 : 0), conditions);
  Snapshot snapshot = settle(stepper_.again(model_, now_));
  if (regime_ends) {
    stepper_.begin_regime(model_, snapshot, std::min(next_frame_after(now_.cycle), model_.regime().end()));
  }
  expose(model_, snapshot, false, model_.context().threads);
  commit(std::move(snapshot));
}

template <int dim>
void Evolution<dim>::fit_instants() {
  const mesh::Line times = model_.motion().times();
  const auto time_of = [](const Instant& instant) { return instant.when.cycle_time; };
  if (!times.empty() && !has_ended() && !std::ranges::equal(now_.solved.instants, times, {}, time_of)) {
    Snapshot snapshot = stepper_.again(model_, now_);
    expose(model_, snapshot, false, model_.context().threads);
    commit(std::move(snapshot));
  }
}

template <int dim>
void Evolution<dim>::look_ahead(const Snapshot& from) {
  const Problem& problem = model_.problem();
  if (!stepper_.magnifies() || problem.damage.removes_material || from.cycle >= model_.regime().end() ||
      any_given(new_conditions(model_, from, tolerance_))) {
    return;
  }
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (from.wear_depth[model_.side(body)].maxCoeff() >
        most_followed * wearable_depth(problem.bodies[body])) {
      return;
    }
  }
  stepper_behind_ = stepper_;
  const bool is_parallel = model_.context().threads > 1;
  ahead_ = std::async(
      is_parallel ? std::launch::async : std::launch::deferred,
      [this, from, bounds = bounds_from(from)] { return stepper_.take(model_, from, bounds, {}); });
}

template <int dim>
void Evolution<dim>::step() {
  if (!ahead_.valid()) {
    adapt(tolerance_);
  }
  if (!changes()) {
    const StepBounds bounds = bounds_from(now_);
    Snapshot same = now_;
    same.cycle = std::min(bounds.stop, now_.cycle + bounds.longest);
    commit(std::move(same));
    return;
  }
  Step step = ahead_.valid() ? ahead_.get()
                             : stepper_.take(model_, now_, bounds_from(now_),
                                             [&](Step& tried) { return exposure_error(tried); });
  look_ahead(step.end);
  const bool is_frame = step.end.cycle >= next_frame_after(now_.cycle);
  if (stepper_.exposes_stage()) {
    for_each_index(2, model_.context().threads, [&](std::size_t task) {
      expose(model_, task == 0 ? step.end : step.stage, task == 0 && is_frame, 1);
    });
  } else {
    expose(model_, step.end, is_frame, model_.context().threads);
  }
  commit(std::move(step));
}

template <int dim>
void Evolution<dim>::remove_failed() {
  bool shape_changed = false;
  for (std::size_t body = 0; body < model_.body_count() && model_.problem().damage.removes_material; ++body) {
    if (auto& damage = damage_[body]) {
      model_.context().meter.time("cracks", [&] { return damage->remove_failed(removal_scale()); });
      const Vector removed = model_.on_wear_line(body, damage->removed());
      Vector& known = now_.removed[model_.side(body)];
      // A passing block stays flat.
      const bool stays_flat = model_.passes(body) && model_.problem().bodies[body].shape.curvature() == 0;
      shape_changed = shape_changed || (!stays_flat && removed != known);
      known = removed;
    }
  }
  if (shape_changed && !has_lost_a_body()) {
    Snapshot snapshot = stepper_.again(model_, now_);
    expose(model_, snapshot, false, model_.context().threads);
    commit(std::move(snapshot));
  }
}

template <int dim>
void Evolution<dim>::advance(const std::function<void()>& after_step) {
  const double frame = coming_frame_.value_or(next_frame_after(now_.cycle));
  coming_frame_ = frame;
  constexpr int most_steps = 10000;
  for (int steps = 0; now_.cycle < frame && !has_ended(); ++steps) {
    if (steps == most_steps) {
      throw NoConvergence(
          fmt::format("the steps have stalled at cycle {:g}, as the contact keeps changing. A larger "
                      "run.tolerance takes longer ones",
                      now_.cycle));
    }
    step();
    remove_failed();
    model_.context().meter.count(&Cost::steps);
    after_step();
  }
  coming_frame_.reset();
  if (has_ended() && !has_lost_a_body() && model_.problem().heat.enabled) {
    adapt(tolerance_ / 4);  // the last temperatures are reported, and go as the thickness that is left
  }
  expose(model_, now_, true, model_.context().threads);
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    extremes_.note(model_, body, body_cycle(now_, body));
  }
}

/// As a share of the hot spot's exposure after the step.
template <int dim>
double Evolution<dim>::exposure_error(Step& step) const {
  for_each_index(2, model_.context().threads,
                 [&](std::size_t task) { expose(model_, task == 0 ? step.end : step.stage, false, 1); });
  double error = 0;
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (!damage_[body]) {
      continue;
    }
    const PeakFinder<dim>& peaks = model_.material(body).peaks();
    const ExposureHistory::Record& last = damage_[body]->present().last();
    const Vector& rate = body_cycle(step.end, body).material.exposure;
    const Vector difference = gain_by_middle(
        {now_.cycle, body_cycle(now_, body).material.exposure},
        {step.stage.cycle, body_cycle(step.stage, body).material.exposure}, {step.end.cycle, rate});
    const double after = peaks.greatest(last.exposure + difference +
                                        exposure_between(last.rate, rate, step.end.cycle - now_.cycle));
    // A flash temperature builds up at once. It need not be followed if the damage goes on while the bodies
    // warm.
    const double warming_cycles = 0.1 * stepper_.warming_time() / model_.problem().motion.period;
    const double to_come =
        peaks.greatest(rate) > peaks.greatest(last.rate) ? warming_cycles * peaks.greatest(rate) : 0;
    error = std::max(error, peaks.greatest(difference.cwiseAbs()) /
                                (after + std::min(to_come, 0.1) + negligible_exposure));
  }
  return error / (step_share * tolerance_);
}

template <int dim>
void Evolution<dim>::commit(Step step) {
  const double cycles = step.end.cycle - now_.cycle;
  const double fraction = stepper_.stage_fraction();
  const auto over_step = [&](const Vector& stage, const Vector& end) {
    return Vector(cycles * ((1 - fraction) * stage + fraction * end));
  };
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (const std::size_t side = model_.side(body); layers_[body]) {
      model_.context().meter.time("chains", [&] {
        layers_[body]->advance({step.end.cycle,
                                over_step(step.stage.solved.wear[side], step.end.solved.wear[side]),
                                over_step(step.stage.restoration[side], step.end.restoration[side])});
      });
    }
  }
  if (stepper_.exposes_stage()) {
    commit(std::move(step.stage));
  }
  commit(std::move(step.end));
}

template <int dim>
void Evolution<dim>::commit(Snapshot snapshot) {
  now_ = std::move(snapshot);
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (damage_[body]) {
      model_.context().meter.time("exposure", [&] {
        damage_[body]->add(now_.cycle, body_cycle(now_, body).material,
                           model_.on_grid(body, now_.wear_depth[model_.side(body)]));
        stepping_errors_[body].add({now_.cycle, body_cycle(now_, body).material.exposure},
                                   damage_[body]->damage());
      });
    }
    if (now_.bodies[body]) {
      extremes_.note(model_, body, body_cycle(now_, body));
    }
  }
  if (model_.pair() != nullptr) {
    extremes_.note_contact(model_, now_.solved, advanced(now_.wear_depth, 1, now_.removed));
  }
  if (model_.problem().heat.is_transient && hottest(now_) >= hottest(described_) - 1e-6) {
    described_ = now_;
  }
}

template class Evolution<2>;
template class Evolution<3>;

}  // namespace tribodamage::solver
