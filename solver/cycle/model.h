#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/cycle/cycle_solver.h"
#include "solver/planning/mesh_plan.h"

namespace tribodamage::solver {

class Archive;

/// What a run's parts share.
struct Context {
  const Problem& problem;
  const std::vector<Regime>& regimes;
  const MeshPlan& plan;
  Meter& meter;
  int threads = 1;
  Ranks ranks;
};

/// A case at one resolution, in one regime and one condition of its bodies: meshed, factorised and
/// reduced, ready to solve any cycle. Bodies are numbered as in the problem. Copies share their matrices.
template <int dim>
class Model {
 public:
  /// In the first regime, unworn, and at the ambient temperature.
  Model(const Context& context, double refinement);
  /// On the same grids. Only the bodies that are given a condition are factorised again.
  [[nodiscard]] Model changed(std::size_t regime,
                              const std::vector<std::optional<BodyCondition>>& conditions) const;

  [[nodiscard]] const Context& context() const { return *context_; }
  [[nodiscard]] std::size_t regime_index() const { return regime_; }
  [[nodiscard]] const Regime& regime() const { return context_->regimes[regime_]; }
  [[nodiscard]] const Problem& problem() const { return regime().problem; }
  [[nodiscard]] std::size_t body_count() const { return problem().bodies.size(); }
  /// `upper` or `lower`. A lone body counts as the lower one.
  [[nodiscard]] std::size_t side(std::size_t body) const {
    return problem().bodies[body].shape.is_upper ? upper : lower;
  }
  [[nodiscard]] bool passes(std::size_t body) const { return passage_of(problem(), side(body)).speed > 0; }
  [[nodiscard]] const MeshedBody<dim>& meshed(std::size_t body) const { return *grids_->meshed[side(body)]; }
  [[nodiscard]] const MaterialGrid<dim>& material(std::size_t body) const {
    return *grids_->materials[side(body)];
  }
  [[nodiscard]] const BodyModel<dim>& body_model(std::size_t body) const { return *bodies_[side(body)]; }
  [[nodiscard]] const CycleSolver<dim>& solver() const { return *solver_; }
  /// Null for a lone body.
  [[nodiscard]] const ContactPair* pair() const { return solver_->pair(); }
  [[nodiscard]] const Motion& motion() const { return solver_->motion(); }

  /// Takes depths on a body's wear line to its material grid. Empty if that does not follow its surface.
  [[nodiscard]] mesh::Recession on_grid(std::size_t body, const Vector& depths) const;
  [[nodiscard]] Vector on_wear_line(std::size_t body, const Vector& depths) const;

  /// The displacement includes the upper body's approach, and its holder's other motions.
  [[nodiscard]] Fields fields(std::size_t body, const SolvedCycle& cycle, std::size_t instant) const;
  /// `state` is that of the body's point laws, as predicted over a `jump` of so many cycles.
  [[nodiscard]] BodyCycle expose(std::size_t body, const SolvedCycle& cycle, LawState state,
                                 double jump) const;
  [[nodiscard]] bool has_law_state() const;

  /// For a checkpoint: the regime and the bodies' conditions. Throws CannotContinue if the meshes differ.
  void serialise(Archive& archive);

 private:
  /// Arrays of two are for the upper and the lower body.
  struct Grids {
    double refinement = 1;
    std::array<std::unique_ptr<MeshedBody<dim>>, 2> meshed;
    std::array<std::unique_ptr<MaterialGrid<dim>>, 2> materials;
    Interface interface;
  };

  void build(const std::vector<std::optional<BodyCondition>>& conditions);
  /// Where the nodes of a body's recession lie on its wear line.
  [[nodiscard]] mesh::Line surface_places(std::size_t body) const;
  [[nodiscard]] ElasticLoad load_at(std::size_t body, const Instant& instant) const;

  const Context* context_;
  std::size_t regime_ = 0;
  std::shared_ptr<const Grids> grids_;
  typename CycleSolver<dim>::Bodies bodies_;
  std::shared_ptr<const CycleSolver<dim>> solver_;
};

}  // namespace tribodamage::solver
