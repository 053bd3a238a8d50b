#include "cases/input/case/case.h"

#include <algorithm>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "cases/input/schema/schema.h"
#include "cases/input/sections/case_keys.h"
#include "cases/input/toml/text_file.h"
#include "materials/base/failure.h"
#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

/// With `sliding_pair`, a value other than the default for every key that has another.
Settings every_key() {
  return {
      "model.ambient_temperature=300 K",
      "materials.steel.yield_strength=900 MPa",
      R"(materials.steel.source=A "handbook", p. 4\5)",
      "materials.steel.illustrative=true",
      R"(materials.steel.kinetics={activation_energy="130 kJ/mol", activation_volume="0.5 m^3/mol", attempt_time="2e-13 s", critical_concentration="1e18 m^-3", reference_volume="2 m^3"})",
      R"x(materials.steel.wear={law="energy", coefficient={formula="1 + 1e6*wear_depth"}})x",
      "bodies.slider.temperature=350 K",
      "contact.friction.table=friction.csv",
      "heat={mode='steady', share_to_lower=0.75, conductance='2 W/(m^2 K)', convection='3 W/(m^2 K)'}",
      "boundaries[0]={body='rail', on='left', fix=['x']}",
      "boundaries[1]={body='rail', on='right', pressure='4 Pa'}",
      "boundaries[2]={body='rail', on='bottom', heat_flux='5 W/m^2'}",
      "boundaries[3]={body='rail', on='bottom', convection='6 W/(m^2 K)'}",
      "damage={states=3, stress_measure='max_shear', chain='bernoulli', failure_probability=0.3}",
      "damage.initial_probabilities=[0.5, 0.25, 0.25]",
      "damage.crack_stop_fraction=0.2",
      "damage.averaging_length=7 m",
      "surface_layer={sublayers=4, sublayer_thickness='8 m', flow='polya', contagion=0.6}",
      "probes=[{name='tip', body='rail', at=['0.01 m', '-0.02 m']}]",
      "mesh={refinement=2, fine_half_width='0.001 m'}",
      "run={cycles=1e9, frames=5, tolerance=0.001}"};
}

class CaseFile : public testing::Test, public CaseFolder {
 protected:
  CaseFile() { write("friction.csv", "t [min];friction\n0;0,25\n0,01;0,5\n"); }
};

TEST_F(CaseFile, StoresEveryKeyWhereItBelongs) {
  EXPECT_EQ(fingerprint(read(sliding_pair, every_key()).problem), R"(0.005 300 1 0.5 0.5
true (0.75 0.75 []) (2 2 []) (3 3 [])
1 1 0.3 0.2 7
0.5 0.25 0.25
2 0.001 1000000000 5 0.001
slider 1 0 0 0.008 true (350 350 [])
steel A "handbook", p. 4\5 true 200000000000 0.29 7800 40 460 1.1e-05 (900000000 900000000 [])
130000 0.5 2e-13 1e+18 2
1 materials.steel.wear.coefficient(1 2 [])
rail 0 0.1 0.03 0 false none
steel A "handbook", p. 4\5 true 200000000000 0.29 7800 40 460 1.1e-05 (900000000 900000000 [])
130000 0.5 2e-13 1e+18 2
1 materials.steel.wear.coefficient(1 2 [])
0 true false none none none none
1 false false (4 4 []) none none none
2 false false none none (5 5 []) (6 6 [])
0 1 (1500 1500 []) contact.friction(0.25 0.5 [0 0.6])
4 8 2 0.6
tip 1 0.01 -0.02
)");
}

TEST_F(CaseFile, HasTheDefaultsOfThePlainTypes) {
  const auto problem = read(lone_block).problem;
  const solver::Problem plain{
      .thickness = problem.thickness, .bodies = problem.bodies, .heat = {.enabled = false}};
  EXPECT_EQ(fingerprint(problem), fingerprint(plain));
}

