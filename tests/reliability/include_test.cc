// What a case takes from other files and from the material library.

#include <filesystem>
#include <string>

#include <gmock/gmock.h>

#include "materials/library/library.h"
#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Include : public testing::Test, public CaseFolder {
 protected:
  const std::string including = "include = ['part.toml']\n" + sliding_pair;
};

TEST_F(Include, JoinsSourcesFindsItsTablesAndResolvesWithoutTheFile) {
  std::filesystem::create_directory(path() / "lab");
  write("lab/k.csv", "t [s],k [1/Pa]\n0,1\n10,3\n");
  write("lab/a.toml",
        "format = 1\n[materials.steel]\nsource = 'A'\nillustrative = false\n"
        "wear = { law = 'archard', coefficient = { table = 'k.csv' } }\n");
  write("b.toml", "format = 1\n[materials.steel]\nsource = 'B'\nillustrative = true\n[damage]\nstates = 4\n");
  const Case given = read(sliding_pair, {"damage.states=6", "include=['lab/a.toml', 'b.toml']"});
  const materials::Material& steel = given.problem.bodies[0].material;
  EXPECT_EQ(steel.source, "A; B");
  EXPECT_TRUE(steel.illustrative);
  EXPECT_EQ(steel.wear.value().coefficient({.time = 5}), 2);
  EXPECT_EQ(given.problem.damage.initial_probabilities.size(), 6);
  EXPECT_EQ(fingerprint(CaseFolder().read(given.resolved).problem), fingerprint(given.problem));
}

TEST_F(Include, RefusesByTheIncludedFileAndLine) {
  EXPECT_THAT(faults(including),
              ElementsAre(AllOf(HasSubstr("case.toml:1: include"), HasSubstr("cannot be read"))));
  for (const auto& [fragment, words] :
       {std::pair{"format = 2\n", "must start with format = 1"},
        {"format = 1\ninclude = ['part.toml']\n", "includes others"},
        {"format = 1\n[damage]\nstates = 1\n", "part.toml:3: damage.states = 1: it must be from 2"},
        {"format = 1\n[contact]\nfriction = 0.99\n",
         "part.toml:3: contact.friction = 0.99: it is also given at"},
        {"format = 1\n[materials.stel]\nsource = 'A'\n", "part.toml:2: materials.stel: no body is of"},
        {"format = 1\n[materials.steel.kinetics]\nactivation_energy = '1 eV'\nactivation_volume = '1 nm3'\n"
         "stress_range = ['2 MPa', '1 MPa']\n",
         "the least and then the greatest"}}) {
    write("part.toml", fragment);
    EXPECT_THAT(faults(including), ElementsAre(HasSubstr(words)));
  }
}

TEST_F(Include, TheLibraryGivesWhatIsLeftOutWithItsSource) {
  const Case given =
      read(sliding_pair, {"materials.steel={library='bronze_c93200', density='9 g/cm3', source='mine'}"});
  const materials::Material& bronze = given.problem.bodies[0].material;
  EXPECT_DOUBLE_EQ(bronze.youngs_modulus, 100e9);
  EXPECT_DOUBLE_EQ(bronze.density, 9000);
  EXPECT_THAT(bronze.source,
              AllOf(HasSubstr("mine; library bronze_c93200: youngs_modulus"), Not(HasSubstr("density"))));
  EXPECT_EQ(read(given.resolved).resolved, given.resolved);
  EXPECT_THAT(faults(sliding_pair, {"materials.steel={library='steel_5210'}"}),
              ElementsAre(HasSubstr("did you mean steel_52100?")));
}

TEST_F(Include, EveryLibraryMaterialSufficesForACaseWithHeat) {
  for (const materials::LibraryMaterial& entry : materials::material_library()) {
    const materials::Material material =
        read(sliding_pair, {"materials.steel={library='" + std::string(entry.name) + "'}"})
            .problem.bodies[0]
            .material;
    // Dense solids all hold about this much heat a volume, which catches a slip of units.
    EXPECT_GT(material.heat_capacity(), 1.5e6) << entry.name;
    EXPECT_LT(material.heat_capacity(), 4e6) << entry.name;
    EXPECT_GT(material.conductivity * material.thermal_expansion, 0) << entry.name;
  }
}

}  // namespace
}  // namespace tribodamage::cases
