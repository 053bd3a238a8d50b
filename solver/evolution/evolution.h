#pragma once

#include <functional>
#include <future>
#include <optional>
#include <vector>

#include "solver/damage/damage_state.h"
#include "solver/damage/life/stepping_error.h"
#include "solver/evolution/extremes.h"
#include "solver/evolution/stepper.h"
#include "solver/wear/wear_state.h"

namespace tribodamage::solver {

class Archive;

/// The loop over cycles. It keeps the state, which changes only when a step has been accepted, and fits the
/// model to the regime, the worn shapes and the temperatures as they come.
template <int dim>
class Evolution {
 public:
  /// Solves the first cycle, or goes on from what `stored` loads.
  Evolution(Model<dim> model, double tolerance, int frames, Archive* stored = nullptr);
  /// For a checkpoint, after any step.
  void serialise(Archive& archive);

  /// Ends exactly at the next frame's cycle, or sooner if a body is lost, with every body worked out.
  /// Calls `after_step` for each step taken.
  void advance(const std::function<void()>& after_step);
  [[nodiscard]] bool has_ended() const {
    return now_.cycle >= model_.problem().run.cycles || has_lost_a_body();
  }
  /// Also if the last step is taken, and `advance` was stopped before its end.
  [[nodiscard]] bool can_advance() const { return coming_frame_ || !has_ended(); }

  [[nodiscard]] const Model<dim>& model() const { return model_; }
  /// A body without kinetics stays in the first state.
  [[nodiscard]] const materials::DamageChain& chain(std::size_t body) const {
    return damage_[body] ? chain_ : intact_chain_;
  }
  /// The cycle that the summary's peaks describe: the first, or the hottest if heat is transient.
  [[nodiscard]] const Snapshot& described() const { return described_; }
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
  /// The same at the columns of its mesh. Empty if it passes, as the contact's frame follows its surface.
  [[nodiscard]] Vector recession(std::size_t body) const;
  [[nodiscard]] bool is_worn_through(std::size_t body) const;
  [[nodiscard]] const Extremes<dim>& extremes() const { return extremes_; }
  /// The share by which the hot spot's exposure would change if half the solved cycles were left out.
  [[nodiscard]] double stepping_error(std::size_t body) const { return stepping_errors_[body].share(); }
  /// In cycles.
  [[nodiscard]] double next_step() const { return stepper_.next_step(); }

 private:
  [[nodiscard]] bool has_lost_a_body() const;
  [[nodiscard]] double next_frame_after(double cycle) const;
  [[nodiscard]] StepBounds bounds_from(const Snapshot& from) const;
  [[nodiscard]] RemovalScale removal_scale() const;
  /// Whether one cycle differs from the next.
  [[nodiscard]] bool changes() const;
  /// Until the model fits the snapshot that it gives.
  [[nodiscard]] Snapshot settle(Snapshot snapshot);
  void adapt(double tolerance);
  /// A run that is extended may place other instants in its cycle.
  void fit_instants();
  void step();
  /// Starts the step after this one, if the exposure that is still to be worked out cannot bear on it.
  void look_ahead(const Snapshot& from);
  void remove_failed();
  [[nodiscard]] double exposure_error(Step& step) const;
  void commit(Step step);
  void commit(Snapshot snapshot);

  Model<dim> model_;
  double tolerance_;
  int frames_;
  std::optional<double> coming_frame_;  ///< while `advance` is under way
  Stepper<dim> stepper_;
  Stepper<dim> stepper_behind_ = stepper_;  ///< as it was before the step that is taken ahead
  materials::DamageChain chain_;
  materials::DamageChain intact_chain_;
  Snapshot described_;
  Snapshot now_;
  std::vector<std::optional<DamageState<dim>>> damage_;
  std::vector<std::optional<LayerChains>> layers_;
  std::vector<SteppingError<dim>> stepping_errors_;
  Extremes<dim> extremes_;
  std::future<Step> ahead_;  ///< last, since it uses the others until it is destroyed
};

}  // namespace tribodamage::solver
