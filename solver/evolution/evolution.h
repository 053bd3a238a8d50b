#pragma once

#include <functional>
#include <optional>

#include "solver/evolution/extremes.h"
#include "solver/evolution/frame_schedule.h"
#include "solver/evolution/look_ahead.h"
#include "solver/evolution/material_state.h"

namespace tribodamage::solver {

/// The loop over cycles: it fits the model, has a step taken, and commits that. The state changes only when a
/// step has been accepted.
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
  [[nodiscard]] bool can_advance() const { return frames_.is_under_way() || !has_ended(); }

  [[nodiscard]] const Model<dim>& model() const { return model_; }
  [[nodiscard]] const MaterialState<dim>& material() const { return material_; }
  /// The cycle that the summary's peaks describe: the first, or the hottest if heat is transient.
  [[nodiscard]] const Snapshot& described() const { return described_; }
  [[nodiscard]] const Snapshot& now() const { return now_; }
  /// Nothing for a body without kinetics.
  [[nodiscard]] std::optional<BodyDamage<dim>> damage(std::size_t body) const;
  /// By wear and by damage together, at the nodes of the body's wear line.
  [[nodiscard]] Vector depth_lost(std::size_t body) const { return now_.depth_lost(model_.side(body)); }
  /// The same as a recession of its mesh. Empty if it passes, as the contact's frame follows its surface.
  [[nodiscard]] mesh::Recession recession(std::size_t body) const;
  [[nodiscard]] bool is_worn_through(std::size_t body) const;
  [[nodiscard]] const Extremes<dim>& extremes() const { return extremes_; }
  /// In cycles.
  [[nodiscard]] double next_step() const { return stepper_.next_step(); }

 private:
  [[nodiscard]] bool has_lost_a_body() const;
  [[nodiscard]] StepBounds bounds_from(const Snapshot& from) const;
  /// Whether one cycle differs from the next.
  [[nodiscard]] bool changes() const;
  /// The next frame, or the end of the regime if that comes first.
  [[nodiscard]] double next_stop() const;
  void adapt(double tolerance);
  /// A run that is extended may place other instants in its cycle.
  void fit_instants();
  void step();
  /// Starts the step after this one, if the exposure that is still to be worked out cannot bear on it.
  void look_ahead(const Snapshot& from);
  void remove_failed();
  /// Works out the bodies at the end of a step, and at its stage if that is a true cycle.
  void expose_step(Step& step, bool is_frame) const;
  [[nodiscard]] double material_error(Step& step) const;
  void commit(Step step);
  void commit(Snapshot snapshot);
  /// Commits the present cycle as it has been solved again.
  void replace_now(Snapshot snapshot);

  Model<dim> model_;
  double tolerance_;
  FrameSchedule frames_;
  Stepper<dim> stepper_;
  Snapshot described_;
  Snapshot now_;
  MaterialState<dim> material_;
  Extremes<dim> extremes_;
  LookAhead<dim> ahead_;  ///< last, since it uses the others until it is destroyed
};

}  // namespace tribodamage::solver
