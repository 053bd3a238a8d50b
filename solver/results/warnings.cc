#include "solver/results/warnings.h"

#include <cmath>

#include <fmt/format.h>

#include "materials/laws/law_table.h"
#include "solver/results/contact_warnings.h"

namespace tribodamage::solver {
namespace {

constexpr double megapascal = 1e6;
/// A finite stress moves by far less when the cells are halved. One that goes as r^−0.07 gains this much.
/// Linear cells miss even a finite peak by more.
double singular_growth(const Problem& problem, const Body& body) {
  return mesh::meshing_of(body.shape).is_generated ? 0.05 : is_adapted(problem, body) ? 0.08 : 0.3;
}

template <int dim>
void check_damage(Warnings& warnings, const Evolution<dim>& evolution, std::size_t body,
                  const BodyResults& fine, const BodyResults& coarse) {
  const auto damage = evolution.damage(body);
  const materials::Kinetics* kinetics = fine.kinetics;
  const Body& given = evolution.model().problem().bodies[body];
  if (!damage || !fine.summary.life) {
    return;
  }
  const std::string& name = fine.summary.name;
  const HotSpotLife& life = *fine.summary.life;
  const double stress = fine.driving_stress;
  const auto law = materials::law_of(*kinetics);
  warnings.add_if(
      stress >= law->athermal_stress(), "barrier_gone",
      "In \"{}\" the stress reaches {:.4g} MPa, and the activation barrier is gone from U/γ = {:.4g} MPa. "
      "The material fails at once there, and the life means nothing. Check U, γ and the load.",
      name, stress / megapascal, law->athermal_stress() / megapascal);

  warnings.add_if(life.mean < 1, "life_under_one_cycle",
                  "The life of \"{}\" is {:.3g} cycles, less than one cycle. Damage is averaged over whole "
                  "cycles, so this says only that it fails at the first loading. Check U, γ and the load.",
                  name, life.mean);

  for (const auto& [range, value, unit, scale] :
       {std::tuple(kinetics->stress_range, fine.hot_spot_stress, "MPa", megapascal),
        {kinetics->temperature_range, fine.hot_spot_temperature, "K", 1.0}}) {
    const auto [low, high] = range.value_or(std::array{value, value});
    warnings.add_if(value < low * (1 - 1e-3) || value > high * (1 + 1e-3), "outside_calibration",
                    "The hot spot of \"{0}\" reaches {1:.4g} {4}, and its kinetic constants were fitted from "
                    "{2:.4g} to {3:.4g} {4}. Its life is an extrapolation.",
                    name, value / scale, low / scale, high / scale, unit);
  }

  const double growth =
      std::max(stress / coarse.driving_stress,
               life.stress_sensitivity > 1 ? fine.hot_spot_stress / coarse.hot_spot_stress : 0) -
      1;
  const bool stress_matters = law->feels_stress(stress, fine.hot_spot_temperature);
  warnings.add_if(
      growth > singular_growth(evolution.model().problem(), given) && stress_matters, "singular_hot_spot",
      "The stress that drives damage in \"{}\" grew by {:.0f} % from the coarser resolution. At a "
      "sharp edge or "
      "a held corner it has no bound, and the life falls as far as the mesh is refined. Set "
      "damage.averaging_length to the material's critical distance.",
      name, 100 * growth);
  warnings.add_if(life.error_estimate > 0.2, "life_error",
                  "The life of \"{}\" has an estimated discretisation error of {:.3g} %. {}.", name,
                  100 * life.error_estimate, finer_mesh(evolution.model().problem(), given));

  const double run = evolution.now().cycle;
  const double horizon = std::isfinite(life.mean) ? std::max(run, life.mean) : run;
  const double ageing = damage->history.ageing_at(horizon);
  warnings.add_if(
      ageing > 0.1, "ageing",
      "With no stress at all, \"{}\" would reach an exposure of {:.3g} in {:.4g} cycles. The kinetic "
      "constants are stretched beyond the times or temperatures that they can describe.",
      name, ageing, horizon);

  const std::size_t side = evolution.model().side(body);
  const Snapshot& now = evolution.now();
  if (evolution.material().damage(body)->wears_on()) {
    warnings.add_if(std::isinf(life.mean) && now.net_wear[side].maxCoeff() > 0, "wear_outruns_damage",
                    "Wear carries the damage of \"{}\" off so fast that it may wear away before it fails. It "
                    "has no mean life.",
                    name);
  } else if (now.wear_depth[side].size() > 0) {
    const double longest = std::max(life.mean, fine.summary.part_life.value_or(PartLife()).b50);
    const double worn = std::max(0.0, longest - run) * std::max(0.0, now.net_wear[side].maxCoeff());
    const double hot_spot_depth = damage->hot_spot(run).depth;
    warnings.add_if(
        worn > std::max(hot_spot_depth, evolution.model().context().plan.zone().first_layer), "worn_hot_spot",
        "Between the end of the run and its life \"{}\" would wear about {:.3g} µm more, past its hot "
        "spot. The life leaves that out, and is likely too short. Run more cycles.",
        name, worn / micrometre);
    const double unfollowed = std::min(1.0, longest / run) * now.wear_depth[side].maxCoeff();
    warnings.add_if(
        !damage->grid.mover().moves() &&
            unfollowed > std::max(hot_spot_depth, evolution.model().context().plan.zone().first_layer),
        "wear_unfollowed",
        "Within its life \"{}\" wears up to {:.3g} µm, past its hot spot, but its damage stays where it was. "
        "The life is likely too short.",
        name, unfollowed / micrometre);
  }
  if (const auto& drawn = fine.summary.realisations) {
    warnings.add_if(drawn->complete_until <= run, "realisations_saturated",
                    "From cycle {:.4g} on, some realisations of \"{}\" have more cracks than are followed. "
                    "Their first failures hold, but later counts of cracks and pits, and the crack "
                    "probability, are too low. Run fewer cycles.",
                    drawn->complete_until, name);
  }
  const auto& duty = evolution.model().problem().duty;
  warnings.add_if(
      duty.size() > 1 && life.mean > run && damage->history.last().cycle == run, "life_past_duty",
      "The life of \"{}\" is longer than the run, and past its end only the last block goes on, not the "
      "whole duty. Run more cycles.",
      name);
}

/// The matrices take each property at the cycle's mean temperature.
template <int dim>
void check_properties(Warnings& warnings, const Evolution<dim>& evolution, std::size_t body) {
  const Model<dim>& model = evolution.model();
  const Body& given = model.problem().bodies[body];
  const CycleTemperatureRise& temperature_rise =
      evolution.described().solved.temperature_rise[model.side(body)];
  if (!follows_temperature(given) || !temperature_rise.instants) {
    return;
  }
  const BodyModel<dim>& built = model.body_model(body);
  const double swing =
      built.properties_at(temperature_rise.instants->colwise().maxCoeff())
          .difference_from(built.properties_at(temperature_rise.instants->colwise().minCoeff()));
  warnings.add_if(
      swing > 0.02, "properties_vary_in_cycle",
      "A property of \"{}\" changes by {:.2g} % with the temperature within a cycle, but is taken at the "
      "cycle's mean temperature.",
      given.name, 100 * swing);
}

template <int dim>
void check_body(Warnings& warnings, const Evolution<dim>& evolution, std::size_t body,
                const BodyResults& fine, const BodyResults& coarse) {
  const Body& given = evolution.model().problem().bodies[body];
  const double von_mises = evolution.extremes().bodies[body].von_mises;
  const double yield = evolution.extremes().bodies[body].yield_strength;
  warnings.add_if(
      von_mises > yield, "yield_exceeded",
      "In \"{}\" the von Mises stress reaches {:.4g} MPa, above the yield strength of {:.4g} MPa. The solve "
      "is elastic, so it overstates the stress there.",
      given.name, von_mises / megapascal, yield / megapascal);
  const double growth = fine.summary.peak_von_mises / coarse.summary.peak_von_mises - 1;
  const bool is_stressed = fine.summary.peak_von_mises > 1e-10 * given.material.youngs_modulus;
  warnings.add_if(
      (!has_kinetics(given) || evolution.model().problem().damage.averaging_length > 0) && is_stressed &&
          growth > singular_growth(evolution.model().problem(), given),
      "singular_stress",
      "The peak stress of \"{}\" grew by {:.0f} % from the coarser resolution. At a sharp edge or a held "
      "corner it has no bound, and the peak depends on the mesh.",
      given.name, 100 * growth);
  check_properties(warnings, evolution, body);
  check_damage(warnings, evolution, body, fine, coarse);
}

}  // namespace

template <int dim>
std::vector<Warning> collect_warnings(const Evolution<dim>& evolution, const std::vector<BodyResults>& fine,
                                      const std::vector<BodyResults>& coarse) {
  Warnings warnings;
  if (evolution.model().pair() != nullptr) {
    check_contact(warnings, evolution);
  }
  for (std::size_t body = 0; body < fine.size(); ++body) {
    check_body(warnings, evolution, body, fine[body], coarse[body]);
  }
  return warnings.list();
}

template std::vector<Warning> collect_warnings(const Evolution<2>&, const std::vector<BodyResults>&,
                                               const std::vector<BodyResults>&);
template std::vector<Warning> collect_warnings(const Evolution<3>&, const std::vector<BodyResults>&,
                                               const std::vector<BodyResults>&);

}  // namespace tribodamage::solver
