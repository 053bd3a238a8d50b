#pragma once

#include <array>

#include "solver/base/serialise.h"
#include "solver/motion/motion.h"

namespace tribodamage::solver {

/// The depth that each body regains in a cycle, at the nodes of its wear line. The rate is taken at the
/// node's own place and depth, and at the load-weighted mean pressure, temperature and slip speed of `like`.
SurfaceValues restoration_per_cycle(const Problem& problem, const ContactPair& pair,
                                    const std::array<WearLine, 2>& lines, double cycle,
                                    const SurfaceValues& depth, const SolvedCycle& like);

/// The surface-layer chain at each node of a wear line.
class LayerChains {
 public:
  /// The depths that the wear law has taken, and restoration given, in the step up to a cycle.
  struct Step {
    double cycle = 0;
    Vector worn;
    Vector restored;
  };

  LayerChains(const materials::SurfaceLayer& layer, Eigen::Index nodes);

  void advance(const Step& step);
  [[nodiscard]] const materials::SurfaceLayer& layer() const { return layer_; }
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  /// A column a node.
  [[nodiscard]] const Matrix& states() const { return states_; }
  /// All that the wear law has taken.
  [[nodiscard]] const Vector& worn() const { return worn_; }

  /// For a checkpoint.
  void serialise(auto& archive) {
    archive("worn", worn_)("states", states_)("steps", steps_)("was_restored", was_restored_);
  }

 private:
  materials::SurfaceLayer layer_;
  Vector worn_;
  Matrix states_;
  std::vector<Step> steps_;
  bool was_restored_ = false;
};

void serialise(auto& archive, LayerChains::Step& value) {
  SERIALISE_MEMBERS(cycle, worn, restored);
}

}  // namespace tribodamage::solver
