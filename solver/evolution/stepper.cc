#include "solver/evolution/stepper.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "solver/evolution/adaptation.h"
#include "solver/wear/wear_state.h"

namespace tribodamage::solver {
namespace {

/// Where Alexander's two-stage, L-stable Runge-Kutta method has its first stage.
constexpr double alexander_fraction = 1 - 1 / std::numbers::sqrt2;

double greatest_rise(const std::array<Vector, 2>& heat) {
  return std::max(heat[upper].lpNorm<Eigen::Infinity>(), heat[lower].lpNorm<Eigen::Infinity>());
}

bool wear_follows_depth(const Body& body) {
  return body.wearing_layers > 1 || std::ranges::any_of(wear_laws(body), [](const materials::Wear* law) {
           return law->coefficient.depends_on(materials::Variable::wear_depth);
         });
}

/// `from`, and `times` its change to `to`.
std::array<Vector, 2> extrapolated(const std::array<Vector, 2>& from, const std::array<Vector, 2>& to,
                                   double times) {
  return {from[upper] + times * (to[upper] - from[upper]), from[lower] + times * (to[lower] - from[lower])};
}

}  // namespace

template <int dim>
Stepper<dim>::Stepper(const Model<dim>& model, double tolerance)
    : tolerance_(tolerance),
      magnifies_(model.motion().wears_through_stage() && std::ranges::any_of(model.problem().bodies, wears)),
      is_transient_(model.problem().heat.is_transient),
      stage_fraction_(magnifies_ ? 0.5 : alexander_fraction),
      next_step_(model.problem().run.cycles) {
  if (!is_transient_) {
    return;
  }
  const Regime& last = model.context().regimes.back();
  warming_time_ = moment(last.end(), last.problem.motion).time;
  instant_ = 1e-5 * warming_time_;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const Body& given = model.problem().bodies[body];
    const double slowness = given.material.heat_capacity() / given.material.conductivity;
    const double size = std::min(given.shape.full_depth(), given.shape.half_length());
    warming_time_ = std::min(warming_time_, slowness * size * size);
    const mesh::Mesh<dim>& mesh = model.meshed(body).mesh;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      instant_ = std::min(instant_, slowness * mesh.edges(cell).colwise().squaredNorm().minCoeff() / 4);
    }
  }
}

template <int dim>
HeatStage Stepper<dim>::heat_stage(const std::array<Vector, 2>& start, double seconds) const {
  return is_transient_ ? HeatStage{start, seconds} : HeatStage();
}

template <int dim>
Snapshot Stepper<dim>::solve(const Model<dim>& model, const Snapshot& from, double cycle, WearStage wear,
                             const HeatStage& heat, const SolvedCycle* before) const {
  model.context().meter.count(&Cost::cycles_solved);
  const SurfaceValues start = wear.depth;
  Snapshot snapshot{.cycle = cycle,
                    .wear_depth = start,
                    .removed = from.removed,
                    .restoration = from.restoration,
                    .bodies = std::vector<std::optional<BodyCycle>>(model.body_count())};
  if (model.pair() != nullptr && wear.cycles > 0) {
    const std::array lines{model.motion().wear_line(upper), model.motion().wear_line(lower)};
    snapshot.restoration =
        restoration_per_cycle(model.problem(), *model.pair(), lines,
                              cycle - (magnifies_ ? wear.cycles / 2 : 0), wear.expected_depth, *before);
    for (const std::size_t side : {upper, lower}) {
      // It lifts no surface above where it began.
      wear.depth[side] -= (wear.cycles * snapshot.restoration[side])
                              .cwiseMin(start[side].cwiseMax(0) + wear.cycles * before->wear[side]);
    }
  }
  wear.depth = advanced(wear.depth, 1, from.removed);
  wear.expected_depth = advanced(wear.expected_depth, 1, from.removed);
  snapshot.solved = model.solver().solve(cycle, wear, heat, before);
  for (const std::size_t side : {upper, lower}) {
    const Vector net = snapshot.solved.wear[side] - snapshot.restoration[side];
    if (wear.cycles > 0) {
      snapshot.wear_depth[side] = (start[side] + wear.cycles * net).cwiseMax(0);
      snapshot.net_wear[side] = net.cwiseMax(-start[side] / wear.cycles);
    } else {
      snapshot.net_wear[side] = (start[side].array() > 0).select(net, net.cwiseMax(0));
    }
    snapshot.heat[side] = is_transient_ ? snapshot.solved.temperature_rise[side].mean : Vector();
  }
  return snapshot;
}

