#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"

namespace tribodamage::cases {
namespace {

constexpr auto damage_key_table = std::to_array<Key>({
    {.path = "damage",
     .kind = Kind::table,
     .description = "The chain in every cell of a material with kinetics."},
    {.path = "damage.states",
     .kind = Kind::whole,
     .range = {.least = 2, .most = 1000},
     .fallback = "10",
     .description = "K. It is the material's scatter: life has a coefficient of variation of 1/√(K − 1)."},
    {.path = "damage.stress_measure",
     .kind = Kind::choice,
     .fallback = R"("von_mises")",
     .choices = "von_mises max_shear max_principal",
     .description = "The stress in the rate: von Mises, twice the largest shear, or the largest tension."},
    {.path = "damage.chain",
     .kind = Kind::choice,
     .fallback = R"("poisson")",
     .choices = "poisson bernoulli",
     .description = "Any number of steps in a cycle, or at most one."},
    {.path = "damage.initial_probabilities",
     .kind = Kind::numbers,
     .range = zero_to_one,
     .description = "One for each state, summing to 1. If absent, the chain starts in its first state."},
    {.path = "damage.failure_probability",
     .range = between_zero_and_one,
     .fallback = "0.5",
     .description = "At which a crack starts."},
    {.path = "damage.crack_stop_fraction",
     .range = between_zero_and_one,
     .fallback = "0.1",
     .description = "A crack stops where the exposure falls below this part of that at its origin."},
    {.path = "damage.averaging_length",
     .unit = "m",
     .range = not_negative,
     .fallback = R"("0 m")",
     .description = "The stress is averaged over it before it enters the rate. It is the remedy for a "
                    "singular hot spot."},
    {.path = "damage.removes_material",
     .kind = Kind::flag,
     .fallback = "false",
     .description =
         "Whether failed material leaves the body, with what its cracks cut off. Needs a contact."},
    {.path = "damage.realisations",
     .kind = Kind::whole,
     .range = {.least = 0, .most = 10000},
     .fallback = "0",
     .description = "How many random bodies to draw, in which each grain has its own life."},
    {.path = "damage.grain_size",
     .unit = "m",
     .range = body_sizes,
     .description = "The edge of a grain. Required for realisations."},
    {.path = "damage.seed",
     .kind = Kind::whole,
     .range = {.least = 0, .most = 1e15},
     .description = "Of the realisations, and 0 if absent. The same seed gives the same grains on any mesh."},

    {.path = "surface_layer",
     .kind = Kind::table,
     .description = "The chain on every face of a working surface, which gives the scatter about the wear "
                    "law. It needs a body with one."},
    {.path = "surface_layer.sublayers",
     .kind = Kind::whole,
     .range = {.least = 1, .most = 1000},
     .required = true,
     .description = "The layer is worn out when all are lost."},
    {.path = "surface_layer.sublayer_thickness",
     .unit = "m",
     .range = positive,
     .required = true,
     .description = "Of one sublayer."},
    {.path = "surface_layer.flow",
     .kind = Kind::choice,
     .fallback = R"("poisson")",
     .choices = "poisson proportional polya",
     .description = "The rate of loss is constant, falls with each sublayer lost, or rises with it."},
    {.path = "surface_layer.contagion",
     .range = not_negative,
     .description = "Pólya's a. Required for that flow, and refused for the others."},
});

void read_initial_probabilities(const Section& section, std::vector<double>& probabilities) {
  constexpr std::string_view key = "initial_probabilities";
  int states = 2;
  const bool states_known = section.store("states", states);
  if (!section.has(key)) {
    probabilities.assign(states, 0);
    probabilities.front() = 1;
    section.fill_in(key, probabilities);
  }
  if (!section.store(key, probabilities) || !states_known) {
    return;
  }
  const double sum = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  if (std::ssize(probabilities) != states) {
    section.refuse(key, fmt::format("it has {} values, and damage.states is {}; give one for each state",
                                    probabilities.size(), states));
  } else if (std::abs(sum - 1) > 1e-6) {
    section.refuse(key, fmt::format("they sum to {:.10g}; make them sum to 1", sum));
  } else if (probabilities.back() >= sum) {
    section.refuse(
        key,
        "all is in the last state, so the material has failed at the start; give an earlier state a share");
  } else {
    for (double& probability : probabilities) {
      probability /= sum;
    }
  }
}

void read_realisations(const CaseBuilder& builder, const Section& section, solver::Damage& damage) {
  const bool count_known = section.store("realisations", damage.realisations);
  section.store("grain_size", damage.grain_size);
  if (double seed = 0; section.store("seed", seed)) {
    damage.seed = static_cast<std::uint64_t>(seed);
  }
  if (count_known && damage.realisations == 0) {
    for (const char* key : {"grain_size", "seed"}) {
      if (section.has(key)) {
        builder.diagnostics().warn_unused(section.path_of(key),
                                          "it has no effect, as damage.realisations is 0");
      }
    }
  } else if (count_known) {
    section.require("grain_size", "for realisations");
    const auto may_fail = [](const CaseBuilder::BodyEntry& body) {
      return !body.material || !body.inner_materials.empty() || body.material->has("kinetics") ||
             body.material->doubts("kinetics");
    };
    if (!builder.bodies.empty() && std::ranges::none_of(builder.bodies, may_fail)) {
      section.refuse("realisations", "no body takes damage; add [materials.NAME.kinetics], or remove it");
    }
  }
  for (std::size_t body = 0; body < builder.bodies.size() && damage.realisations > 0 && damage.grain_size > 0;
       ++body) {
    const solver::Body& given = builder.problem.bodies[body];
    const double size = std::min(given.shape.full_depth(), 2 * given.shape.half_length());
    if (builder.bodies[body].shape_known && given.material.kinetics &&
        (damage.grain_size > size || damage.grain_size < 1e-7 * size)) {
      section.refuse("grain_size", fmt::format("for \"{}\" it must be from {:.4g} m to {:.4g} m", given.name,
                                               1e-7 * size, size));
    }
  }
}

materials::SurfaceLayer read_surface_layer(const Section& section) {
  materials::SurfaceLayer layer;
  section.store("sublayers", layer.sublayers);
  section.store("sublayer_thickness", layer.sublayer_thickness);
  if (section.store("flow", layer.flow)) {
    if (layer.flow == materials::LayerFlow::polya) {
      section.require("contagion", "for the polya flow");
    } else {
      section.refuse("contagion", R"(only the polya flow has it; remove it, or set flow = "polya")");
    }
  }
  section.store("contagion", layer.contagion);
  return layer;
}

}  // namespace

std::span<const Key> damage_keys() {
  return damage_key_table;
}

void read_damage_and_surface_layer(CaseBuilder& builder) {
  const Section section = builder.root.table_or_defaults("damage");
  auto& damage = builder.problem.damage;
  read_initial_probabilities(section, damage.initial_probabilities);
  section.store("stress_measure", damage.stress_measure);
  section.store("chain", damage.chain);
  section.store("failure_probability", damage.failure_probability);
  section.store("crack_stop_fraction", damage.crack_stop_fraction);
  section.store("averaging_length", damage.averaging_length);
  section.store("removes_material", damage.removes_material);
  read_realisations(builder, section, damage);

  if (const auto layer = builder.root.table("surface_layer")) {
    builder.problem.surface_layer = read_surface_layer(*layer);
    const auto may_wear = [](const CaseBuilder::BodyEntry& body) {
      return !body.material || body.material->has("wear") || body.material->doubts("wear");
    };
    if (!builder.bodies.empty() && std::ranges::none_of(builder.bodies, may_wear)) {
      builder.diagnostics().conflict(
          "surface_layer", "no body has a wear law to drive it; add [materials.NAME.wear], or remove it");
    }
  }
}

}  // namespace tribodamage::cases
