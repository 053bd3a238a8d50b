#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "solver/cycle/model.h"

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

  /// By wear and by damage together, at the nodes of a wear line.
  [[nodiscard]] Vector depth_lost(std::size_t side) const { return wear_depth[side] + removed[side]; }
};

/// The body's cycle in a snapshot that has it worked out.
inline const BodyCycle& body_cycle(const Snapshot& snapshot, std::size_t body) {
  return snapshot.bodies[body].value();
}

/// Works out the bodies that are not yet, and that something depends on. The state of their point laws goes
/// on from a copy of that in `from`, which is empty before the first cycle.
template <int dim>
void expose(const Model<dim>& model, const Snapshot& from, Snapshot& snapshot, bool every_body, int threads);

/// For a checkpoint. `name` is that of the snapshot in it.
template <int dim>
void serialise_snapshot(Archive& archive, std::string_view name, const Model<dim>& model, Snapshot& snapshot);

}  // namespace tribodamage::solver
