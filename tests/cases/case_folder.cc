#include "tests/cases/case_folder.h"

#include <cstdlib>
#include <fstream>
#include <optional>
#include <stdexcept>
#include <system_error>
#include <tuple>
#include <type_traits>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

constexpr std::string_view common = R"x(format = 1
[model]
geometry = "plane_strain"
thickness = "5 mm"
[materials.steel]
youngs_modulus = "200 GPa"
poissons_ratio = 0.29
density = "7800 kg/m^3"
conductivity = "40 W/(m K)"
specific_heat = "460 J/(kg K)"
thermal_expansion = "11e-6 1/K"
)x";

constexpr std::string_view pair = R"([bodies]
slider = { material = "steel", shape = "cylinder", radius = "8 mm" }
rail.material = "steel"
rail.shape = "block"
rail.length = "100 mm"
rail.height = "30 mm"
[contact]
upper = "slider"
lower = "rail"
friction = 0.15
normal_load = "1.5 kN"
)";

std::string show(const std::optional<materials::Quantity>& quantity) {
  if (!quantity) {
    return "none";
  }
  const materials::Conditions later{.time = 0.7,
                                    .cycle = 1.4,
                                    .cycle_time = 0.2,
                                    .position = {1e-4, -2e-4, 0},
                                    .temperature = 310,
                                    .pressure = 1e8,
                                    .speed = 0.5,
                                    .wear_depth = 1e-6};
  return fmt::format("{}({} {} [{}])", quantity->key(), (*quantity)({.temperature = 300}), (*quantity)(later),
                     fmt::join(quantity->knots(), " "));
}

template <typename... Values>
std::string row(const Values&... values) {
  const auto one = []<typename Value>(const Value& value) {
    if constexpr (std::is_enum_v<Value>) {
      return std::to_string(static_cast<int>(value));
    } else if constexpr (fmt::is_formattable<Value>::value) {
      return fmt::format("{}", value);
    } else {
      return show(value);
    }
  };
  std::string line = ((one(values) + " ") + ...);
  line.back() = '\n';
  return line;
}

std::string fingerprint(const solver::Body& body) {
  const auto& material = body.material;
  std::string text =
      row(body.name, body.shape.kind, body.shape.length, body.shape.height, body.shape.radius,
          body.shape.is_upper, body.temperature) +
      row(material.name, material.source, material.illustrative, material.youngs_modulus,
          material.poissons_ratio, material.density, material.conductivity, material.specific_heat,
          material.thermal_expansion, material.yield_strength.value_or(0));
  if (const auto& kinetics = material.kinetics) {
    text += row(kinetics->activation_energy, kinetics->activation_volume, kinetics->attempt_time,
                kinetics->critical_concentration, kinetics->reference_volume.value_or(0));
  }
  if (material.wear) {
    text += row(material.wear->law, material.wear->coefficient);
  }
  for (const auto& face : body.boundaries) {
    text += row(face.face, face.fix[0], face.fix[1], face.pressure, face.temperature, face.heat_flux,
                face.convection);
  }
  return text;
}

}  // namespace

const std::string sliding_pair =
    fmt::format("{}{}[motion]\nkind = \"sliding\"\nspeed = \"0.5 m/s\"\nperiod = \"0.5 s\"\n", common, pair);
const std::string static_pair =
    fmt::format("{}{}[motion]\nkind = \"static\"\nperiod = \"0.5 s\"\n", common, pair);
const std::string lone_block = std::string(common) + R"([bodies.bar]
material = "steel"
shape = "block"
length = "20 mm"
height = "10 mm"
[[boundaries]]
body = "bar"
on = "bottom"
fix = ["x", "y"]
[[boundaries]]
body = "bar"
on = "top"
pressure = "100 MPa"
[motion]
kind = "static"
period = "1 s"
)";

std::string without(const std::string& text, std::string_view start) {
  std::string rest;
  for (const auto line : split(text, '\n')) {
    rest += line.starts_with(start) ? "" : std::string(line) + "\n";
  }
  return rest;
}

std::string fingerprint(const solver::Problem& problem) {
  const auto& [heat, damage, run] = std::tie(problem.heat, problem.damage, problem.run);
  std::string text = row(problem.thickness, problem.ambient_temperature, problem.motion.kind,
                         problem.motion.period, problem.motion.speed) +
                     row(heat.enabled, heat.share_to_lower, heat.conductance, heat.convection) +
                     row(damage.chain, damage.stress_measure, damage.failure_probability,
                         damage.crack_stop_fraction, damage.averaging_length) +
                     fmt::format("{}\n", fmt::join(damage.initial_probabilities, " ")) +
                     row(problem.mesh.refinement, problem.mesh.fine_half_width.value_or(0), run.cycles,
                         run.frames, run.tolerance);
  for (const auto& body : problem.bodies) {
    text += fingerprint(body);
  }
  if (const auto& contact = problem.contact) {
    text += row(contact->upper, contact->lower, contact->normal_load, contact->friction);
  }
  if (const auto& layer = problem.surface_layer) {
    text += row(layer->sublayers, layer->sublayer_thickness, layer->flow, layer->contagion);
  }
  for (const auto& probe : problem.probes) {
    text += row(probe.name, probe.body, probe.at[0], probe.at[1]);
  }
  return text;
}

CaseFolder::CaseFolder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "пара тертя XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::runtime_error("no temporary folder");
  }
  path_ = pattern;
}

CaseFolder::~CaseFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void CaseFolder::write(const std::string& name, std::string_view bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
}

Case CaseFolder::read(std::string_view text, const Settings& settings) const {
  write("case.toml", text);
  return read_case(path_ / "case.toml", settings);
}

std::vector<std::string> CaseFolder::faults(std::string_view text, const Settings& settings) const {
  try {
    static_cast<void>(read(text, settings));
    return {};
  } catch (const BadInput& refusal) {
    const std::string message = replaced(refusal.what(), {{path_.string() + "/", ""}});
    const auto lines = split(message, '\n');
    return {lines.begin(), lines.end()};
  }
}

}  // namespace tribodamage::cases
