// The product as `cmake --install` leaves it, moved elsewhere, and used from a shell.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include "cases/input/toml/toml_parser.h"
#include "materials/base/text.h"
#include "tests/cases/case_folder.h"
#include "tests/verification/half_plane.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

std::vector<fs::path> examples() {
  std::vector<fs::path> all;
  for (const auto& group : fs::directory_iterator(SOURCE_FOLDER "/cases")) {
    if (group.path().filename().string().starts_with("examples")) {
      all.insert(all.end(), fs::directory_iterator(group), {});
    }
  }
  return all;
}

json json_of(const Node& node) {  // NOLINT(misc-no-recursion): a tree of bounded depth
  if (node.type != Node::Type::table && node.type != Node::Type::array) {
    return node.type == Node::Type::number ? json(node.number)
           : node.type == Node::Type::flag ? json(node.text == "true")
                                           : json(node.text);
  }
  json value = node.type == Node::Type::table ? json::object() : json::array();
  for (const Node& child : node.children) {
    (value.is_object() ? value[child.name] : value.emplace_back()) = json_of(child);
  }
  return value;
}

class Installed : public testing::Test, public CaseFolder {
 protected:
  static const fs::path& prefix() {
    static const CaseFolder folder;
    static const fs::path moved = [] {
      const auto command = fmt::format("'{}' --install '{}' --prefix '{}/first' >/dev/null", CMAKE_PROGRAM,
                                       BUILD_FOLDER, folder.path().string());
      EXPECT_EQ(std::system(command.c_str()), 0);  // NOLINT(bugprone-command-processor): as a user types it
      fs::rename(folder.path() / "first", folder.path() / "moved");
      return folder.path() / "moved";
    }();
    return moved;
  }

  /// Its output and errors go to `log`.
  [[nodiscard]] int shell(const std::string& script) const {
    write("script.sh", script);
    const auto command = fmt::format("cd '{}' && PATH='{}/bin':\"$PATH\" bash -e script.sh >log 2>&1",
                                     path().string(), prefix().string());
    return WEXITSTATUS(std::system(command.c_str()));  // NOLINT(bugprone-command-processor): likewise
  }
  [[nodiscard]] std::string text(const fs::path& name = "log") const {
    return (std::ostringstream() << std::ifstream(path() / name).rdbuf()).str();
  }
  /// The first sh block of an example's page.
  [[nodiscard]] std::string commands_of(const fs::path& example) const {
    const std::string page = text(example / "README.md");
    const std::size_t start = page.find("```sh\n");
    return start == std::string::npos ? "" : page.substr(start + 6, page.find("```\n", start) - start - 6);
  }
};

TEST_F(Installed, InitListsAndCopiesEveryExample) {
  ASSERT_EQ(shell("tribodamage init"), 0) << text();
  const std::string listing = text();
  for (const fs::path& example : examples()) {
    const std::string name = example.filename();
    EXPECT_THAT(listing, testing::ContainsRegex("  " + name + " +[A-Z]")) << "its README.md needs a title";
    ASSERT_THAT(commands_of(example), Not(testing::IsEmpty())) << name << "/README.md needs an sh block";
    ASSERT_EQ(shell("tribodamage init " + name), 0) << text();
    EXPECT_THAT(text(), HasSubstr(split(commands_of(example), '\n').front()));
    EXPECT_EQ(shell(fmt::format("diff -r -x '*.out' -x build -x '.*' {} '{}'", name, example.string())), 0)
        << text();
  }
}

TEST_F(Installed, InitOverwritesNothing) {
  write("fretting.toml", "mine");
  EXPECT_EQ(shell("tribodamage init fretting --out ."), 2);
  EXPECT_THAT(text(), HasSubstr("fretting.toml already exists"));
  EXPECT_FALSE(fs::exists(path() / "README.md"));
  EXPECT_EQ(shell("tribodamage init fretting --out fretting.toml"), 2);
  EXPECT_EQ(shell("tribodamage init fretting --out fretting.toml/below"), 4);
  EXPECT_EQ(text("fretting.toml"), "mine");

  EXPECT_EQ(
      shell("mkdir linked; ln -s ../elsewhere linked/README.md; tribodamage init fretting --out linked"), 2);
  EXPECT_FALSE(fs::exists(path() / "elsewhere"));
  EXPECT_EQ(shell("tribodamage init freting"), 2);
  EXPECT_THAT(text(), HasSubstr("did you mean fretting?"));
  EXPECT_EQ(shell("tribodamage init ../examples/fretting"), 2);
  EXPECT_EQ(shell("tribodamage init --out here"), 2);
  EXPECT_EQ(
      shell(R"x(eval "$(tribodamage init fretting --out "it's \$HOME" | grep '^  cd ')"; ls fretting.toml)x"),
      0);
}