template <int dim>
Snapshot Stepper<dim>::first(const Model<dim>& model) const {
  Snapshot start;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const std::size_t side = model.side(body);
    start.wear_depth[side].setZero(model.motion().wear_line(side).lengths.size());
    start.heat[side].setZero(is_transient_ ? model.meshed(body).mesh.node_count() + 1 : 0);
  }
  start.removed = start.restoration = start.wear_depth;
  return again(model, start);
}

template <int dim>
Snapshot Stepper<dim>::again(const Model<dim>& model, const Snapshot& from) const {
  Snapshot snapshot =
      solve(model, from, from.cycle, {from.wear_depth, 0, from.wear_depth}, heat_stage(from.heat, instant_),
            from.solved.instants.empty() ? nullptr : &from.solved);
  snapshot.heat = from.heat;
  return snapshot;
}

template <int dim>
void Stepper<dim>::begin_regime(const Model<dim>& model, const Snapshot& from, double stop) {
  next_step_ = model.problem().run.cycles;
  for (const std::size_t side : {upper, lower}) {
    if (const Vector& wear = from.net_wear[side];
        wear.size() > 0 && wear.maxCoeff() > 0 && (dim == 3 || !model.motion().wear_line(side).is_even)) {
      // The pressure changes when the wear is a fair part of the elastic approach.
      const double approach = std::abs(from.solved.last().contact.tractions.approach);
      next_step_ =
          std::min(next_step_, std::max(tolerance_ * approach / wear.maxCoeff(), 1e-12 * next_step_));
    }
  }
  if (is_transient_) {
    // Early errors fade, so they count against the temperatures to come.
    const double period = model.problem().motion.period;
    const double cycles = stage_fraction_ * (stop - from.cycle);
    const Snapshot later = solve(model, from, from.cycle + cycles, {from.wear_depth, 0, from.wear_depth},
                                 heat_stage(from.heat, cycles * period), &from.solved);
    greatest_rise_ = std::max(greatest_rise_, greatest_rise(later.heat));
    next_step_ = std::min({next_step_, (stop - from.cycle) / 16, 0.02 * warming_time_ / period});
  }
}

/// A step across a jump in the load cannot be made accurate, only negligible.
template <int dim>
bool Stepper<dim>::is_negligible(const Model<dim>& model, const Snapshot& from, double cycles) const {
  if (is_transient_) {
    return cycles <= std::max(1e-12 * from.cycle, 16 * instant_ / model.problem().motion.period);
  }
  return cycles <= 1e-8 * std::max(from.cycle, 1e-6 * model.problem().run.cycles);
}

template <int dim>
Step Stepper<dim>::try_step(const Model<dim>& model, const Snapshot& from, double end, double cycles) const {
  const double implicit = stage_fraction_ * cycles;
  const double seconds = implicit * model.problem().motion.period;
  const SurfaceValues& depth = from.wear_depth;
  Step step;
  step.stage = solve(model, from, from.cycle + implicit,
                     {depth, implicit, advanced(depth, implicit, from.net_wear), exposes_stage()},
                     heat_stage(from.heat, seconds), &from.solved);
  const SurfaceValues& rate = step.stage.net_wear;
  step.end = solve(model, from, end,
                   {advanced(depth, cycles - implicit, rate), implicit, advanced(depth, cycles, rate)},
                   heat_stage(extrapolated(from.heat, step.stage.heat, 1 / stage_fraction_ - 1), seconds),
                   &step.stage.solved);
  return step;
}

