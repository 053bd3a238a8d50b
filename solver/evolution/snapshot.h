#pragma once

#include <optional>
#include <vector>

#include "solver/cycle/model.h"
#include "solver/parallel/tasks.h"

namespace tribodamage::solver {

/// The run at one cycle.
struct Snapshot {
  double cycle = 0;
  SolvedCycle solved;
  SurfaceValues wear_depth;    ///< by the wear law, less restoration
  SurfaceValues removed;       ///< by damage, as far as the contact has been told
  SurfaceValues restoration;   ///< per cycle, if the surface has room for it
  SurfaceValues net_wear;      ///< per cycle
  std::array<Vector, 2> heat;  ///< the mean rise from which transient heat goes on
  /// Between frames, a body is worked out only if something depends on it.
  std::vector<std::optional<BodyCycle>> bodies;
};

/// The body's cycle in a snapshot that has it worked out.
inline const BodyCycle& body_cycle(const Snapshot& snapshot, std::size_t body) {
  return snapshot.bodies[body].value();
}

template <int dim>
void expose(const Model<dim>& model, Snapshot& snapshot, bool every_body, int threads) {
  for_each_index(model.body_count(), threads, [&](std::size_t body) {
    const Body& given = model.problem().bodies[body];
    if (!snapshot.bodies[body] && (every_body || has_kinetics(given) || given.material.yield_strength ||
                                   !given.inner_materials.empty() || model.problem().heat.is_transient)) {
      snapshot.bodies[body] = model.expose(body, snapshot.solved);
    }
  });
}

}  // namespace tribodamage::solver
