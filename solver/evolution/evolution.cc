#include "solver/evolution/evolution.h"

#include <algorithm>

#include <fmt/format.h>

#include "solver/cycle/members.h"
#include "solver/evolution/adaptation.h"
#include "solver/evolution/step_bounds.h"
#include "solver/parallel/tasks.h"

namespace tribodamage::solver {
namespace {

/// The errors in exposure of all steps add up, so each gets this share of the tolerance. Those in wear
/// do not: a point that has worn too much sheds its load.
constexpr double step_share = 0.25;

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
      frames_(model_.problem().run.cycles, frames),
      stepper_(model_, tolerance),
      material_(model_) {
  extremes_.bodies.resize(model_.body_count());
  if (stored != nullptr) {
    serialise(*stored);
    fit_instants();
    return;
  }
  described_ = settle(model_, stepper_, stepper_.first(model_), tolerance_);
  stepper_.begin_regime(model_, described_, next_stop());
  look_ahead(described_);
  expose(model_, now_, described_, true, ahead_.is_under_way() ? 1 : model_.context().threads);
  commit(described_);
}

template <int dim>
void Evolution<dim>::serialise(Archive& archive) {
  model_.serialise(archive);
  archive("stepper", ahead_.committed(stepper_))("frames", frames_);
  serialise_snapshot(archive, "described", model_, described_);
  serialise_snapshot(archive, "now", model_, now_);
  archive.within("periodic", [&] { serialise_periodic(archive, model_, now_.solved); });
  archive.within("extremes", [&] { extremes_.serialise(archive, model_); });
  material_.serialise(archive, model_);
}

template <int dim>
std::optional<BodyDamage<dim>> Evolution<dim>::damage(std::size_t body) const {
  const auto& state = material_.damage(body);
  return state ? std::optional(state->damage()) : std::nullopt;
}

template <int dim>
mesh::Recession Evolution<dim>::recession(std::size_t body) const {
  const Vector lost = depth_lost(body);
  return model_.passes(body) || lost.isZero(0) ? Vector() : model_.on_grid(body, lost);
}

template <int dim>
bool Evolution<dim>::is_worn_through(std::size_t body) const {
  return (depth_lost(body).array() >= 0.999 * wearable_depth(model_.problem().bodies[body])).any();
}

template <int dim>
bool Evolution<dim>::has_lost_a_body() const {
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (is_worn_through(body) || (material_.damage(body) && material_.damage(body)->is_pitted())) {
      return true;
    }
  }
  return false;
}

template <int dim>
StepBounds Evolution<dim>::bounds_from(const Snapshot& from) const {
  return step_bounds(model_, material_, stepper_, from, frames_.next_after(from.cycle), tolerance_);
}

template <int dim>
bool Evolution<dim>::changes() const {
  return model_.regime().schedule.varies_over_run() || model_.problem().heat.is_transient ||
         model_.has_law_state() || std::ranges::any_of(model_.problem().bodies, wears);
}

template <int dim>
double Evolution<dim>::next_stop() const {
  return std::min(frames_.next_after(now_.cycle), model_.regime().end());
}

template <int dim>
void Evolution<dim>::adapt(double tolerance) {
  const bool regime_ends = now_.cycle >= model_.regime().end() && !has_ended();
  if (!regime_ends && fits(model_, now_, tolerance)) {
    return;
  }
  Snapshot snapshot = refit(model_, model_.regime_index() + (regime_ends ? 1 : 0), stepper_, now_, tolerance);
  snapshot = settle(model_, stepper_, std::move(snapshot), tolerance_);
  if (regime_ends) {
    stepper_.begin_regime(model_, snapshot, next_stop());
  }
  replace_now(std::move(snapshot));
}

template <int dim>
void Evolution<dim>::fit_instants() {
  const mesh::Line times = model_.motion().times();
  const auto time_of = [](const Instant& instant) { return instant.when.cycle_time; };
  if (!times.empty() && !has_ended() && !std::ranges::equal(now_.solved.instants, times, {}, time_of)) {
    replace_now(stepper_.again(model_, now_));
  }
}

template <int dim>
void Evolution<dim>::look_ahead(const Snapshot& from) {
  const Problem& problem = model_.problem();
  if (!stepper_.magnifies() || problem.damage.removes_material || model_.has_law_state() ||
      from.cycle >= model_.regime().end() || !fits(model_, from, tolerance_)) {
    return;
  }
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    if (from.wear_depth[model_.side(body)].maxCoeff() >
        most_followed * wearable_depth(problem.bodies[body])) {
      return;
    }
  }
  ahead_.start(model_, stepper_, from, bounds_from(from));
}

