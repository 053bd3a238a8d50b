#pragma once

#include <optional>
#include <vector>

#include "solver/damage/damage_state.h"
#include "solver/damage/life/stepping_error.h"
#include "solver/evolution/stepper.h"
#include "solver/wear/wear_state.h"

namespace tribodamage::solver {

/// What the bodies' material has gathered over the committed cycles: its damage, and its surface layer.
template <int dim>
class MaterialState {
 public:
  /// Later calls may bring another model, on the same grids.
  explicit MaterialState(const Model<dim>& model);
  MaterialState(const MaterialState&) = delete;
  MaterialState& operator=(const MaterialState&) = delete;

  /// A body without kinetics stays in the first state.
  [[nodiscard]] const materials::DamageChain& chain(std::size_t body) const {
    return damage_[body] ? chain_ : intact_chain_;
  }
  /// Nothing for a body without kinetics.
  [[nodiscard]] const std::optional<DamageState<dim>>& damage(std::size_t body) const {
    return damage_[body];
  }
  /// Nothing unless the case has a surface layer, and the body a wear law.
  [[nodiscard]] const std::optional<LayerChains>& layer(std::size_t body) const { return layers_[body]; }
  /// The share by which the hot spot's exposure would change if half the solved cycles were left out.
  [[nodiscard]] double stepping_error(std::size_t body) const { return stepping_errors_[body].share(); }

  /// Of a step whose bodies are worked out, as a share of the hot spot's exposure after it.
  [[nodiscard]] double exposure_error(const Model<dim>& model, const Snapshot& from, const Step& step,
                                      double warming_time) const;

  void add_exposure(const Model<dim>& model, const Snapshot& snapshot);
  /// Over a step of so many cycles, whose stage lies at `stage_fraction` of it.
  void wear_layers(const Model<dim>& model, const Step& step, double cycles, double stage_fraction);
  /// Takes off what has failed, and brings `removed` up to date. Returns whether the contact has changed
  /// shape.
  bool remove_failed(const Model<dim>& model, const RemovalScale& scale, SurfaceValues& removed);

  /// For a checkpoint.
  void serialise(Archive& archive, const Model<dim>& model);

 private:
  materials::DamageChain chain_;
  materials::DamageChain intact_chain_;
  std::vector<std::optional<DamageState<dim>>> damage_;
  std::vector<std::optional<LayerChains>> layers_;
  std::vector<SteppingError<dim>> stepping_errors_;
};

}  // namespace tribodamage::solver