/// The difference from a first-order step, as a share of the volume worn so far.
template <int dim>
double Stepper<dim>::wear_error(const Model<dim>& model, const Snapshot& from, const Step& step) const {
  double error = 0;
  for (const std::size_t side : {upper, lower}) {
    const Vector lengths = model.motion().wear_line(side).lengths;
    const Vector worn = step.end.wear_depth[side]
                            .cwiseMax(from.wear_depth[side])
                            .cwiseMax((step.end.cycle - from.cycle) * step.end.solved.wear[side]);
    if (const double volume = worn.dot(lengths); volume > 0) {
      double change = (step.end.net_wear[side] - step.stage.net_wear[side]).cwiseAbs().dot(lengths);
      if (wear_follows_depth(model.solver().body(side))) {
        // The law may jump before the stage.
        change = std::max(change, (step.stage.net_wear[side] - from.net_wear[side]).cwiseAbs().dot(lengths));
      }
      // Wear that starts from nothing is a negligible part of the elastic approach at first.
      const double negligible =
          1e-6 * std::abs(step.end.solved.last().contact.tractions.approach) * lengths.minCoeff();
      error = std::max(error, (step.stage.cycle - from.cycle) * change / (volume + negligible));
    }
  }
  // Magnified cycles follow the wear within each stage, and come much closer than this difference.
  return error / (magnifies_ ? 4 * tolerance_ : tolerance_);
}

/// The difference from a first-order step, as a share of the greatest rise. One more implicit stage filters
/// out what has died away within the step.
template <int dim>
double Stepper<dim>::heat_error(const Model<dim>& model, const Snapshot& from, const Step& step,
                                double cycles) const {
  if (!is_transient_) {
    return 0;
  }
  std::array<Vector, 2> error = extrapolated(from.heat, step.stage.heat, 1 / stage_fraction_);
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const std::size_t side = model.side(body);
    error[side] = model.solver().relaxed(side, step.end.heat[side] - error[side],
                                         stage_fraction_ * cycles * model.problem().motion.period);
  }
  constexpr double negligible_rise = 1e-3;
  // Two half steps are themselves of first order.
  return greatest_rise(error) / (magnifies_ ? tolerance_ / 10 : tolerance_ / 2) /
         std::max({greatest_rise_, greatest_rise(step.end.heat), negligible_rise});
}

template <int dim>
Step Stepper<dim>::take(const Model<dim>& model, const Snapshot& from, const StepBounds& bounds,
                        const ExposureError& exposure_error) {
  if (bounds.stop != leg_.stop) {
    leg_ = {from.cycle, bounds.stop};
  }
  for (int attempt = 0; attempt < 200; ++attempt) {
    const double wanted = std::min(next_step_, bounds.longest);
    double share = 1;
    while (is_transient_ && (share * (leg_.stop - leg_.begin) > wanted || std::fmod(leg_.done, share) > 0) &&
           share > 0x1p-50) {
      share /= 4;
    }
    const double steps_left =
        is_transient_ ? (1 - leg_.done) / share : std::ceil((bounds.stop - from.cycle) / wanted);
    const double cycles =
        is_transient_ ? share * (leg_.stop - leg_.begin) : (bounds.stop - from.cycle) / steps_left;
    Step step = try_step(model, from, steps_left > 1 ? from.cycle + cycles : bounds.stop, cycles);

    const bool must_pass = is_negligible(model, from, cycles);
    // Properties are those of the step's start, and are renewed once they have drifted by their allowance.
    const double drift = property_drift(model, step.end.solved, tolerance_) / 3;
    double error =
        std::max({wear_error(model, from, step), heat_error(model, from, step, cycles), drift * drift});
    if (exposure_error && (error <= 1 || must_pass)) {
      error = std::max(error, exposure_error(step));
    }
    const double proposed = cycles * std::clamp(0.85 / std::sqrt(error), 0.1, is_transient_ ? 16.0 : 3.0);
    if (error <= 1 || must_pass) {
      // A step that was cut short by a stop says little about the next one.
      next_step_ = cycles < next_step_ / 3 ? std::max(next_step_, proposed)
                                           : std::max(proposed, is_transient_ ? cycles : cycles / 2);
      leg_.done += share;
      greatest_rise_ = std::max(greatest_rise_, greatest_rise(step.end.heat));
      return step;
    }
    next_step_ = proposed;
    model.context().meter.count(&Cost::rejected_steps);
  }
  throw NoConvergence(fmt::format("no step from cycle {:g} meets run.tolerance", from.cycle));
}

template class Stepper<2>;
template class Stepper<3>;

}  // namespace tribodamage::solver
