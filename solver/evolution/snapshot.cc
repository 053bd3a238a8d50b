#include "solver/evolution/snapshot.h"

#include "solver/cycle/members.h"
#include "solver/parallel/tasks.h"

namespace tribodamage::solver {
namespace {

template <int dim>
void resize_snapshot(const Model<dim>& model, Snapshot& snapshot, bool to_whole) {
  for (std::size_t body = 0; body < snapshot.bodies.size(); ++body) {
    if (std::optional<BodyCycle>& cycle = snapshot.bodies[body]) {
      auto& [exposure, sensitivity, peak_stress, peak_temperature, ageing] = cycle->material;
      for (Vector* values : {&exposure, &sensitivity, &peak_stress, &peak_temperature}) {
        model.material(body).partition().nodes.resize(*values, to_whole);
      }
      for (Matrix* values : {&cycle->state.values, &cycle->state.change}) {
        model.material(body).partition().nodes.resize(*values, to_whole);
      }
      model.meshed(body).partition.nodes.resize(cycle->peak_von_mises, to_whole);
    }
  }
}

void serialise_members(Archive& archive, Snapshot& value) {
  SERIALISE_MEMBERS(cycle, solved, wear_depth, removed, restoration, net_wear, heat, bodies);
}

template <int dim>
BodyCycle expose_body(const Model<dim>& model, std::size_t body, const Snapshot& from,
                      const Snapshot& snapshot) {
  const MaterialGrid<dim>& grid = model.material(body);
  if (!grid.has_state() || from.bodies.empty()) {
    return model.expose(body, snapshot.solved, grid.initial_state(), 0);
  }
  const double jump = snapshot.cycle - from.cycle;
  const mesh::Recession recession = model.on_grid(body, snapshot.depth_lost(model.side(body)));
  return model.expose(body, snapshot.solved,
                      body_cycle(from, body).state.predicted(jump, grid.mover(), recession), jump);
}

}  // namespace

template <int dim>
void expose(const Model<dim>& model, const Snapshot& from, Snapshot& snapshot, bool every_body, int threads) {
  for_each_index(model.body_count(), threads, [&](std::size_t body) {
    const Body& given = model.problem().bodies[body];
    if (!snapshot.bodies[body] && (every_body || has_kinetics(given) || given.material.yield_strength ||
                                   !given.inner_materials.empty() || model.problem().heat.is_transient)) {
      snapshot.bodies[body] = expose_body(model, body, from, snapshot);
    }
  });
}

template <int dim>
void serialise_snapshot(Archive& archive, std::string_view name, const Model<dim>& model,
                        Snapshot& snapshot) {
  archive.as_whole([&](bool to_whole) { resize_snapshot(model, snapshot, to_whole); },
                   [&] { archive.within(name, [&] { serialise_members(archive, snapshot); }); });
}

template void expose(const Model<2>&, const Snapshot&, Snapshot&, bool, int);
template void expose(const Model<3>&, const Snapshot&, Snapshot&, bool, int);
template void serialise_snapshot(Archive&, std::string_view, const Model<2>&, Snapshot&);
template void serialise_snapshot(Archive&, std::string_view, const Model<3>&, Snapshot&);

}  // namespace tribodamage::solver
