#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/damage/material_grid.h"
#include "solver/damage/stress_average.h"
#include "solver/linear_body.h"
#include "solver/mesh_plan.h"
#include "solver/meshed_body.h"
#include "solver/motion/motion.h"

namespace tribodamage::solver {

/// What a run's parts share.
struct Context {
  const Problem& problem;
  const Schedule& schedule;
  const MeshPlan& plan;
  Meter& meter;
  int threads = 1;
};

/// What one body meets in one cycle.
struct BodyCycle {
  CycleExposure material;  ///< on its material grid
  Vector peak_von_mises;   ///< on its mesh, unaveraged
  double peak_temperature = 0;
};

/// A case at one resolution: meshed, factorised and reduced, ready to solve any cycle.
/// Bodies are numbered as in the problem.
template <int dim>
class Model {
 public:
  Model(const Context& context, double refinement);

  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const Problem& problem() const { return context_.problem; }
  [[nodiscard]] std::size_t body_count() const { return parts_.size(); }
  [[nodiscard]] const MeshedBody<dim>& meshed(std::size_t body) const { return *parts_[body].meshed; }
  [[nodiscard]] const MaterialGrid<dim>& material(std::size_t body) const { return *parts_[body].material; }
  /// `upper` or `lower`. A lone body counts as the lower one.
  [[nodiscard]] std::size_t side(std::size_t body) const {
    return problem().bodies[body].shape.is_upper ? upper : lower;
  }
  /// Null for a lone body.
  [[nodiscard]] const ContactPair* pair() const { return pair_.get(); }
  [[nodiscard]] const Motion& motion() const { return *motion_; }

  /// The displacement includes the upper body's approach.
  [[nodiscard]] Fields fields(std::size_t body, const Instant& instant) const;
  [[nodiscard]] BodyCycle expose(std::size_t body, const SolvedCycle& cycle) const;

 private:
  struct Part {
    std::unique_ptr<MeshedBody<dim>> meshed;
    std::unique_ptr<LinearBody<dim>> linear;
    std::unique_ptr<MaterialGrid<dim>> material;
    std::unique_ptr<StressAverage> average;
  };

  void discretise(std::size_t body);
  /// Also raises the peaks to those of these instants.
  [[nodiscard]] DrivingFields driving_fields(std::size_t body, std::span<const Instant> instants,
                                             BodyCycle& peaks) const;

  Context context_;
  std::vector<Part> parts_;
  Interface interface_;
  std::unique_ptr<ContactPair> pair_;
  std::unique_ptr<Motion> motion_;
};

}  // namespace tribodamage::solver
