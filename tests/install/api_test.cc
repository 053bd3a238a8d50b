// The public API, through the library that is installed.

#include <cmath>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <tribodamage.h>

#include "tests/cases/case_folder.h"

namespace tribodamage {
namespace {

using cases::Settings;
using testing::AllOf;
using testing::HasSubstr;

constexpr double gas_constant = 8.31446261815324;

const std::string bar = R"(format = 1
model = { geometry = "plane_strain", thickness = "5 mm" }
materials.steel = { youngs_modulus = "200 GPa", poissons_ratio = 0 }
bodies.bar = { material = "steel", shape = "block", length = "20 mm", height = "10 mm" }
boundaries = [
  { body = "bar", on = "bottom", fix = ["y"] },
  { body = "bar", on = "left", fix = ["x"] },
  { body = "bar", on = "top", pressure = "100 MPa" },
]
motion = { kind = "static", period = "1 s" }
)";

class Api : public testing::Test, public cases::CaseFolder {
 protected:
  static void SetUpTestSuite() {
    add_rate_law("power", {{"knee", "Pa"}, {"life", "s"}}, [](const Constants& given) {
      if (given.at("life") < 0) {
        throw std::invalid_argument("the life is negative");
      }
      return [knee = given.at("knee"), life = given.at("life")](double stress, double) {
        return (1 + std::pow(stress / knee, 6)) / life;
      };
    });
    add_rate_law("zhurkov", {}, [](const Constants&) {
      return [](double stress, double temperature) {
        return 1e13 * std::exp(-(120e3 - 5e-5 * stress) / (gas_constant * temperature));
      };
    });
    add_rate_law("threshold", {{"below", "1/s"}}, [](const Constants& given) {
      return [below = given.at("below")](double stress, double) { return stress > 60e6 ? 1e-3 : below; };
    });
    add_rate_law("short_table", {}, [](const Constants&) {
      return [](double, double) -> double { throw std::out_of_range("past the table"); };
    });
    add_wear_law("mixed", {{"scale", "m^3/(N m)"}}, [](const Constants& given) {
      return [scale = given.at("scale")](const SurfacePoint& at) {
        return scale * (1 + at.pressure / 1e9 + at.speed + at.temperature / 300 + at.wear_depth / 1e-6 +
                        at.x * at.x / 1e-8 + at.time / 100 + at.cycle / 300);
      };
    });
  }

