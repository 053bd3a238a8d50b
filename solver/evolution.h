#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "solver/damage/damage_state.h"
#include "solver/extremes.h"
#include "solver/model.h"
#include "solver/wear_state.h"

namespace tribodamage::solver {

/// The run at one cycle.
struct Snapshot {
  double cycle = 0;
  SolvedCycle solved;
  SurfaceValues wear_depth;   ///< by the wear law, less restoration
  SurfaceValues restoration;  ///< per cycle, if the surface has room for it
  SurfaceValues net_wear;     ///< per cycle
  /// Between frames, a body is worked out only if it takes damage or may yield.
  std::vector<std::optional<BodyCycle>> bodies;
};

/// The loop over cycles. It jumps as far as the error in wear and exposure allows.
/// A step is worked out beside the state, which it changes only once it is accepted.
template <int dim>
class Evolution {
 public:
  /// Solves the first cycle.
  Evolution(const Model<dim>& model, double tolerance);

  /// Ends exactly at `cycle`, or sooner if a body wears through, with every body worked out.
  /// Calls `after_step` for each step taken.
  void advance_to(double cycle, const std::function<void()>& after_step);

  [[nodiscard]] const Model<dim>& model() const { return model_; }
  /// A body without kinetics stays in the first state.
  [[nodiscard]] const materials::DamageChain& chain(std::size_t body) const {
    return damage_[body] ? chain_ : intact_chain_;
  }
  [[nodiscard]] const Snapshot& first() const { return first_; }
  [[nodiscard]] const Snapshot& now() const { return now_; }
  /// Nothing for a body without kinetics.
  [[nodiscard]] const std::optional<DamageState<dim>>& damage_state(std::size_t body) const {
    return damage_[body];
  }
  [[nodiscard]] std::optional<BodyDamage<dim>> damage(std::size_t body) const;
  /// Nothing unless the case has a surface layer, and the body a wear law.
  [[nodiscard]] const std::optional<LayerChains>& layer(std::size_t body) const { return layers_[body]; }
  /// By wear and by damage together, at the nodes of the body's wear line.
  [[nodiscard]] Vector depth_lost(std::size_t body) const;
  /// The body whose loss has ended the run.
  [[nodiscard]] std::optional<std::size_t> worn_through() const;
  [[nodiscard]] const Extremes<dim>& extremes() const { return extremes_; }
  /// The share by which the hot spot's exposure would change if half the solved cycles were left out.
  [[nodiscard]] double stepping_error(std::size_t body) const { return stepping_errors_[body].share; }
  /// In cycles.
  [[nodiscard]] double next_step() const { return next_step_; }

 private:
  struct Step {
    Snapshot stage;
    Snapshot end;
    double error = 0;  ///< over the tolerance
  };

  struct SteppingError {
    Vector difference;
    double share = 0;
    bool is_final = false;  ///< the hot spot has failed, so later steps do not bear on its life
  };

  [[nodiscard]] Snapshot solve(double cycle, WearStage wear, const SolvedCycle* before) const;
  void expose(Snapshot& snapshot, bool every_body) const;
  void expose(Step& step) const;
  /// The farthest that one step from `from` may go, on the way to `cycle`.
  [[nodiscard]] double next_stop(const Snapshot& from, double cycle) const;
  [[nodiscard]] bool is_negligible(const Snapshot& from, double cycles) const;
  [[nodiscard]] Step try_step(const Snapshot& from, double end) const;
  [[nodiscard]] double wear_error(const Snapshot& from, const Step& step) const;
  /// What leaving out the stage would take from the exposure that a body gains in a step from now.
  [[nodiscard]] Vector exposure_difference(std::size_t body, const Step& step) const;
  [[nodiscard]] double exposure_error(const Step& step) const;
  /// Nothing if the step is rejected.
  std::optional<Step> step_toward(const Snapshot& from, double stop);
  void commit(Step step);
  void commit(Snapshot snapshot);

  const Model<dim>& model_;
  double tolerance_;
  double stage_fraction_;
  materials::DamageChain chain_;
  materials::DamageChain intact_chain_;
  std::array<WearLine, 2> wear_lines_;
  bool changes_;  ///< whether one cycle differs from another
  /// A magnified cycle leaves a ripple at the rim of a scar that no shorter step removes. So the exposure
  /// cannot steer those steps, and is worked out beside the next one.
  bool exposure_steers_;
  double next_step_;
  Snapshot first_;
  Snapshot now_;
  std::vector<std::optional<DamageState<dim>>> damage_;
  std::vector<std::optional<LayerChains>> layers_;
  std::vector<SteppingError> stepping_errors_;
  Extremes<dim> extremes_;
};

/// The body's cycle in a snapshot that has it worked out.
inline const BodyCycle& body_cycle(const Snapshot& snapshot, std::size_t body) {
  return snapshot.bodies[body].value();
}

}  // namespace tribodamage::solver