TEST_F(CaseFile, MapsEachChoice) {
  const auto problem =
      read(sliding_pair, {"damage.stress_measure=max_principal",
                          "materials.steel.wear={law='archard', coefficient='1 1/Pa'}",
                          "surface_layer={sublayers=1, sublayer_thickness='1 um', flow='proportional'}"})
          .problem;
  EXPECT_EQ(problem.damage.stress_measure, materials::StressMeasure::max_principal);
  EXPECT_EQ(problem.surface_layer.value_or(materials::SurfaceLayer{}).flow,
            materials::LayerFlow::proportional);
  EXPECT_EQ(problem.bodies[0].material.wear.value_or(materials::Wear{.law = materials::WearLaw::energy}).law,
            materials::WearLaw::archard);
  EXPECT_EQ(problem.bodies[0].shape.kind, mesh::ShapeKind::cylinder);
  EXPECT_EQ(problem.motion.kind, solver::MotionKind::sliding);
}

TEST_F(CaseFile, ResolvesToACaseThatNeedsNoOtherFile) {
  const CaseFolder elsewhere;
  for (const Case& first : {read(sliding_pair, every_key()), read(lone_block, {"heat.enabled=false"}),
                            read(static_pair, {R"(materials."1.4301 сталь".density=1 kg/m^3)"})}) {
    const Case second = elsewhere.read(first.resolved);
    EXPECT_EQ(fingerprint(second.problem), fingerprint(first.problem));
    EXPECT_EQ(second.resolved, first.resolved);
    EXPECT_THAT(second.warnings, IsEmpty());
  }
  EXPECT_THAT(read(lone_block).resolved,
              AllOf(HasSubstr("ambient_temperature = \"20 degC\"\n"), HasSubstr("\n[run]\ncycles = 1\n")));
}

TEST_F(CaseFile, ResolvesAnyNumberAndTextExactly) {
  EXPECT_TRUE(rc::check([&] {
    const double friction = *rc::gen::inRange(0, 1 << 30) / 1e9;
    const auto source = *rc::gen::container<std::string>(rc::gen::inRange<char>(' ', '\x7F'));
    const Case first = read(
        sliding_pair, {fmt::format("contact.friction={}", friction), "materials.steel.source=p" + source});
    RC_ASSERT(fingerprint(read(first.resolved).problem) == fingerprint(first.problem));
  }));
}

TEST_F(CaseFile, IsReadOrRefusedWhateverIsCutFromIt) {
  const std::string whole = read(sliding_pair, every_key()).resolved;
  EXPECT_TRUE(rc::check([&] {
    std::string text = whole;
    for (int cut = 0; cut < 8; ++cut) {
      const auto end = text.find('\n', *rc::gen::resize(100, rc::gen::inRange<std::size_t>(1, text.size())));
      const auto start = text.rfind('\n', end - 1) + 1;
      text.erase(start, end - start);
      RC_ASSERT(std::ranges::all_of(faults(text),
                                    [](const auto& fault) { return fault.starts_with("case.toml"); }));
    }
  }));
}

TEST_F(CaseFile, ListsAllFaultsInTheOrderOfTheFile) {
  const std::string text = without(sliding_pair, "thickness") + "[run]\nframs = 3\ncycles = 0\n";
  EXPECT_THAT(faults(text, {"contact.friction=3"}),
              ElementsAre("--set: contact.friction = 3: it must be from 0 to 2",
                          StartsWith("case.toml:2: model.thickness: missing"),
                          "case.toml:28: run.frams = 3: there is no such key; did you mean frames?",
                          StartsWith("case.toml:29: run.cycles = 0: ")));
}

TEST_F(CaseFile, PlacesAFaultThatTheSolverFinds) {
  EXPECT_THAT(read(sliding_pair).places.locate("contact.friction", "too high"),
              testing::EndsWith("case.toml:21: contact.friction = 0.15: too high"));
  EXPECT_THAT(read(lone_block).places.locate("boundaries[1].fix", "why"),
              testing::EndsWith("case.toml:21: boundaries[1].fix: why"));
}

TEST_F(CaseFile, ChecksAFormulaWhereItIsEvaluated) {
  const auto friction =
      read(sliding_pair, {"contact.friction.formula=p/1e8"}).problem.contact.value().friction;
  EXPECT_EQ(friction({.pressure = 5e7}), 0.5);
  EXPECT_THAT([&] { friction({.pressure = 3e8}); },
              testing::Throws<BadInput>(
                  AllOf(testing::Property(&BadInput::key, "contact.friction"),
                        testing::Property(&BadInput::what, HasSubstr("gives 3 at p = 300000000 Pa")))));
}

