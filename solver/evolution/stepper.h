#pragma once

#include <functional>

#include "solver/evolution/snapshot.h"

namespace tribodamage::solver {

struct Step {
  Snapshot stage;
  Snapshot end;
};

/// How far a step may go.
struct StepBounds {
  double stop = 0;     ///< a cycle that the steps must land on
  double longest = 0;  ///< in cycles
};

/// Jumps over cycles, as far as the errors in wear, temperature and exposure allow, by a two-stage implicit
/// Runge-Kutta method. A step is worked out beside the snapshot that it starts from, and never changes it.
template <int dim>
class Stepper {
 public:
  /// Gives a step's error in exposure and in the point laws' state over the tolerance, and may work out its
  /// bodies for that. It may be empty.
  using ExposureError = std::function<double(Step&)>;

  Stepper(const Model<dim>& model, double tolerance);

  /// A magnified cycle leaves a ripple at the rim of a scar that no shorter step removes, so the exposure
  /// cannot steer such steps.
  [[nodiscard]] bool magnifies() const { return magnifies_; }
  /// Whether the stage is a true cycle, whose fields count.
  [[nodiscard]] bool exposes_stage() const { return !magnifies_ || is_transient_; }
  /// The share of a step at which its stage lies.
  [[nodiscard]] double stage_fraction() const { return stage_fraction_; }
  /// In cycles.
  [[nodiscard]] double next_step() const { return next_step_; }
  /// The time in which heat crosses the thinnest body.
  [[nodiscard]] double warming_time() const { return warming_time_; }

  [[nodiscard]] Snapshot first(const Model<dim>& model) const;
  /// The same cycle, depths and stored heat, solved on another model or with more removed.
  [[nodiscard]] Snapshot again(const Model<dim>& model, const Snapshot& from) const;
  /// Shortens the next step to what a new regime calls for.
  void begin_regime(const Model<dim>& model, const Snapshot& from, double stop);
  /// Tries until one is accepted. Throws NoConvergence.
  [[nodiscard]] Step take(const Model<dim>& model, const Snapshot& from, const StepBounds& bounds,
                          const ExposureError& exposure_error);

  /// For a checkpoint.
  void serialise(auto& archive) {
    archive("next_step", next_step_)("greatest_rise", greatest_rise_);
    archive("leg_begin", leg_.begin)("leg_stop", leg_.stop)("leg_done", leg_.done);
  }

 private:
  /// Each length of a transient step costs a factorisation, so they are the way to a stop over powers of 4.
  struct Leg {
    double begin = 0;
    double stop = 0;
    double done = 0;  ///< the share of it
  };

  [[nodiscard]] Snapshot solve(const Model<dim>& model, const Snapshot& from, double cycle, WearStage wear,
                               const HeatStage& heat, const SolvedCycle* before) const;
  [[nodiscard]] HeatStage heat_stage(const std::array<Vector, 2>& start, double seconds) const;
  [[nodiscard]] Step try_step(const Model<dim>& model, const Snapshot& from, double end, double cycles) const;
  [[nodiscard]] bool is_negligible(const Model<dim>& model, const Snapshot& from, double cycles) const;
  [[nodiscard]] double wear_error(const Model<dim>& model, const Snapshot& from, const Step& step) const;
  [[nodiscard]] double heat_error(const Model<dim>& model, const Snapshot& from, const Step& step,
                                  double cycles) const;

  double tolerance_;
  bool magnifies_;
  bool is_transient_;
  double stage_fraction_;
  double next_step_;
  double warming_time_ = 0;
  double instant_ = 0;        ///< seconds, in which heat crosses the thinnest cell
  double greatest_rise_ = 0;  ///< met or foreseen
  Leg leg_;
};

}  // namespace tribodamage::solver
