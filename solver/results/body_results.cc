#include "solver/results/body_results.h"

#include <cmath>
#include <limits>

#include "materials/laws/law_table.h"
#include "solver/damage/life/sampled_chains.h"
#include "solver/results/contact_peaks.h"
#include "solver/results/surface_state.h"

namespace tribodamage::solver {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
/// Two levels of a user's mesh share its far cells and its surface, and may agree by chance. On Hertzian
/// pairs that leaves up to so much of the stress.
constexpr double unseen_stress_error = 0.003;

/// A column an axis. The two halves of a halved or revolved body cancel about some.
Matrix torques_per_traction(const Interface& interface, const Problem& problem) {
  const mesh::Shape& shape = problem.bodies.front().shape;
  Eigen::Vector3d centre(contact_of(problem).centre.data());
  centre[shape.normal_axis()] -= interface.drop;
  Matrix torques = Matrix::Zero(interface.components() * interface.size(), 3);
  for (int axis = 0; axis < 3; ++axis) {
    if (axis == 1 || (!shape.is_halved && shape.geometry != mesh::Geometry::axisymmetric)) {
      torques.col(axis) = rigid_displacement(interface, 3 + axis, centre)
                              .cwiseProduct(interface.areas.replicate(interface.components(), 1));
    }
  }
  return torques;
}

}  // namespace

template <int dim>
DamageState<dim> damage_to_come(const Evolution<dim>& evolution, std::size_t body) {
  const Vector& wear = evolution.now().net_wear[evolution.model().side(body)];
  return evolution.material().damage(body)->continued(wear.size() > 0 ? wear.maxCoeff() : 0);
}

template <int dim>
std::vector<BodyResults> find_body_results(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  std::vector<BodyResults> all;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const BodyCycle& first = body_cycle(evolution.described(), body);
    const Peak<dim> peak = model.meshed(body).peaks.highest(first.peak_von_mises);
    BodyResults& found = all.emplace_back(
        BodySummary{.name = model.problem().bodies[body].name,
                    .peak_von_mises = peak.value,
                    .peak_von_mises_depth = peak.depth,
                    .peak_temperature_rise = first.peak_temperature - model.problem().ambient_temperature,
                    .wear = summarise_wear(evolution, body),
                    .surface_layer = summarise_layer(evolution, body)});
    if (const auto damage = evolution.damage(body)) {
      const DamageState<dim> future = damage_to_come(evolution, body);
      const HotSpot hot_spot =
          model.context().meter.time("chains", [&] { return hot_spot_life(future.damage()); });
      found.summary.life = hot_spot.life;
      const IndexSet& nodes = damage->grid.partition().nodes;
      const Vector& stress = evolution.extremes().bodies[body].driving_stress;
      found.hot_spot_stress = nodes.at(stress, hot_spot.node);
      found.hot_spot_temperature = nodes.at(first.material.peak_temperature, hot_spot.node);
      const Body& given = model.context().problem.bodies[body];
      for (int index = 0; index < given.material_count(); ++index) {
        const auto& kinetics = given.material_at(index).kinetics;
        if (kinetics &&
            (found.kinetics == nullptr || index == damage->grid.mesh().material_at(hot_spot.node))) {
          found.kinetics = &*kinetics;
        }
      }
      found.temperature_sensitivity =
          materials::law_of(*found.kinetics)
              ->temperature_sensitivity(found.hot_spot_stress, found.hot_spot_temperature);
      if (!model.context().plan.refinement().hot[model.side(body)].empty()) {
        found.unseen_error = unseen_stress_error * hot_spot.life.stress_sensitivity;
      }
      found.stepping_error = evolution.material().stepping_error(body);
      found.driving_stress =
          damage->grid.peaks().greatest_in(damage->grid.mesh().material_at(hot_spot.node), stress);
    }
  }
  return all;
}

std::vector<double> reference_volumes(const Problem& problem, std::size_t body) {
  std::vector<double> volumes;
  for (int index = 0; index < problem.bodies[body].material_count(); ++index) {
    const auto& kinetics = problem.bodies[body].material_at(index).kinetics;
    if (kinetics && !kinetics->reference_volume) {
      return {};
    }
    volumes.push_back(kinetics ? *kinetics->reference_volume / problem.thickness
                               : std::numeric_limits<double>::infinity());
  }
  return has_kinetics(problem.bodies[body]) ? volumes : std::vector<double>();
}

/// The grid convergence index of two meshes: Richardson's estimate at second order, a third of the change,
/// times the usual safety factor of three. Errors of stress and temperature may cancel in the life by chance,
/// so it is never less than what the change of temperature alone would give, or half the solved cycles.
double life_error_estimate(const BodyResults& fine, const BodyResults& coarse) {
  const double temperature_rise = fine.summary.peak_temperature_rise - coarse.summary.peak_temperature_rise;
  const double change = std::log(fine.summary.life->mean / coarse.summary.life->mean);
  return std::expm1(std::max({std::abs(change), fine.temperature_sensitivity * std::abs(temperature_rise),
                              fine.stepping_error, fine.unseen_error}));
}