template <int dim>
void Evolution<dim>::step() {
  if (!ahead_.is_under_way()) {
    adapt(tolerance_);
  }
  if (!changes()) {
    const StepBounds bounds = bounds_from(now_);
    Snapshot same = now_;
    same.cycle = std::min(bounds.stop, now_.cycle + bounds.longest);
    commit(std::move(same));
    return;
  }
  Step step = ahead_.is_under_way() ? ahead_.take()
                                    : stepper_.take(model_, now_, bounds_from(now_),
                                                    [&](Step& tried) { return material_error(tried); });
  look_ahead(step.end);
  expose_step(step, step.end.cycle >= frames_.next_after(now_.cycle));
  commit(std::move(step));
}

template <int dim>
void Evolution<dim>::expose_step(Step& step, bool is_frame) const {
  if (!stepper_.exposes_stage()) {
    expose(model_, now_, step.end, is_frame, model_.context().threads);
    return;
  }
  for_each_index(2, model_.context().threads, [&](std::size_t task) {
    expose(model_, now_, task == 0 ? step.end : step.stage, task == 0 && is_frame, 1);
  });
}

template <int dim>
double Evolution<dim>::material_error(Step& step) const {
  if (stepper_.magnifies() && !model_.has_law_state()) {
    return 0;
  }
  expose_step(step, false);
  double error =
      stepper_.magnifies() ? 0 : material_.exposure_error(model_, now_, step, stepper_.warming_time());
  for (const std::optional<BodyCycle>& body : step.end.bodies) {
    error = std::max(error, body ? body->state.error : 0);
  }
  return error / (step_share * tolerance_);
}

template <int dim>
void Evolution<dim>::remove_failed() {
  if (model_.problem().damage.removes_material && model_.pair() != nullptr &&
      material_.remove_failed(model_, removal_scale(model_, now_, tolerance_), now_.removed) &&
      !has_lost_a_body()) {
    replace_now(stepper_.again(model_, now_));
  }
}

template <int dim>
void Evolution<dim>::advance(const std::function<void()>& after_step) {
  const double frame = frames_.head_for_next(now_.cycle);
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
  frames_.arrive();
  if (has_ended() && !has_lost_a_body() && model_.problem().heat.enabled) {
    adapt(tolerance_ / 4);  // the last temperatures are reported, and go as the thickness that is left
  }
  expose(model_, now_, now_, true, model_.context().threads);
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    extremes_.note(model_, body, body_cycle(now_, body));
  }
}

template <int dim>
void Evolution<dim>::commit(Step step) {
  material_.wear_layers(model_, step, step.end.cycle - now_.cycle, stepper_.stage_fraction());
  if (stepper_.exposes_stage()) {
    commit(std::move(step.stage));
  }
  commit(std::move(step.end));
}

template <int dim>
void Evolution<dim>::replace_now(Snapshot snapshot) {
  expose(model_, now_, snapshot, false, model_.context().threads);
  commit(std::move(snapshot));
}

template <int dim>
void Evolution<dim>::commit(Snapshot snapshot) {
  now_ = std::move(snapshot);
  material_.add_exposure(model_, now_);
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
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