TEST_F(CaseFile, TakesSettingsInBothFormsOfIndex) {
  for (const auto* setting : {"boundaries[1].pressure=7 Pa", "boundaries.1.pressure = \"7 Pa\""}) {
    EXPECT_EQ(read(lone_block, {setting}).problem.bodies[0].boundaries[1].pressure.value_or(0)({}), 7);
  }
  EXPECT_EQ(
      read(lone_block, {"materials.45={youngs_modulus='1 Pa', poissons_ratio=0}", "bodies.bar.material=45"})
          .problem.bodies[0]
          .material.name,
      "45");
  EXPECT_EQ(read(lone_block, {"run.frames=2", "run.frames=3"}).problem.run.frames, 3);
}

TEST_F(CaseFile, TakesTextPastedFromAWordProcessor) {
  EXPECT_EQ(read(without(lone_block, "period") + "period\u00A0=\u00A0“3 s”\n").problem.motion.period, 3);
}

TEST_F(CaseFile, NeedsNoThermalPropertiesWhereNothingHeats) {
  const std::string bare =
      without(without(without(sliding_pair, "conductivity"), "density"), "thermal_expansion");
  EXPECT_FALSE(read(bare, {"contact.friction=0"}).problem.heat.enabled);
  EXPECT_FALSE(read(bare, {"heat.enabled=false"}).problem.heat.enabled);
  EXPECT_TRUE(
      read(without(static_pair, "density"), {"bodies.rail.temperature=80 degC"}).problem.heat.enabled);
}

TEST_F(CaseFile, WarnsOfKeysThatASwitchLeavesUnused) {
  const auto unused = [](const char* key) {
    return ElementsAre(AllOf(testing::Field(&solver::Warning::code, "unused_key"),
                             testing::Field(&solver::Warning::message, HasSubstr(key))));
  };
  EXPECT_THAT(read(sliding_pair, {"heat.enabled=false", "heat.share_to_lower=1"}).warnings,
              unused("heat.share_to_lower"));
  EXPECT_THAT(read(sliding_pair, {"contact.friction=0", "heat.share_to_lower=1"}).warnings,
              unused("heat.share_to_lower"));
  EXPECT_THAT(read(lone_block, {"boundaries.1.convection=5 W/(m^2 K)"}).warnings,
              unused("boundaries[1].convection"));
  EXPECT_THAT(read(static_pair, {"materials.steel.wear={law='archard', coefficient='1 1/Pa'}"}).warnings,
              unused("materials.steel.wear"));
  EXPECT_THAT(read(sliding_pair, {"materials.spare.density=1 kg/m^3", "damage.states=4"}).warnings,
              IsEmpty());
}

TEST_F(CaseFile, AcceptsWhatLiesJustInsideTheRules) {
  EXPECT_THAT(faults(sliding_pair, {"motion.period=0.2 s", "contact.normal_load.formula=1e3*t"}), IsEmpty());
  EXPECT_THAT(faults(lone_block, {"boundaries.0.fix=['x']", "boundaries.1={body='bar', on='left', fix=['y']}",
                                  "boundaries.2={body='bar', on='right', fix=['y']}"}),
              IsEmpty());
  EXPECT_THAT(
      faults(lone_block, {"bodies.bar={material='steel', shape='cylinder', radius='1 m'}",
                          "boundaries.0.fix=['x']", "boundaries.1={body='bar', on='top', fix=['y']}"}),
      IsEmpty());
  EXPECT_THAT(faults(lone_block, {"boundaries.0.heat_flux=1 W/m^2", "heat.convection=5 W/(m^2 K)"}),
              IsEmpty());
  EXPECT_THAT(faults(static_pair, {"heat.enabled=false", "contact.normal_load.formula=1 + cycle_time"}),
              IsEmpty());
}

TEST(KeyReference, IsThePageInTheDocs) {
  EXPECT_EQ(read_text_file(KEY_REFERENCE_PAGE), key_reference())
      << "run: build/tribodamage keys > docs/keys.md";
}

}  // namespace
}  // namespace tribodamage::cases
