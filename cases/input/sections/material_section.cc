#include <array>

#include "cases/input/sections/library_material.h"
#include "cases/input/sections/own_laws.h"
#include "cases/input/sections/sections.h"
#include "materials/base/failure.h"

namespace tribodamage::cases {
namespace {

constexpr auto material_key_table = std::to_array<Key>({
    {.path = "include",
     .kind = Kind::texts,
     .description = "Files whose keys join these, such as the `fitted.toml` of a [fit](calibration.md). It "
                    "stands above the first table."},
    {.path = "materials",
     .kind = Kind::named_tables,
     .required = true,
     .description = "An isotropic, linear material. Properties that the case does not use may be left out."},
    {.path = "materials.NAME.youngs_modulus",
     .unit = "Pa",
     .range = positive,
     .variables = "T",
     .description = "Required for a material that a body uses."},
    {.path = "materials.NAME.poissons_ratio",
     .range = {.least = -1, .most = 0.5, .above_least = true, .below_most = true},
     .variables = "T",
     .description = "Required for a material that a body uses."},
    {.path = "materials.NAME.density",
     .unit = "kg/m^3",
     .range = positive,
     .variables = "T",
     .description =
         "Required where heat is transient, or flows in a pair that reciprocates or a body that passes."},
    {.path = "materials.NAME.conductivity",
     .unit = "W/(m K)",
     .range = positive,
     .variables = "T",
     .description = "Required where heat is enabled and something heats or cools a body."},
    {.path = "materials.NAME.specific_heat",
     .unit = "J/(kg K)",
     .range = positive,
     .variables = "T",
     .description = "Required with the density."},
    {.path = "materials.NAME.thermal_expansion",
     .unit = "1/K",
     .variables = "T",
     .description = "The mean linear coefficient, from the ambient temperature. Required where the body's "
                    "temperature can differ from the ambient one."},
    {.path = "materials.NAME.yield_strength",
     .unit = "Pa",
     .range = positive,
     .variables = "T",
     .description =
         "A stress above it gives a warning, with `T` the body's hottest. The material stays elastic."},
    {.path = "materials.NAME.source", .kind = Kind::text, .description = "Where the constants come from."},
    {.path = "materials.NAME.illustrative",
     .kind = Kind::flag,
     .fallback = "false",
     .description = "The constants show the method, and describe no real material."},
    {.path = "materials.NAME.library",
     .kind = Kind::text,
     .description = "A material of the [library](materials.md). It gives the properties that are left out."},

    {.path = "materials.NAME.kinetics",
     .kind = Kind::table,
     .description =
         "Zhurkov's rate, exp(−max(U − γσ, 0) / RT) / τ₀. Without this table the material takes no damage."},
    {.path = "materials.NAME.kinetics.activation_energy",
     .unit = "J/mol",
     .or_per_atom = true,
     .range = positive,
     .required = true,
     .description = R"(U. A unit without the mole, as in "1.2 eV", means per atom.)"},
    {.path = "materials.NAME.kinetics.activation_volume",
     .unit = "m^3/mol",
     .or_per_atom = true,
     .range = positive,
     .required = true,
     .description = R"(γ. A unit without the mole, as in "0.1 nm^3", means per atom.)"},
    {.path = "materials.NAME.kinetics.attempt_time",
     .unit = "s",
     .range = positive,
     .fallback = R"("1e-13 s")",
     .description = "τ₀."},
    {.path = "materials.NAME.kinetics.critical_concentration",
     .unit = "1/m^3",
     .range = positive,
     .fallback = R"("1e17 1/m^3")",
     .description = "Of microcracks. It only scales the reported concentration."},
    {.path = "materials.NAME.kinetics.reference_volume",
     .unit = "m^3",
     .range = positive,
     .description = "The stressed volume of the specimens that the constants were fitted to. Without it "
                    "there is no part life."},
    {.path = "materials.NAME.kinetics.stress_range",
     .kind = Kind::numbers,
     .unit = "Pa",
     .range = not_negative,
     .description = "The least and the greatest peak stress of those specimens. A run that leaves it warns."},
    {.path = "materials.NAME.kinetics.temperature_range",
     .kind = Kind::numbers,
     .unit = "K",
     .range = temperatures,
     .description = "Their least and greatest temperature. A run that leaves it warns."},

    {.path = "materials.NAME.wear",
     .kind = Kind::table,
     .description = "Without this table the material does not wear."},
    {.path = "materials.NAME.wear.law",
     .kind = Kind::choice,
     .required = true,
     .choices = "archard energy",
     .description =
         "The depth worn is the coefficient times pressure and slip, or times friction work per area."},
    {.path = "materials.NAME.wear.coefficient",
     .unit = "m^3/(N m)",
     .range = not_negative,
     .required = true,
     .variables = "t cycle x T p v wear_depth",
     .description = "Volume worn per load and distance, or per friction work. Divide a dimensionless Archard "
                    "coefficient by the hardness."},

    {.path = "materials.NAME.restoration",
     .kind = Kind::table,
     .description = "Growth of a worn surface, as by a film-forming additive, up to where it began. It needs "
                    "a wear law."},
    {.path = "materials.NAME.restoration.rate",
     .unit = "m/s",
     .range = not_negative,
     .required = true,
     .variables = "t cycle x T p v wear_depth",
     .description =
         "Depth per time, in contact or not. `T`, `p` and `v` are the contact's means, weighted by load."},
});

std::optional<std::array<double, 2>> read_range(const Section& section, std::string_view key) {
  std::vector<double> ends;
  if (!section.store(key, ends)) {
    return std::nullopt;
  }
  if (ends.size() != 2 || ends[0] > ends[1]) {
    section.refuse(key, "it must be two values, the least and then the greatest");
    return std::nullopt;
  }
  return std::array{ends[0], ends[1]};
}

materials::Kinetics read_kinetics(const Section& section) {
  materials::Kinetics kinetics;
  if (!read_own_rate(section, kinetics)) {
    section.store("activation_energy", kinetics.activation_energy);
    section.store("activation_volume", kinetics.activation_volume);
    section.store("attempt_time", kinetics.attempt_time);
  }
  section.store("critical_concentration", kinetics.critical_concentration);
  section.store("reference_volume", kinetics.reference_volume);
  kinetics.stress_range = read_range(section, "stress_range");
  kinetics.temperature_range = read_range(section, "temperature_range");
  return kinetics;
}

materials::Material read_material(const Section& section, double ambient) {
  materials::Material material{.name = section.name()};
  expand_library_material(section);
  using materials::Material;
  for (const auto& [key, property] : {std::pair{"youngs_modulus", &Material::youngs_modulus},
                                      {"poissons_ratio", &Material::poissons_ratio},
                                      {"density", &Material::density},
                                      {"conductivity", &Material::conductivity},
                                      {"specific_heat", &Material::specific_heat},
                                      {"thermal_expansion", &Material::thermal_expansion}}) {
    materials::Quantity value;
    try {
      material.*property = section.store(key, value) ? value({.temperature = ambient}) : 0;
    } catch (const BadInput& fault) {
      section.refuse(key, fault.what());
    }
    if (!value.is_constant()) {
      material.temperature_laws.push_back({property, value});
    }
  }
  section.store("yield_strength", material.yield_strength);
  section.store("source", material.source);
  section.store("illustrative", material.illustrative);
  if (const auto kinetics = section.table("kinetics")) {
    material.kinetics = read_kinetics(*kinetics);
  }
  if (const auto wear = section.table("wear")) {
    material.wear.emplace();
    wear->store("law", material.wear->law);
    if (!read_own_wear(*wear, material.wear->coefficient)) {
      wear->store("coefficient", material.wear->coefficient);
    }
  }
  if (const auto restoration = section.table("restoration")) {
    restoration->store("rate", material.restoration_rate);
    section.require("wear", "as restoration only gives back what has worn");
  }
  return material;
}

}  // namespace

std::span<const Key> material_keys() {
  return material_key_table;
}

void read_materials(CaseBuilder& builder) {
  for (const Section& section : builder.root.entries("materials")) {
    builder.materials.push_back(
        {.section = section, .material = read_material(section, builder.problem.ambient_temperature)});
  }
}

}  // namespace tribodamage::cases
