#include "solver/cycle/members.h"

#include "solver/cycle/periodic_heat.h"

namespace tribodamage::solver {
namespace {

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

}  // namespace

/// Its rise is the cycle's temperature rise, which is stored already.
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

template void serialise_periodic(Archive&, const Model<2>&, SolvedCycle&);
template void serialise_periodic(Archive&, const Model<3>&, SolvedCycle&);

}  // namespace tribodamage::solver
