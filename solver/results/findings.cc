#include "solver/results/findings.h"

#include <cmath>
#include <limits>

#include "solver/damage/sampled_chains.h"
#include "solver/results/surface_state.h"

namespace tribodamage::solver {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

}  // namespace

template <int dim>
std::vector<BodyFindings> find_body_results(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  std::vector<BodyFindings> all;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const BodyCycle& first = body_cycle(evolution.first(), body);
    const Peak<dim> peak = model.meshed(body).peaks.highest(first.peak_von_mises);
    BodyFindings& found = all.emplace_back(BodySummary{
        .name = model.problem().bodies[body].name,
        .peak_von_mises = peak.value,
        .peak_von_mises_depth = peak.depth,
        .peak_temperature_rise = first.peak_temperature - model.problem().ambient_temperature,
        .wear = summarise_wear(evolution, body),
        .surface_layer = summarise_layer(evolution, body)});
    if (const auto damage = evolution.damage(body)) {
      const HotSpot hot_spot = model.context().meter.time("chains", [&] { return hot_spot_life(*damage); });
      found.summary.life = hot_spot.life;
      found.hot_spot_stress = evolution.extremes(body).driving_stress[hot_spot.node];
    }
  }
  return all;
}

/// The error is the change between the resolutions if it falls at first order, and a third of it at
/// second. Stress converges at second order, but not at a contact's edge, so the estimate takes it all.
double life_error_estimate(double fine_life, double coarse_life) {
  return fine_life == coarse_life && std::isfinite(fine_life) ? 0 : std::expm1(std::abs(std::log(fine_life / coarse_life)));
}

ContactSummary summarise_contact(const Interface& interface, const SolvedCycle& cycle, double thickness) {
  const Extent widest = widest_contact(interface, cycle);
  ContactSummary summary{.half_width = widest.length / 2, .friction_energy_per_cycle = thickness * cycle.friction_energy};
  Vector stuck = Vector::Ones(interface.size());
  for (const Instant& instant : cycle.instants) {
    const ContactState& state = instant.contact;
    const Vector& pressure = state.tractions.pressure;
    summary.peak_pressure = std::max(summary.peak_pressure, pressure.maxCoeff());
    const Vector limit = (1 - 1e-6) * state.friction.cwiseProduct(pressure);
    stuck = (state.tractions.shear.cwiseAbs().array() < limit.array()).select(stuck, 0);
  }
  const Extent stick = extent_above(interface.x, stuck, 0.5);
  summary.stick_half_width = stick.points >= widest.points ? summary.half_width : std::min(stick.length / 2, summary.half_width);
  const auto [to_upper, to_lower] = cycle.last().contact.heat_flow;
  const bool heats = cycle.friction_energy > 0 && to_upper + to_lower > 0;
  summary.heat_share_to_lower = heats ? to_lower / (to_upper + to_lower) : undefined;
  return summary;
}

template <int dim>
ProbeSummary read_probe(const Evolution<dim>& evolution, const Probe& probe) {
  const Model<dim>& model = evolution.model();
  const MeshedBody<dim>& meshed = model.meshed(probe.body);
  const mesh::Location<dim> location = meshed.locator.nearest(mesh::Point<dim>(probe.at.data()));
  const SparseRows sampling = sampling_matrix(meshed.mesh, {location});
  const Fields fields = model.fields(probe.body, evolution.now().solved.last());
  ProbeSummary summary{.name = probe.name,
                       .stress = stress_at(sampling * fields.stress, 0),
                       .temperature = meshed.mesh.interpolate(fields.temperature, location),
                       .state_probabilities = std::vector<double>(evolution.chain().states(), 0)};
  summary.state_probabilities.front() = 1;
  if (const auto damage = evolution.damage(probe.body)) {
    SampledChains chain(damage->chain, sampling_matrix(damage->grid.mesh(), {damage->grid.locate(location)}), Matrix::Ones(1, 1));
    chain.catch_up(damage->history);
    summary.exposure = chain.exposure()[0];
    std::ranges::copy(chain.states().col(0), summary.state_probabilities.begin());
  }
  return summary;
}

template std::vector<BodyFindings> find_body_results(const Evolution<2>&);
template ProbeSummary read_probe(const Evolution<2>&, const Probe&);

}  // namespace tribodamage::solver
