#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

using testing::HasSubstr;
using Rows = std::vector<std::pair<Settings, std::string>>;

class Refusal : public testing::Test, public CaseFolder {
 protected:
  /// One slip gives one fault, with no others that follow from it.
  void expect_one(const std::string& text, const std::string& words, const Settings& settings = {}) const {
    EXPECT_THAT(faults(text, settings), testing::ElementsAre(HasSubstr(words)));
  }
  void expect_each(const std::string& text, const Rows& rows) const {
    for (const auto& [settings, words] : rows) {
      expect_one(text, words, settings);
    }
  }
};

constexpr const char* wear = "materials.steel.wear={law='archard', coefficient='1e-14 1/Pa'}";
constexpr const char* layer = "surface_layer={sublayers=2, sublayer_thickness='1 um'}";
constexpr const char* probe = "probes.0={name='a', body='rail', at=['0 m', '0 m']}";

TEST_F(Refusal, OfFilesThatCannotBeRead) {
  expect_one("format = 1\nfriction = 0,3\n", "case.toml:2: friction = 0,3: not valid TOML");
  expect_one(sliding_pair + "period = \"1 s\"\n", "case.toml:27: ");
  expect_one("a = " + std::string(20, '[') + std::string(20, ']'), "at most 16 levels");
  expect_one(replaced(std::string(100'000, 'a'), {{"a", "a."}}) + "a = 1", "at most 16 levels");
  write("large.toml", "");
  std::filesystem::resize_file(path() / "large.toml", 17U << 20U);
  for (const auto& row :
       {std::pair{"absent.toml", "No such file"}, {".", "not a regular file"}, {"large.toml", "16 MiB"}}) {
    EXPECT_THAT([&] { read_case(path() / row.first); },
                testing::ThrowsMessage<BadInput>(HasSubstr(row.second)));
  }
}

TEST_F(Refusal, OfDutiesAndRealisations) {
  expect_each(sliding_pair,
              {{{"duty=[{normal_load='1 N'}]"}, "cycles: missing"},
               {{"duty=[{cycles=5, frequency='1 Hz'}]"}, "it belongs to reciprocating motion"},
               {{"duty=[{cycles=5}]", "run.cycles=1e6"}, "give at most 5000 cycles"},
               {{"damage.realisations=5", "damage.grain_size='10 um'"}, "no body takes damage"}});
}

TEST_F(Refusal, OfMissingKeys) {
  for (const auto* key : {"format",         "geometry",       "thickness",
                          "youngs_modulus", "poissons_ratio", "density",
                          "conductivity",   "specific_heat",  "thermal_expansion",
                          "rail.material",  "rail.shape",     "rail.length",
                          "rail.height",    "upper",          "lower",
                          "friction",       "normal_load",    "kind",
                          "speed",          "period"}) {
    expect_one(without(sliding_pair, key), fmt::format("{}: missing", key));
  }
  expect_one(without(static_pair, "thermal_expansion"), "thermal_expansion: missing",
             {"heat.enabled=false", "bodies.rail.temperature=400 K"});
  expect_each(sliding_pair,
              {{{"materials.steel.kinetics.activation_energy=1 eV"}, "activation_volume: missing"},
               {{"materials.steel.wear.law=energy"}, "coefficient: missing"},
               {{wear, layer, "surface_layer.flow=polya"}, "contagion: missing"},
               {{"bodies.slider={material='steel', shape='cylinder'}"}, "radius: missing"}});
}

TEST_F(Refusal, OfMisspeltNamesWithTheNearest) {
  for (const auto& [right, wrong] : {std::pair{"friction", "frction"},
                                     {"contact", "contcat"},
                                     {"materials", "material"},
                                     {"bodies", "bodys"},
                                     {"motion", "Motion"},
                                     {"youngs_modulus", "modulus"},
                                     {"sliding", "slidng"},
                                     {"cylinder", "cilinder"}}) {
    expect_one(replaced(sliding_pair, {{right, wrong}}), fmt::format("did you mean {}", right));
  }
  expect_one(replaced(lone_block, {{"boundaries", "boundary"}}), "did you mean boundaries?");
  expect_one(replaced(lone_block, {{"fix", "fixed"}}), "did you mean fix?");
  expect_each(lone_block, {{{"boundaries.0.on=botom"}, "did you mean bottom?"},
                           {{"boundaries.0.body=baar"}, "did you mean bar?"}});
  expect_each(sliding_pair, {{{"bodies.rail.material=steal"}, "did you mean steel?"},
                             {{"contact.upper=slidr"}, "did you mean slider?"},
                             {{"bodies.rail.material=brass"}, "no [materials.brass]; use steel"},
                             {{"contact.speed=1 m/s"}, "did you mean motion.speed or duty.speed?"},
                             {{"contact.colour=1"}, "here you can use upper, lower"},
                             {{"contact.friction={formla='1'}"}, "did you mean formula?"},
                             {{"contact.friction.formula=wear_dept"}, "did you mean wear_depth?"},
                             {{layer, "materials.steel.waer.law=energy"}, "did you mean wear?"}});
}

TEST_F(Refusal, OfValuesOutOfRange) {
  for (const std::string setting : {"format=2",
                                    "model.thickness=0 mm",
                                    "model.ambient_temperature=-274 degC",
                                    "materials.steel.poissons_ratio=0.5",
                                    "materials.steel.youngs_modulus=1e308 GPa",
                                    "contact.friction=2.1",
                                    "contact.friction=nan",
                                    "contact.friction=-inf",
                                    "contact.normal_load=0 N",
                                    "motion.speed=0 m/s",
                                    "heat.share_to_lower=1.1",
                                    "heat.conductance=0 W/(m^2 K)",
                                    "heat.convection=-1 W/(m^2 K)",
                                    "damage.states=1",
                                    "damage.states=2000000000",
                                    "damage.states=2.5",
                                    "damage.failure_probability=1",
                                    "damage.crack_stop_fraction=0",
                                    "damage.averaging_length=-1 um",
                                    "mesh.refinement=0.2",
                                    "mesh.refinement=9",
                                    "run.cycles=1e16",
                                    "run.cycles=1.5",
                                    "run.frames=1001",
                                    "run.tolerance=0.2",
                                    "run.tolerance=1e-6"}) {
    EXPECT_THAT(faults(sliding_pair, {setting}),
                testing::ElementsAre(testing::AllOf(HasSubstr(setting.substr(0, setting.find('=')) + " = "),
                                                    HasSubstr("must be"))));
  }
  expect_one(sliding_pair, "from 1 to 1000", {wear, layer, "surface_layer.sublayers=1001"});
}

TEST_F(Refusal, OfValuesOfTheWrongForm) {
  expect_each(sliding_pair, {{{"motion.period=2"}, "no unit"},
                             {{"motion.period=2 Hz"}, "wrong dimension"},
                             {{"contact.friction=0,2"}, "decimal point"},
                             {{"heat.enabled=no"}, "true or false"},
                             {{"motion.period=2024-01-01"}, "must be a number"},
                             {{"heat=1"}, "[heat]"},
                             {{"contact=1"}, "[contact]"},
                             {{"probes={name='a'}"}, "[[probes]]"},
                             {{"bodies.radius=1 mm"}, "[bodies.NAME]"},
                             {{"contact.friction={formula='1', table='a'}"}, "just one of"},
                             {{"contact.friction={variable='t', rows=[[0, 1], [1]]}"}, "two numbers"},
                             {{"contact.friction.table=absent.csv"}, "absent.csv: cannot be read"},
                             {{"contact.friction"}, "a key and a value"},
                             {{"contact..friction=1"}, "a key and a value"},
                             {{"probes[1].name=a"}, "list of 0"},
                             {{"probes.name=a"}, "index"},
                             {{probe, "probes.0.name=a\x1B[2J"}, "control character"},
                             {{"materials.a/b.density=1 kg/m^3"}, "no slash"},
                             {{"damage.initial_probabilities=[1, 0]"}, "one for each state"},
                             {{"damage={states=2, initial_probabilities=[0.5, 0.4]}"}, "sum to 0.9"},
                             {{"damage={states=2, initial_probabilities=[0, 1]}"}, "last state"},
                             {{"damage={states=2, initial_probabilities=[1.5, -0.5]}"}, "from 0 to 1"}});
  expect_each(lone_block, {{{"boundaries.0.fix=x"}, "a list"},
                           {{"boundaries.0.fix=[]"}, "a list"},
                           {{"boundaries.0.fix=['x', 'x']"}, "twice"}});
  expect_one(sliding_pair + replaced(std::string(1001, 'p'), {{"p", "[[probes]]\n"}}), "the limit is 1000");
}

TEST_F(Refusal, OfFormulasThatLeaveTheirRangeInTheRun) {
  expect_each(sliding_pair,
              {{{"run.cycles=100", "contact.normal_load.formula=99 - cycle"}, "must be at least 0 N"},
               {{"contact.friction.formula=1/t"}, "gives inf at t = 0 s"},
               {{"contact.friction.formula=sqrt(0.1 - t)"}, "gives no number"},
               {{"contact.normal_load.formula=0"}, "above 0 N"}});
  expect_one(lone_block, "at cycle_time = ", {"boundaries.1.pressure.formula=sqrt(0.5 - cycle_time)"});
}

TEST_F(Refusal, OfWhatThisVersionLacks) {
  const std::string words = "not supported by this version; ";
  const char* kinetics = "materials.steel.kinetics={activation_energy='1 eV', activation_volume='1 nm^3'}";
  const char* coats = "bodies.rail.layers=[{material='steel', thickness='1 um'}]";
  expect_each(sliding_pair, {{{"motion.speed.formula=1+cycle_time"}, words},
                             {{"bodies.rail.roughness={rq='1 um', correlation_length='20 um'}"}, words},
                             {{"bodies.rail.edge_radius=1 um"}, words},
                             {{coats, kinetics, "damage.removes_material=true"}, words}});
}

TEST_F(Refusal, OfSolidsThatDoNotFit) {
  const auto in_3d = [](const char* slider, const char* width = "bodies.rail.width=10 mm") {
    return Settings{"model={geometry='3d'}", width,
                    std::string("bodies.slider={material='steel', ") + slider + "}"};
  };
  expect_each(
      sliding_pair,
      {{in_3d("shape='cylinder', radius='5 mm'"), "width: missing"},
       {in_3d("shape='cylinder', radius='5 mm', width='8 mm', crown_radius='4 mm'"), "no ends"},
       {in_3d("shape='sphere', radius='5 mm', crown_radius='40 mm'"), "belongs to a cylinder in 3D"},
       {in_3d("shape='sphere', radius='5 mm', edge_radius='1 mm'"), "belongs to a pin"},
       {in_3d("shape='pin', radius='1 mm', height='5 mm', edge_radius='2 mm'"), "at most 0.001 m"},
       {in_3d("shape='pin', radius='1 mm', height='5 mm'", "bodies.rail.width=2 mm"), "reach past the pin"},
       {{"bodies.rail.layers=[{material='steel', thickness='1 um', wears_through=true}]"},
        "needs a wear law"}});
}

TEST_F(Refusal, OfFormsThatDoNotSuitTheGeometry) {
  expect_each(sliding_pair,
              {{{"bodies.slider.shape=sphere"}, "a sphere needs model.geometry"},
               {{"bodies.rail.width=1 mm"}, "model.thickness"},
               {{"bodies.rail.region=a"}, "belongs to a body with a mesh"},
               {{"bodies.rail.layers=[{material='steel', thickness='1 m'}]"}, "keep them within"},
               {{"bodies.slider.roughness={rq='1 um'}"}, "correlation_length: missing"}});
  expect_each(lone_block, {{{"boundaries.0.fix=['x', 'y', 'z']"}, "no z to fix"},
                           {{"boundaries.1.pressure.formula=1e6*z"}, "has no z"},
                           {{"boundaries.0.on=front"}, "no such face"}});
}

TEST_F(Refusal, OfMeshesWithTheNamesThatExist) {
  write(
      "square.inp",
      "*NODE\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*ELEMENT,TYPE=CPE4,ELSET=Plate\n1,1,2,3,4\n*NSET,NSET=Base\n1,2\n");
  const auto meshed = [](const char* setting) {
    return Settings{"bodies.bar={material='steel', mesh='square.inp', length_unit='mm'}", setting};
  };
  EXPECT_THAT(faults(lone_block, meshed("bodies.bar.region=plate")), testing::IsEmpty());
  expect_each(lone_block, {{meshed("bodies.bar.region=disc"), "Plate"},
                           {meshed("boundaries.0.on=foot"), "Base"},
                           {meshed("bodies.bar.length_unit=kg"), "wrong dimension"},
                           {meshed("bodies.bar.mesh=absent.msh"), "absent.msh"},
                           {meshed("bodies.bar.rotation=[1, 2]"), "give one angle"},
                           {meshed("model={geometry='3d'}"), "its cells are 2D"},
                           {meshed("mesh={refinement=2, adapt=false}"), "refining an imported mesh"},
                           {meshed("mesh={tolerance=0.05, adapt=false}"), "nothing is refined"}});
}

TEST_F(Refusal, OfRollingAndReciprocatingThatMakeNoSense) {
  const char* rolls = "motion.kind=rolling";
  expect_each(sliding_pair,
              {{{rolls, "motion.tangential_load=1 N", "motion.slide_roll_ratio=0.1"}, "only one of them"},
               {{rolls, "motion.tangential_load=-1e6 N"}, "friction can carry less than"},
               {{rolls, "motion.slide_roll_ratio=2"}, "slide_roll_ratio"},
               {{rolls, "bodies.slider={material='steel', shape='block', length='1 mm', height='1 mm'}"},
                "a round mesh to roll"},
               {{rolls, "motion.frequency=1 Hz"}, "reciprocating"},
               {{rolls, "bodies.rail.bulk_stress=1 MPa"}, "passing body"},
               {{rolls, wear, layer, "damage.removes_material=true",
                 "materials.bare={youngs_modulus='1 GPa', poissons_ratio=0.3}", "bodies.slider.material=bare",
                 "heat.enabled=false",
                 "materials.steel.kinetics={activation_energy='1 eV', activation_volume='1 nm^3'}"},
                "together with a surface layer"},
               {{"motion.slide_roll_ratio=0.1"}, "rolling"},
               {{"motion.tangential_load=1 N"}, "rolling or reciprocating"},
               {{"motion.speed=-1 m/s"}, "above 0"},
               {{"materials.steel.restoration.rate=1 um/h"}, "wear: missing"}});
  const auto reciprocates = [](const char* setting) {
    return Settings{"heat.enabled=false", "motion={kind='reciprocating', frequency='5 Hz', amplitude='1 um'}",
                    setting};
  };
  expect_each(
      sliding_pair,
      {{reciprocates("motion.period=1 s"), "frequency instead"},
       {reciprocates("motion.tangential_load=1 N"), "only one of them"},
       {reciprocates("motion.speed.formula=sin(10*pi*cycle_time)"), "only one of them"},
       {reciprocates("motion={kind='reciprocating', amplitude='1 um'}"), "frequency: missing"},
       {reciprocates("motion={kind='reciprocating', frequency='5 Hz'}"), "amplitude: missing"},
       {reciprocates("motion={kind='reciprocating', frequency='5 Hz', speed='1 m/s'}"), "never turns back"},
       {reciprocates("motion={kind='reciprocating', frequency='5 Hz', tangential_load='-1 N'}"),
        "an amplitude"},
       {reciprocates("bodies.rail.temperature.formula=300+x"), "along a reciprocating body"},
       {reciprocates("bodies.slider.bulk_stress=1 MPa"), "in any but a block"}});
  expect_each(lone_block,
              {{{"damage.removes_material=true",
                 "materials.steel.kinetics={activation_energy='1 eV', activation_volume='1 nm^3'}"},
                "removal from a lone body"}});
}

TEST_F(Refusal, OfKeysThatCannotAct) {
  expect_each(sliding_pair,
              {{{"motion.kind=static"}, "no speed"},
               {{"bodies.rail.radius=1 m"}, "only a length and height"},
               {{"bodies.slider.length=1 m"}, "only a radius"},
               {{"bodies.slider.height=1 m"}, "only a radius"},
               {{layer}, "no body has a wear law"},
               {{wear, layer, "surface_layer.contagion=1"}, "only the polya"},
               {{"contact.normal_load.formula=1 + cycle_time"}, "needs static or reciprocating motion"},
               {{"bodies.rail.temperature.formula=300 + cycle_time"}, "needs static or reciprocating motion"},
               {{"boundaries.0={body='rail', on='left', pressure={formula='cycle_time'}}"},
                "needs static or reciprocating motion"}});
  expect_each(
      lone_block,
      {{{"heat.conductance=1 W/(m^2 K)"}, "needs two bodies"},
       {{"heat.share_to_lower=1"}, "needs two bodies"},
       {{"mesh.fine_half_width=1 mm"}, "no contact zone"},
       {{"motion.kind=sliding"}, "needs two bodies"},
       {{"heat.enabled=false", "boundaries.1.temperature=300 K"}, "heat.enabled is false"},
       {{"bodies.bar.temperature.formula=300 + cycle_time"}, "with heat it cannot follow cycle_time"}});
  expect_each(static_pair, {{{"heat.share_to_lower=1"}, "no friction heat"},
                            {{"mesh.adapt=false"}, "a mesh of your own"},
                            {{"contact.approach=1 um"}, "only one of them"},
                            {{"contact.force_x=1 N", "contact.shift_x=1 um"}, "only one of them"},
                            {{"contact.force_y=1 N"}, "y is the normal"},
                            {{"contact.torque_x=1 N m"}, "no such motion"},
                            {{"contact.centre=['1 mm']"}, "give 2 lengths"},
                            {{"motion.kind=turning"}, "axisymmetric"}});
}

TEST_F(Refusal, OfBodiesThatDoNotMakeAPair) {
  expect_each(sliding_pair,
              {{{"contact.lower=slider"}, "also the upper"},
               {{"bodies.third={material='steel', shape='cylinder', radius='1 m'}"}, "3 bodies"},
               {{"motion.period=0.1999 s"}, "at least 0.2 s"},
               {{"bodies.slider={material='steel', shape='block', length='100 mm', height='1 m'}"},
                "must be shorter"}});
  expect_each(lone_block,
              {{{"bodies.other={material='steel', shape='cylinder', radius='1 m'}"}, "contact: missing"},
               {{"bodies={}", "boundaries=[]"}, "0 bodies"},
               {{"contact={upper='bar', lower='bar', friction=0, normal_load='1 N'}"}, "also the upper"}});
}

TEST_F(Refusal, OfBoundariesThatContradict) {
  const auto on = [](const char* body, const char* face, const char* condition) {
    return Settings{fmt::format("boundaries.0={{body='{}', on='{}', {}}}", body, face, condition)};
  };
  expect_each(sliding_pair, {{on("rail", "bottom", "fix=['x']"), "already held"},
                             {on("slider", "top", "pressure='1 Pa'"), "already held"},
                             {on("rail", "top", "heat_flux='1 W/m^2'"), "working surface"},
                             {on("slider", "bottom", "fix=['y']"), "working surface"},
                             {on("rail", "left", "convection='1 W/(m^2 K)'"), "enters and leaves"},
                             {on("slider", "left", "fix=['x']"), "no such face"}});
  expect_one(static_pair, "must move in y",
             {"contact.upper=rail", "contact.lower=slider", on("rail", "left", "fix=['y']")[0]});
  expect_each(
      lone_block,
      {{{"boundaries.2={body='bar', on='top', pressure='1 Pa'}"}, "boundaries[1] gives it"},
       {{"boundaries.1={body='bar', on='top'}"}, "sets nothing"},
       {{"boundaries.1.on=bottom"}, "fixed along its normal"},
       {{"boundaries.1.temperature=300 K", "boundaries.1.heat_flux=1 W/m^2"}, "also has a temperature"},
       {{"boundaries.1.temperature=300 K", "boundaries.2={body='bar', on='top', convection='1 W/(m^2 K)'}"},
        "also has a temperature"}});
}

TEST_F(Refusal, OfABodyThatIsNotHeld) {
  expect_each(lone_block, {{{"boundaries=[]"}, "free to move in x, move in y and turn;"},
                           {{"boundaries.0.fix=['y']"}, "free to move in x;"},
                           {{"boundaries.0.fix=['x']"}, "free to move in y and turn;"},
                           {{"boundaries.0.fix=['x']", "boundaries.1={body='bar', on='left', fix=['y']}"},
                            "free to turn;"}});
}

TEST_F(Refusal, OfHeatWithNoSteadyState) {
  expect_each(
      lone_block,
      {{{"boundaries.0.heat_flux=1 W/m^2"}, "heat cannot leave"},
       {{"boundaries.0.heat_flux=1 W/m^2", "heat.convection=0 W/(m^2 K)"}, "heat cannot leave"},
       {{"boundaries.0.temperature=300 K", "bodies.bar.temperature=400 K"}, "acts only on a held face"},
       {{"bodies.bar={material='steel', shape='cylinder', radius='1 m'}", "boundaries.1.temperature=300 K",
         "heat.convection=1 W/(m^2 K)"},
        "every face is held"}});
  expect_one(sliding_pair, "bodies.slider: heat cannot leave",
             {"boundaries.0={body='slider', on='top', heat_flux='0 W/m^2'}"});
}

TEST_F(Refusal, OfProbesThatPointNowhere) {
  expect_each(sliding_pair,
              {{{probe, "probes.0.at[1]=1 mm"}, "outside the body"},
               {{probe, "probes.0.body=slider", "probes.0.at=['7 mm', '1 mm']"}, "outside the body"},
               {{probe, "probes.0.at[2]=0 m"}, "two lengths"},
               {{probe, "probes.0.at=[0, 0]"}, "no unit"},
               {{probe, "probes.1={name='a', body='rail', at=['0 m', '0 m']}"}, "another probe"}});
}

}  // namespace
}  // namespace tribodamage::cases
