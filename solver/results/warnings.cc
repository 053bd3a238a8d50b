#include "solver/results/warnings.h"

#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "solver/adaptation.h"

namespace tribodamage::solver {
namespace {

constexpr double megapascal = 1e6;
constexpr double micrometre = 1e-6;
/// A finite stress moves by far less when the cells are halved. One that goes as r^−0.07 gains this much.
/// Linear cells miss even a finite peak by more.
double singular_growth(const Body& body) {
  return body.shape.part ? 0.3 : 0.05;
}

const char* finer_mesh(const Body& body) {
  return body.shape.part ? "Refine its mesh" : "Raise mesh.refinement";
}

class Warnings {
 public:
  template <typename... Values>
  void add_if(bool condition, const char* code, fmt::format_string<Values...> message, Values&&... values) {
    if (condition) {
      list_.push_back({code, fmt::format(message, std::forward<Values>(values)...)});
    }
  }
  [[nodiscard]] const std::vector<Warning>& list() const { return list_; }

 private:
  std::vector<Warning> list_;
};

template <int dim>
void check_damage(Warnings& warnings, const Evolution<dim>& evolution, std::size_t body,
                  const BodyFindings& fine, const BodyFindings& coarse) {
  const auto damage = evolution.damage(body);
  const materials::Kinetics* kinetics = fine.kinetics;
  const Body& given = evolution.model().problem().bodies[body];
  if (!damage || !fine.summary.life) {
    return;
  }
  const std::string& name = fine.summary.name;
  const HotSpotLife& life = *fine.summary.life;
  const double stress = fine.driving_stress;
  warnings.add_if(
      stress >= kinetics->athermal_stress(), "barrier_gone",
      "In \"{}\" the stress reaches {:.4g} MPa, and the activation barrier is gone from U/γ = {:.4g} MPa. "
      "The material fails at once there, and the life means nothing. Check U, γ and the load.",
      name, stress / megapascal, kinetics->athermal_stress() / megapascal);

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
  const bool stress_matters = kinetics->own_rate
                                  ? kinetics->stress_sensitivity(stress, fine.hot_spot_temperature) > 5e-3
                                  : stress > 1e-4 * kinetics->athermal_stress();
  warnings.add_if(
      growth > singular_growth(given) && stress_matters, "singular_hot_spot",
      "The stress that drives damage in \"{}\" grew by {:.0f} % from the coarser resolution. At a "
      "sharp edge or "
      "a held corner it has no bound, and the life falls as far as the mesh is refined. Set "
      "damage.averaging_length to the material's critical distance.",
      name, 100 * growth);
  warnings.add_if(life.error_estimate > 0.2, "life_error",
                  "The life of \"{}\" has an estimated discretisation error of {:.3g} %. {}.", name,
                  100 * life.error_estimate, finer_mesh(given));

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
  if (damage->grid.section_depths() != nullptr) {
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
  const CycleWarming& warming = evolution.described().solved.warming[model.side(body)];
  if (!follows_temperature(given) || !warming.instants) {
    return;
  }
  const BodyModel<dim>& built = model.body_model(body);
  const double swing = built.properties_at(warming.instants->colwise().maxCoeff())
                           .difference_from(built.properties_at(warming.instants->colwise().minCoeff()));
  warnings.add_if(
      swing > 0.02, "properties_vary_in_cycle",
      "A property of \"{}\" changes by {:.2g} % with the temperature within a cycle, but is taken at the "
      "cycle's mean temperature.",
      given.name, 100 * swing);
}

template <int dim>
void check_body(Warnings& warnings, const Evolution<dim>& evolution, std::size_t body,
                const BodyFindings& fine, const BodyFindings& coarse) {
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
          growth > singular_growth(given),
      "singular_stress",
      "The peak stress of \"{}\" grew by {:.0f} % from the coarser resolution. At a sharp edge or a held "
      "corner it has no bound, and the peak depends on the mesh.",
      given.name, 100 * growth);
  check_properties(warnings, evolution, body);
  check_damage(warnings, evolution, body, fine, coarse);
}

template <int dim>
void check_contact(Warnings& warnings, const Evolution<dim>& evolution) {
  const Problem& problem = evolution.model().problem();
  const mesh::ContactZone& zone = evolution.model().context().plan.zone();
  const double farthest = evolution.extremes().farthest_contact;
  warnings.add_if(
      farthest > zone.fine_reach * (1 + 1e-9), "contact_at_mesh_edge",
      "The contact reaches {:.4g} µm from the origin, past the fine mesh, which ends at {:.4g} µm. Raise "
      "mesh.fine_half_width, or leave it out.",
      farthest / micrometre, zone.fine_reach / micrometre);
  warnings.add_if(evolution.extremes().fewest_contact_points < 12, "contact_unresolved",
                  "At some cycle only {} nodes carry the contact, too few for its pressure. {}.",
                  evolution.extremes().fewest_contact_points,
                  finer_mesh(problem.bodies[problem.bodies[0].shape.part ? 0 : 1]));
  warnings.add_if(
      !evolution.extremes().always_settled, "unsettled_cycle",
      "The friction tractions still changed from one cycle to the next when the solve stopped repeating it.");

  for (std::size_t index = 0; index < problem.bodies.size(); ++index) {
    const Body& body = problem.bodies[index];
    const std::size_t side = evolution.model().side(index);
    warnings.add_if(evolution.is_worn_through(index), "worn_through",
                    "{}\"{}\" has worn through at cycle {:.6g}, and the run ends there.",
                    body.interfaces.empty() ? "" : "The outer coating of ", body.name, evolution.now().cycle);
    if (const auto& damage = evolution.damage_state(index); damage && damage->is_pitted()) {
      const Particle& pit = damage->particles().back();
      warnings.add_if(true, "pitted",
                      "A particle {:.3g} µm deep and {:.3g} µm long has broken out of \"{}\" at cycle "
                      "{:.6g}. The contact "
                      "would fall on the sharp rim of that pit, so the run ends there.",
                      pit.thickness / micrometre, pit.length.value_or(0) / micrometre, body.name, pit.cycle);
    }
    warnings.add_if(
        evolution.model().pair()->interface().is_line() && farthest * body.shape.curvature() > 0.2,
        "wide_contact",
        "The contact reaches {:.2f} of the radius of \"{}\". Pressure is taken along y, which holds only "
        "for a narrow contact.",
        farthest * body.shape.curvature(), body.name);
    const Passage passage = passage_of(problem, side);
    const double turns = passage.length() * body.shape.curvature() / (2 * std::numbers::pi);
    warnings.add_if(turns > 0 && std::abs(turns - 1) > 0.01, "period_not_one_turn",
                    "\"{}\" turns {:.4g} times in motion.period, but each of its points is taken to pass "
                    "once. For a whole disc, give {:.6g} s.",
                    body.name, turns, passage.period / turns);
    const double depth = evolution.depth_lost(index).maxCoeff();
    const bool is_disc = passage.speed > 0 && body.shape.kind == mesh::ShapeKind::cylinder;
    const double half_width =
        widest_contact(evolution.model().pair()->interface(), evolution.now().solved).length / 2;
    warnings.add_if(!follows_wear(body) && depth > 0.1 * std::min(half_width, wearable_depth(body)),
                    "deep_wear",
                    "\"{}\" wears {:.3g} µm deep, but its wear only opens the gap: its stress and damage are "
                    "those of the unworn shape.",
                    body.name, depth / micrometre);
    warnings.add_if(
        follows_wear(body) && depth > (is_disc ? 0.1 : most_followed) * body.shape.full_depth(), "deep_wear",
        "\"{}\" wears {:.3g} µm deep. {}", body.name, depth / micrometre,
        is_disc ? "Its contact follows its radius, but its circumference and period stay as they were."
                : "Its mesh follows only nine tenths of its thickness.");
  }

  if (problem.motion.kind == MotionKind::sliding && problem.heat.enabled) {
    const double kept = evolution.extremes().kept_by_expansion;
    const double gain = evolution.extremes().thermal_gain;
    warnings.add_if(kept < 0.5 || gain > 0.9, "thermoelastic_instability",
                    "The contact is at the edge of thermoelastic instability: expansion returns {:.2f} of "
                    "any shift of pressure, "
                    "and leaves {:.2g} of the cold contact's length. This is a steady state, but a real hot "
                    "patch may wander or pulsate.",
                    gain, kept);
  }
}

}  // namespace

template <int dim>
std::vector<Warning> collect_warnings(const Evolution<dim>& evolution, const std::vector<BodyFindings>& fine,
                                      const std::vector<BodyFindings>& coarse) {
  Warnings warnings;
  if (evolution.model().pair() != nullptr) {
    check_contact(warnings, evolution);
  }
  for (std::size_t body = 0; body < fine.size(); ++body) {
    check_body(warnings, evolution, body, fine[body], coarse[body]);
  }
  return warnings.list();
}

template std::vector<Warning> collect_warnings(const Evolution<2>&, const std::vector<BodyFindings>&,
                                               const std::vector<BodyFindings>&);
template std::vector<Warning> collect_warnings(const Evolution<3>&, const std::vector<BodyFindings>&,
                                               const std::vector<BodyFindings>&);

}  // namespace tribodamage::solver
