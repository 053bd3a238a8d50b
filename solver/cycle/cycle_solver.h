#pragma once

#include <array>
#include <limits>
#include <memory>

#include "solver/cycle/body_model.h"
#include "solver/cycle/periodic_heat.h"
#include "solver/motion/motion.h"
#include "solver/motion/regime.h"

namespace tribodamage::solver {

/// One implicit step of the mean temperatures, from `start`. Steady heat takes infinitely long, from nothing.
struct HeatStage {
  std::array<Vector, 2> start;
  double seconds = std::numeric_limits<double>::infinity();
};

/// Solves the contact and the temperatures of one cycle, in one regime. Arrays of two are for the upper
/// and the lower body, and a lone body is the lower one.
template <int dim>
class CycleSolver {
 public:
  using Bodies = std::array<std::shared_ptr<BodyModel<dim>>, 2>;

  CycleSolver(const Regime& regime, Bodies bodies, const Interface& interface, double refinement,
              Meter& meter, int threads);

  /// Null for a lone body. It holds the heat only if that is steady.
  [[nodiscard]] const ContactPair* pair() const { return standing_.pair.get(); }
  [[nodiscard]] const Motion& motion() const { return *standing_.motion; }
  [[nodiscard]] const Body& body(std::size_t side) const;

  /// `before` is an earlier cycle, or null at the start.
  [[nodiscard]] SolvedCycle solve(double cycle, const WearStage& wear, const HeatStage& heat,
                                  const SolvedCycle* before) const;
  /// What is left of a disturbance of a body's temperatures after one implicit step.
  [[nodiscard]] Vector relaxed(std::size_t side, const Vector& disturbance, double seconds) const;

 private:
  using Thermal = std::array<std::shared_ptr<ThermalBody<dim>>, 2>;
  struct Contacting {
    std::unique_ptr<ContactPair> pair;
    std::unique_ptr<Motion> motion;
  };

  [[nodiscard]] bool is_periodic() const {
    const bool frets =
        problem_.contact && !problem_.contact->friction.is_zero() && regime_.schedule.varies_in_cycle();
    return problem_.heat.enabled && (problem_.motion.kind == MotionKind::reciprocating || frets);
  }
  void for_each_side(const std::function<void(std::size_t)>& work) const;
  [[nodiscard]] Thermal thermal(double seconds) const;
  [[nodiscard]] Vector given_rise(std::size_t side, const Conditions& when) const;
  [[nodiscard]] SurfaceResponse surface_at(std::size_t side, const Conditions& when,
                                           const Vector& rise) const;
  [[nodiscard]] Contacting contacting(std::shared_ptr<const PairOperator> bodies,
                                      ContactPair::UnloadedSurface unloaded, bool warms_in_cycle) const;
  [[nodiscard]] Contacting with_heat(const Thermal& heat, const HeatStage& stage) const;
  /// Null for a lone body. It has no heat unless that is given.
  [[nodiscard]] std::shared_ptr<const PairOperator> pair_operator(const Thermal& heat = {}) const;
  [[nodiscard]] CycleTemperatureRise temperature_rise(std::size_t side, const SolvedCycle& cycle,
                                                      const ThermalBody<dim>* heat,
                                                      const HeatStage& stage) const;

  [[nodiscard]] PeriodicPair periodic_pair(double cycle, const HeatStage& stage) const requires(dim == 2);
  [[nodiscard]] SolvedCycle solve_periodic(double cycle, const WearStage& wear, const HeatStage& stage,
                                           const SolvedCycle* before) const requires(dim == 2);
  /// Where the bodies' meshes have no rows and columns for the fluctuation.
  [[nodiscard]] SolvedCycle solve_with_mean_heat(double cycle, const WearStage& wear, const HeatStage& stage,
                                                 const SolvedCycle* before) const;
  /// Whether the temperature bears on the contact.
  [[nodiscard]] bool heat_feeds_back() const;
  /// The motion under a temperature that is given through the cycle.
  [[nodiscard]] Contacting under(const PeriodicTemperature& temperature) const;

  const Regime& regime_;
  const Problem& problem_;
  Bodies bodies_;
  const Interface& interface_;
  double refinement_;
  Meter& meter_;
  int threads_;
  std::shared_ptr<QuasiNewtonMap> compliance_;  ///< of the iterative solver
  Contacting standing_;
};

}  // namespace tribodamage::solver
