// The part of Evolution that saves its state, and takes it up again.

#include <algorithm>
#include <cmath>

#include "solver/checkpoint/members.h"

namespace tribodamage::solver {
namespace {

/// The meshes are made again from the plan, and the state belongs to their nodes.
template <int dim>
void require_same_meshes(Archive& archive, const Model<dim>& model) {
  std::vector<double> present;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    for (const mesh::Mesh<dim>* mesh : {&model.meshed(body).mesh, &model.material(body).mesh()}) {
      double moment = 0;
      for (double number = 0; const mesh::Point<dim>& node : mesh->nodes) {
        moment += ++number * node.norm();
      }
      present.insert(present.end(), {static_cast<double>(mesh->node_count()), moment});
    }
    present.push_back(static_cast<double>(model.motion().wear_line(model.side(body)).lengths.size()));
  }
  std::vector<double> stored = present;
  archive("meshes", stored);
  if (!std::ranges::equal(stored, present, [](double a, double b) { return std::abs(a - b) <= 1e-10 * b; })) {
    throw CannotContinue("this run needs another mesh than the stored one");
  }
}

template <int dim>
void serialise_model(Archive& archive, Model<dim>& model) {
  require_same_meshes(archive, model);
  std::size_t regime = model.regime_index();
  std::vector<std::optional<BodyCondition>> changes(model.body_count());
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (const BodyCondition& condition = model.body_model(body).condition();
        condition.recession.size() + condition.rise.size() > 0) {
      changes[body] = condition;
    }
  }
  archive("regime", regime)("conditions", changes);
  if (regime >= model.context().regimes.size() || changes.size() != model.body_count()) {
    archive.refuse();
  }
  if (archive.loads()) {
    model = model.changed(regime, changes);
  }
}

/// A fluctuation stands for later ones that are nearly the same, so it is made again as it was.
void serialise_fluctuation(Archive& archive, const MeshedBody<2>& meshed, const Interface& interface,
                           std::shared_ptr<const Fluctuation>& fluctuation) {
  PeriodicBody body{.meshed = &meshed};
  mesh::Line times;
  std::vector<double> shifts;
  if (!archive.loads()) {
    std::tie(body, times, shifts) = fluctuation->arguments();
  }
  archive("conductivity", body.conductivity)("heat_capacity", body.heat_capacity)("held",
                                                                                  body.dirichlet_faces);
  archive("convection", body.convection)("times", times)("shifts", shifts);
  if (archive.loads()) {
    fluctuation = std::make_shared<const Fluctuation>(body, interface, times, shifts);
  }
}

/// Its rise is the cycle's warming, which is kept already.
template <int dim>
void serialise_periodic(Archive& archive, const Model<dim>& model, SolvedCycle& cycle) {
  if (!cycle.periodic) {
    return;
  }
  const auto periodic = std::const_pointer_cast<PeriodicTemperature>(cycle.periodic);
  auto& [rise, mean_rise, heat_taken, fluctuations, unknowns] = *periodic;
  archive("mean_rise", mean_rise)("heat_taken", heat_taken)("unknowns", unknowns);
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const std::size_t side = model.side(body);
    if (!cycle.temperature_rise[side].instants) {
      archive.refuse();
    }
    if (archive.loads()) {
      rise[side] = *cycle.temperature_rise[side].instants;
    }
    if constexpr (dim == 2) {
      serialise_fluctuation(archive, model.meshed(body), model.pair()->interface(), fluctuations[side]);
    }
  }
}

template <int dim>
void resize(const Model<dim>& model, Snapshot& snapshot, bool to_whole) {
  for (std::size_t body = 0; body < snapshot.bodies.size(); ++body) {
    if (std::optional<BodyCycle>& cycle = snapshot.bodies[body]) {
      auto& [exposure, sensitivity, peak_stress, peak_temperature, ageing] = cycle->material;
      for (Vector* values : {&exposure, &sensitivity, &peak_stress, &peak_temperature}) {
        model.material(body).partition().nodes.resize(*values, to_whole);
      }
      model.meshed(body).partition.nodes.resize(cycle->peak_von_mises, to_whole);
    }
  }
}

}  // namespace

template <int dim>
void Evolution<dim>::serialise(Archive& archive) {
  serialise_model(archive, model_);
  // A step that has been started ahead is left out. It comes out the same when it is taken in its turn.
  archive("stepper", ahead_.valid() ? stepper_behind_ : stepper_)("coming_frame", coming_frame_);
  const auto resize_all = [&](bool to_whole) {
    resize(model_, described_, to_whole);
    resize(model_, now_, to_whole);
    for (std::size_t body = 0; body < model_.body_count(); ++body) {
      const IndexSet& nodes = model_.material(body).partition().nodes;
      nodes.resize(extremes_.bodies[body].driving_stress, to_whole);
      stepping_errors_[body].resize(nodes, to_whole);
      if (auto& damage = damage_[body]) {
        damage->resize(to_whole);
      }
    }
  };
  archive.as_whole(resize_all, [&] {
    archive("described", described_)("now", now_)("extremes", extremes_);
    archive.within("periodic", [&] { serialise_periodic(archive, model_, now_.solved); });
    for (std::size_t body = 0; body < model_.body_count(); ++body) {
      archive("damage", damage_[body])("layer", layers_[body])("stepping_error", stepping_errors_[body]);
    }
  });
}

template void Evolution<2>::serialise(Archive&);
template void Evolution<3>::serialise(Archive&);

}  // namespace tribodamage::solver