// Those of cases/examples run in examples_test.cc, and own-laws below.
TEST_F(Installed, ThePagesOfFitsAndReliabilityModelsRun) {
  for (const auto& example : fs::directory_iterator(SOURCE_FOLDER "/cases/examples-reliability")) {
    const std::string name = example.path().filename();
    const std::string coarse = "tribodamage run --set mesh.refinement=0.5 --set run.tolerance=0.05 ";
    ASSERT_EQ(shell(fmt::format("tribodamage init {0}; cd {0}\n{1}\nls *.out/summary.json", name,
                                replaced(commands_of(example), {{"tribodamage run ", coarse}}))),
              0)
        << name << text();
  }
}

TEST_F(Installed, TheExampleProgramMeetsTheHalfPlaneAndArchard) {
  ASSERT_EQ(shell("tribodamage init own-laws; cd own-laws\n" +
                  commands_of(SOURCE_FOLDER "/cases/examples-api/own-laws") +
                  "build/own-laws own-laws.toml --set run.cycles=1 --out unworn"),
            0)
      << text();
  const auto result = [&](const std::string& folder, const std::string& place) -> double {
    return json::parse(text("own-laws/" + folder + "/summary.json")).at(json::json_pointer(place));
  };
  const double coefficient = 1e-12 * std::exp(-40e3 / (8.314462618 * 353.15));
  EXPECT_NEAR(result("own-laws.out", "/bodies/pad/wear/volume") / (coefficient * 4000 * 0.2 * 2 * 1000), 1,
              1e-3);

  // The power law, integrated along McEwen's stresses.
  const solver::Problem problem =
      read(text("own-laws/own-laws.toml"),
           {R"(materials.pad_steel={ youngs_modulus = "210 GPa", poissons_ratio = 0.3 })",
            R"(materials.track_steel={ youngs_modulus = "210 GPa", poissons_ratio = 0.3 })"})
          .problem;
  const solver::testing::HalfPlane track(problem);
  const double step = track.half_width() / 100;
  double greatest = 0;
  for (int depth = 30; depth < 120; ++depth) {
    double exposure = 2 / 1e10;
    for (int x = -600; x <= 600; ++x) {
      exposure +=
          std::pow(materials::von_mises(track.stress(x * step, depth * step)) / 50e6, 10) / 1e10 * step / 0.2;
    }
    greatest = std::max(greatest, exposure);
  }
  const double error = result("unworn", "/bodies/track/life/mean") * greatest - 1;
  fmt::print("life under the power law: {:+.2f} % from the half-plane's\n", 100 * error);
  EXPECT_NEAR(error, 0, 0.025);

  EXPECT_EQ(shell("tribodamage run own-laws/own-laws.out/case.resolved.toml"), 2);
  EXPECT_THAT(text(), HasSubstr("kinetics.power"));
}

TEST_F(Installed, EveryCommandsHelpHasAnExample) {
  std::vector<std::string> commands{""};
  for (std::size_t i = 0; i < commands.size(); ++i) {
    const std::string command = "tribodamage" + commands[i];
    ASSERT_EQ(shell(command + " --help"), 0);
    const std::string help = text();
    EXPECT_THAT(help, HasSubstr("\n  " + command + " "));
    const std::string list = help.substr(std::min(help.find("Subcommands:"), help.size()));
    for (const auto line : split(std::string_view(list).substr(0, list.find("\n\n")), '\n')) {
      if (line.starts_with("  ") && line[2] != ' ') {
        commands.push_back(commands[i] + " " + words(line).front());
      }
    }
  }
  EXPECT_THAT(commands, testing::IsSupersetOf({" init", " run", " fit wear", " schema"}));
}

TEST_F(Installed, OnlyASolveLoadsDealII) {
  ASSERT_EQ(shell("for name in fretting calibration standby-pair; do tribodamage init $name; done"), 0);
  for (const auto& [arguments, status] : {std::pair{"--help", 0},
                                          {"--version", 0},
                                          {"init", 0},
                                          {"run fretting/fretting.toml --set contact.friction=9", 2},
                                          {"fit kinetics calibration/rupture.csv --out fit", 0},
                                          {"reliability standby-pair/standby-pair.toml --out pair", 0}}) {
    EXPECT_EQ(shell(fmt::format("LD_DEBUG=files tribodamage {}", arguments)), status) << arguments;
    EXPECT_THAT(text(), testing::AllOf(HasSubstr("file=libc.so"), Not(HasSubstr("file=libdeal")),
                                       Not(HasSubstr("file=libvtk")), Not(HasSubstr("file=libhdf5")),
                                       Not(HasSubstr("file=libmpi")), Not(HasSubstr("file=libopenblas"))))
        << arguments;
  }
  EXPECT_EQ(shell("LD_DEBUG=files tribodamage check fretting/fretting.toml"), 0);
  EXPECT_THAT(text(), HasSubstr("file=libdeal"));
}