  [[nodiscard]] Results run_case(const std::string& text, const Settings& settings) const {
    write("case.toml", text);
    std::vector<std::string> arguments{path() / "case.toml", "--force", "--out", path() / "out"};
    for (const std::string& setting : settings) {
      arguments.insert(arguments.end(), {"--set", setting});
    }
    arguments.insert(arguments.end(), {"--set", "mesh.refinement=0.5", "--set", "run.frames=1"});
    return run(arguments);
  }
};

TEST_F(Api, ARateLawGivesItsLifeUnderASteadyAndAnAlternatingStress) {
  const std::string law = R"(materials.steel.kinetics.power={ knee = "20 MPa", life = "1e6 h" })";
  const double power = std::pow(100.0 / 20, 6);
  const Results steady = run_case(bar, {law});
  EXPECT_NEAR(steady.numbers.at("bodies.bar.life.mean") * (1 + power) / 3.6e9, 1, 1e-4);
  EXPECT_NEAR(steady.numbers.at("bodies.bar.life.stress_sensitivity"), 6 * power / (1 + power), 1e-3);
  EXPECT_FALSE(steady.numbers.contains("bodies.bar.part_life.b10"));

  // The mean of sin⁶ is 5/16.
  const Results sine = run_case(bar, {law, "boundaries[2].pressure.formula=1e8*sin(2*pi*cycle_time)"});
  EXPECT_NEAR(sine.numbers.at("bodies.bar.life.mean") * (1 + power * 5 / 16) / 3.6e9, 1, 2e-3);

  const Results again = run({sine.folder / "case.resolved.toml", "--out", path() / "again"});
  EXPECT_EQ(again.numbers.at("bodies.bar.life.mean"), sine.numbers.at("bodies.bar.life.mean"));
}

TEST_F(Api, OwnLawsGiveWhatTheSameBuiltInOnesDo) {
  const Results own = run_case(
      cases::sliding_pair, {"run.cycles=200", "materials.steel.kinetics.zhurkov={}",
                            R"x(materials.steel.wear={ law = "energy", mixed.scale = "1e-17 m^3/(N m)" })x"});
  const Results built_in = run_case(
      cases::sliding_pair,
      {"run.cycles=200",
       R"(materials.steel.kinetics={ activation_energy = "120 kJ/mol", activation_volume = "50 cm^3/mol" })",
       "materials.steel.wear.law=energy",
       "materials.steel.wear.coefficient.formula="
       "1e-17 * (1 + p/1e9 + v + T/300 + wear_depth/1e-6 + x^2/1e-8 + t/100 + cycle/300)"});
  for (const std::string body : {"bodies.slider.", "bodies.rail."}) {
    for (const char* key : {"life.mean", "life.stress_sensitivity", "life.error_estimate", "wear.volume"}) {
      EXPECT_NEAR(own.numbers.at(body + key) / built_in.numbers.at(body + key), 1, 1e-4) << body << key;
    }
  }
  EXPECT_EQ(own.warnings, built_in.warnings);
}

TEST_F(Api, WhatALawCannotServeIsRefusedByName) {
  const std::string power = R"(power = { knee = "20 MPa", life = "1 h" })";
  for (const auto& [kinetics, words] : std::vector<std::pair<std::string, std::string>>{
           {R"(threshold.below = "1e-9 1/s")", "the rate jumps"},
           {R"(threshold.below = "0 1/s")", "the law gives 0 1/s at 0 MPa"},
           {"short_table = {}", "past the table"},
           {R"(power = { knee = "20 MPa", life = "-1 h" })", "the life is negative"},
           {R"(power = { knee = "20 MPa" })", "power.life: missing"},
           {R"(power = { knee = "20 m", life = "1 h" })", "power.knee"},
           {"pwoer = {}", "did you mean power?"},
           {power + ", zhurkov = {}", "keep one of the two"},
           {power + R"(, attempt_time = "1 s")", "the law power takes its place"},
           {R"(activation_energy = "100 kJ/mol")", "activation_volume: missing"}}) {
    try {
      (void)run_case(bar, {"materials.steel.kinetics={ " + kinetics + " }"});
      ADD_FAILURE() << kinetics;
    } catch (const Failure& failure) {
      EXPECT_EQ(failure.status(), 2);
      EXPECT_THAT(failure.what(), AllOf(HasSubstr("materials.steel.kinetics."), HasSubstr(words)));
    }
    EXPECT_FALSE(std::filesystem::exists(path() / "out/summary.json"));
  }
  EXPECT_THAT(
      [&] {
        (void)run_case(cases::sliding_pair,
                       {R"x(materials.steel.wear={ law = "archard", mixed.scale = "-1e-17 m^3/(N m)" })x"});
      },
      testing::ThrowsMessage<Failure>(AllOf(HasSubstr("wear.mixed"), HasSubstr("must be at least 0"))));
}

TEST_F(Api, ALawNeedsAFreeNameAndReadableUnits) {
  const auto make = [](const Constants&) { return Rate(); };
  for (const char* name : {"power", "attempt_time", "", "a.b"}) {
    EXPECT_THROW(add_rate_law(name, {}, make), std::invalid_argument) << name;
  }
  EXPECT_THROW(add_rate_law("fresh", {{"a", "wibble"}}, make), std::invalid_argument);
  EXPECT_THROW(add_rate_law("fresh", {{"a", "s"}, {"a", "m"}}, make), std::invalid_argument);
}

}  // namespace
}  // namespace tribodamage
