#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "materials/failure.h"
#include "solver/contact/contact_extent.h"
#include "solver/damage/lives.h"
#include "solver/model.h"

namespace tribodamage::solver {

/// The contact has reached the last point at which the meshes can touch.
class ContactLeftMesh : public NoConvergence {
 public:
  using NoConvergence::NoConvergence;
};

/// The run at one cycle.
struct Snapshot {
  double cycle = 0;
  SolvedCycle solved;
  SurfaceValues wear_depth;
  /// Between frames, only the bodies that take damage are worked out.
  std::vector<std::optional<BodyCycle>> bodies;
};

/// The loop over cycles. It jumps as far as the error in wear and exposure allows.
template <int dim>
class Evolution {
 public:
  /// The worst of the run so far.
  struct Extremes {
    double von_mises = 0;
    Vector driving_stress;  ///< on the material grid
  };

  /// Solves the first cycle.
  Evolution(const Model<dim>& model, double tolerance);

  /// Ends exactly at `cycle`, with every body worked out. Calls `after_step` for each step taken.
  void advance_to(double cycle, const std::function<void()>& after_step);

  [[nodiscard]] const Model<dim>& model() const { return model_; }
  /// A body without kinetics stays in the first state.
  [[nodiscard]] const materials::DamageChain& chain(std::size_t body) const {
    return damage(body) ? chain_ : intact_chain_;
  }
  [[nodiscard]] const Snapshot& first() const { return first_; }
  [[nodiscard]] const Snapshot& now() const { return now_; }
  /// Nothing for a body without kinetics.
  [[nodiscard]] std::optional<BodyDamage<dim>> damage(std::size_t body) const;
  [[nodiscard]] const Extremes& extremes(std::size_t body) const { return extremes_[body]; }
  /// The farthest from the origin that the contact has been.
  [[nodiscard]] double farthest_contact() const { return farthest_contact_; }
  /// The fewest points that have carried a cycle's contact.
  [[nodiscard]] int fewest_contact_points() const { return fewest_contact_points_; }
  [[nodiscard]] bool always_settled() const { return always_settled_; }
  /// In cycles.
  [[nodiscard]] double next_step() const { return next_step_; }

 private:
  struct Step {
    Snapshot stage;
    Snapshot end;
    double error = 0;  ///< over the tolerance
  };

  [[nodiscard]] Snapshot solve(double cycle, const WearStage& wear, const Instant* before) const;
  void expose(Snapshot& snapshot, bool every_body) const;
  [[nodiscard]] Step try_step(double end) const;
  [[nodiscard]] double wear_error(const Step& step) const;
  [[nodiscard]] double exposure_error(const Step& step) const;
  void commit(Snapshot snapshot);
  void note_extremes();
  void check_contact();

  const Model<dim>& model_;
  double tolerance_;
  materials::DamageChain chain_;
  materials::DamageChain intact_chain_;
  std::array<WearLine, 2> wear_lines_;
  bool changes_ = false;  ///< whether one cycle differs from another
  double next_step_;
  Snapshot first_;
  Snapshot now_;
  std::vector<ExposureHistory> histories_;
  std::vector<Extremes> extremes_;
  double farthest_contact_ = 0;
  int fewest_contact_points_ = std::numeric_limits<int>::max();
  bool always_settled_ = true;
};

/// The body's cycle in a snapshot that has it worked out.
const BodyCycle& body_cycle(const Snapshot& snapshot, std::size_t body);

/// At the instant of the cycle when the contact is longest.
Extent widest_contact(const Interface& interface, const SolvedCycle& cycle);

}  // namespace tribodamage::solver