TEST_F(Installed, TheLibraryShowsOnlyItsInterface) {
  ASSERT_EQ(shell(fmt::format("nm -DCg --defined-only '{}/{}/libtribodamage.so' | cut -c20- | cut -d'(' -f1",
                              prefix().string(), LIBRARY_FOLDER)),
            0);
  const std::string names = text();
  EXPECT_THAT(
      split(trimmed(names), '\n'),
      testing::IsSubsetOf({"tribodamage::add_rate_law", "tribodamage::add_wear_law", "tribodamage::run",
                           "tribodamage::cases::solver_program", "typeinfo for tribodamage::Failure",
                           "typeinfo name for tribodamage::Failure"}));
  EXPECT_THAT(names, HasSubstr("tribodamage::run\n"));
}

/// As in a program that links the serial HDF5 first. The symbols' versions keep the two apart.
TEST_F(Installed, TheLibraryKeepsToTheParallelHdf5) {
  ASSERT_EQ(shell("export ASAN_OPTIONS=verify_asan_link_order=0\n"
                  "LD_PRELOAD=libhdf5_serial.so.103 LD_BIND_NOW=1 LD_DEBUG=bindings tribodamage-solver "
                  "--version 2>&1 |\n"
                  "grep 'binding file [^[]*libtribodamage.*`H5'"),
            0);
  EXPECT_THAT(text(), testing::AllOf(HasSubstr("libhdf5_openmpi"), Not(HasSubstr("libhdf5_serial"))));
}

TEST_F(Installed, OneProcessRunsTheIterativeSolverWithinASlurmStep) {
  ASSERT_EQ(shell("SLURM_JOBID=1 SLURM_STEP_ID=0 SLURM_NODELIST=localhost tribodamage run '" SOURCE_FOLDER
                  "/tests/resume/released/cube.toml' --set run.solver=iterative"),
            0)
      << text();
  EXPECT_EQ(json::parse(text("cube.out/summary.json")).at("cost").at("solver"), "iterative");
}

TEST_F(Installed, TheSchemasAcceptTheExamplesAndCatchSlips) {
  const auto validate = [&](const std::string& kind, const std::vector<std::string>& documents) {
    std::string command =
        fmt::format("/usr/bin/jsonschema '{}/share/tribodamage/{}.schema.json'", prefix().string(), kind);
    for (std::size_t i = 0; i < documents.size(); ++i) {
      write(fmt::format("{}.json", i), json_of(parse_toml(documents[i], "")).dump());
      command += fmt::format(" -i {}.json", i);
    }
    return shell(command);
  };
  std::vector<std::string> cases{
      read(sliding_pair).resolved,
      read(lone_block, {R"(boundaries[1].pressure={variable="t", rows=[[0, 1], [1, 2]]})"}).resolved};
  std::vector<std::string> models{
      "format = 1\nrenewal = { at = [1e6], distribution = 'exponential', mean = 1e5 }"};
  for (const fs::path& example : examples()) {
    for (const auto& file : fs::directory_iterator(example)) {
      if (file.path().extension() == ".toml" && example.filename() != "own-laws") {
        (text(file).find("[motion]") == std::string::npos ? models : cases).push_back(text(file));
      }
    }
  }
  EXPECT_EQ(validate("case", cases), 0) << text();
  EXPECT_EQ(validate("reliability", models), 0) << text();

  for (const auto& [slip, words] : {std::pair{"contact.frction = 0.1", "frction"},
                                    {"contact.friction = 3", "3.0"},
                                    {"motion.kind = 'slide'", "reciprocating"},
                                    {"bodies.pad.radius = 10", "string"},
                                    {"run.cycles = 1.5", "multiple of 1"}}) {
    EXPECT_EQ(validate("case", {fmt::format("format = 1\n{}", slip)}), 1) << slip;
    EXPECT_THAT(text(), HasSubstr(words));
  }
}

}  // namespace
}  // namespace tribodamage::cases