ContactSummary summarise_contact(const Interface& interface, const SolvedCycle& cycle,
                                 const Problem& problem) {
  const double thickness = problem.thickness;
  const Extent widest = widest_contact(interface, cycle);
  ContactSummary summary{.half_width = greatest_half_width(interface, cycle),
                         .peak_pressure = greatest_pressure(interface, cycle),
                         .friction_energy_per_cycle = thickness * cycle.friction_energy};
  summary.approach = cycle.last().contact.tractions.approach;
  const Matrix torque_per_traction = torques_per_traction(interface, problem);
  Vector stuck = Vector::Ones(interface.size());
  for (const Instant& instant : cycle.instants) {
    const ContactState& state = instant.contact;
    const Vector& pressure = state.tractions.pressure;
    summary.tangential_load =
        std::max(summary.tangential_load, thickness * std::abs(state.tractions.shear.dot(interface.areas)));
    const Vector tractions = state.tractions.stacked();
    summary.normal_load = std::max(summary.normal_load, thickness * normal_force(interface, tractions));
    summary.approach = std::max(summary.approach, state.tractions.approach);
    summary.torque =
        std::max(summary.torque, thickness * (tractions.transpose() * torque_per_traction).norm());
    const Vector limit = (1 - 1e-6) * state.friction.cwiseProduct(pressure);
    stuck = (state.tractions.shear_size().array() < limit.array()).select(stuck, 0);
  }
  const Extent stick = extent_above(interface.section_x, stuck(interface.section), 0.5);
  summary.stick_half_width =
      stick.points >= widest.points ? summary.half_width : std::min(stick.length / 2, summary.half_width);
  summary.tangential_load *= problem.geometry() == mesh::Geometry::axisymmetric ? 0 : 1;
  summary.slide_roll_ratio =
      problem.motion.kind == MotionKind::rolling ? cycle.last().contact.tractions.shift : undefined;
  const auto [to_upper, to_lower] = cycle.last().contact.friction_heat;
  const bool heats = cycle.friction_energy > 0 && to_upper + to_lower > 0;
  summary.heat_share_to_lower = heats ? to_lower / (to_upper + to_lower) : undefined;
  return summary;
}

template <int dim>
std::vector<ProbeSummary> read_probes(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  const std::vector<Probe>& probes = model.problem().probes;
  std::vector<ProbeSummary> summaries(probes.size());
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const MeshedBody<dim>& meshed = model.meshed(body);
    const MaterialGrid<dim>& grid = model.material(body);
    std::vector<std::size_t> own;
    std::vector<mesh::Location<dim>> in_body;
    std::vector<mesh::Location<dim>> in_material;
    for (std::size_t i = 0; i < probes.size(); ++i) {
      if (probes[i].body == body) {
        own.push_back(i);
        mesh::Point<dim> given(probes[i].at.data());
        given.y() = meshed.body.shape.is_halved ? std::abs(given.y()) : given.y();
        in_body.push_back(meshed.locator.nearest(meshed.mover->unreceded(given, evolution.recession(body))));
        in_material.push_back(grid.locate(in_body.back()));
      }
    }
    if (own.empty()) {
      continue;
    }
    const Fields fields =
        model.fields(body, evolution.now().solved, evolution.now().solved.instants.size() - 1);
    const SparseRows sampling = sampling_matrix(meshed.mesh, in_body);
    const StressField stress =
        sampling * meshed.partition.nodes.whole_columns(fields.stress.transpose()).transpose();
    const Vector temperature = sampling * meshed.partition.nodes.whole(fields.temperature);
    SampledChains chains(evolution.material().chain(body), grid.partition().nodes,
                         sampling_matrix(grid.mesh(), in_material), Matrix::Ones(1, std::ssize(own)));
    if (const auto& damage = evolution.material().damage(body)) {
      chains.catch_up(damage->present());
    }
    for (int k = 0; const std::size_t i : own) {
      const auto state = chains.states().col(k);
      summaries[i] = {probes[i].name,
                      stress_at(stress, k),
                      temperature[k],
                      chains.exposure()[k],
                      {state.begin(), state.end()}};
      if (meshed.body.shape.is_halved && probes[i].at[1] < 0) {
        summaries[i].stress[3] *= -1;
        summaries[i].stress[4] *= -1;
      }
      ++k;
    }
  }
  return summaries;
}

template DamageState<2> damage_to_come(const Evolution<2>&, std::size_t);
template DamageState<3> damage_to_come(const Evolution<3>&, std::size_t);
template std::vector<BodyResults> find_body_results(const Evolution<2>&);
template std::vector<BodyResults> find_body_results(const Evolution<3>&);
template std::vector<ProbeSummary> read_probes(const Evolution<2>&);
template std::vector<ProbeSummary> read_probes(const Evolution<3>&);

}  // namespace tribodamage::solver
