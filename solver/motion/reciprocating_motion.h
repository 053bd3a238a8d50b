#pragma once

#include "solver/motion/motion.h"
#include "solver/motion/stroke.h"

namespace tribodamage::solver {

/// The lower body goes back and forth, from full stick to long strokes. It is solved in the contact's frame,
/// and its material, with its wear, shifts through that frame as far as the surfaces slide.
///
/// A jump over cycles is one cycle with its wear magnified. Each increment has its own wear in the gap and
/// leaves it on both surfaces, so the jump is stable on any mesh. A true cycle on the worn surfaces follows.
class ReciprocatingMotion : public Motion {
 public:
  /// `lower_nodes` are the arcs of the lower body's material. The instants are placed here, unless
  /// `times` has them.
  ReciprocatingMotion(const Problem& problem, const Schedule& schedule, const ContactPair& pair,
                      const mesh::Line& lower_nodes, double refinement, const mesh::Line& times);

  [[nodiscard]] SolvedCycle solve(double cycle, const WearStage& wear,
                                  const SolvedCycle* before) const override;
  [[nodiscard]] WearLine wear_line(std::size_t side) const override;
  [[nodiscard]] bool wears_through_stage() const override { return true; }
  [[nodiscard]] mesh::Line times() const override { return times_; }

 private:
  [[nodiscard]] mesh::Line place_instants(const Problem& problem, const Schedule& schedule) const;
  [[nodiscard]] Drive drive_to(std::size_t instant) const;
  [[nodiscard]] Vector worn_gap(const SurfaceValues& depth, double shift) const;
  [[nodiscard]] Vector wear_per_pressure(std::size_t side, const Instant& forecast, const SolvedCycle& like,
                                         std::size_t increment, const Vector& depth) const;
  /// One cycle from the end of `like`, whose slips and shifts it takes as its forecast.
  /// `depth` gains `magnification` times its wear.
  [[nodiscard]] SolvedCycle run_cycle(double cycle, const SolvedCycle& like, SurfaceValues depth,
                                      double magnification) const;
  [[nodiscard]] SolvedCycle pressed_together(double cycle, const SurfaceValues& depth,
                                             const SolvedCycle* before) const;
  void add_slip(SolvedCycle& cycle) const;
  /// Throws BadInput if the stroke takes the contact off a part.
  void require_room(const SolvedCycle& cycle) const;

  const MotionSettings& settings_;
  const ContactPair& pair_;
  double thickness_;
  double refinement_;
  Stroke stroke_;
  MovingSurface track_;
  mesh::Line times_;
};

}  // namespace tribodamage::solver
