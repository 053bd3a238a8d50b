#pragma once

#include <future>
#include <optional>

#include "solver/evolution/stepper.h"

namespace tribodamage::solver {

/// Takes the next step while the exposure of the last is still being worked out.
template <int dim>
class LookAhead {
 public:
  /// The model and the stepper must stay as they are until `take`, and outlive this.
  void start(const Model<dim>& model, Stepper<dim>& stepper, const Snapshot& from, const StepBounds& bounds) {
    stepper_before_ = stepper;
    step_ = std::async(model.context().threads > 1 ? std::launch::async : std::launch::deferred,
                       [&model, &stepper, from, bounds] { return stepper.take(model, from, bounds, {}); });
  }
  [[nodiscard]] bool is_under_way() const { return step_.valid(); }
  [[nodiscard]] Step take() { return step_.get(); }

  /// The stepper for a checkpoint. That leaves out the step under way, which comes out the same in its turn.
  [[nodiscard]] Stepper<dim>& committed(Stepper<dim>& stepper) {
    return is_under_way() ? *stepper_before_ : stepper;
  }

 private:
  std::optional<Stepper<dim>> stepper_before_;
  std::future<Step> step_;
};

}  // namespace tribodamage::solver
