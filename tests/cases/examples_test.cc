// The real program, from a case file to its results.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <numbers>
#include <set>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include "cases/input/toml/text_file.h"
#include "tests/cases/case_folder.h"
#include "tests/postproc/page_figures.h"

namespace tribodamage::cases {
namespace {

class Example : public testing::TestWithParam<std::string>, public CaseFolder {
 protected:
  [[nodiscard]] int run(const std::string& file, const std::string& arguments) const {
    const auto command =
        fmt::format("cd '{}' && '{}' run '{}' {} >log 2>&1", path().string(), LIGHT_PROGRAM, file, arguments);
    return WEXITSTATUS(
        std::system(command.c_str()));  // NOLINT(bugprone-command-processor): as a user types it
  }
  static std::string file_of(const std::string& name) {
    return fmt::format("{0}/{1}/{1}.toml", EXAMPLES, name);
  }
};

TEST_P(Example, RunsCoarselyAndItsResolvedCaseRepeatsIt) {
  const std::string& name = GetParam();
  const Case given = read_case(file_of(name));
  const solver::Problem& problem = given.problem;
  const bool has_own_mesh =
      std::ranges::any_of(problem.bodies, [](const auto& body) { return body.shape.imported != nullptr; });
  const char* const coarsely = given.fields   ? ""
                               : has_own_mesh ? "--set mesh.refinement=0.5 --set mesh.tolerance=1"
                                              : "--set mesh.refinement=0.5";
  const bool wears =
      problem.damage.removes_material ||
      std::ranges::any_of(problem.bodies, [](const auto& body) { return body.material.wear.has_value(); });
  ASSERT_EQ(
      run(file_of(name), fmt::format("--out first {} --set run.frames=2 --set run.tolerance=0.05", coarsely)),
      0)
      << read_text_file(path() / "log");
  const auto summary = nlohmann::json::parse(std::ifstream(path() / "first/summary.json"));
  double worn = 0;
  for (const auto& body : summary.at("bodies")) {
    worn += body.at("wear").at("volume").get<double>();
  }
  EXPECT_EQ(worn > 0, wears);
  for (const auto& material : summary.at("materials")) {
    EXPECT_TRUE(material.at("illustrative").get<bool>());
  }
  for (const char* file : {"volume.pvd", "surface.pvd", "cracks.pvd", "cycle.pvd", "results.h5"}) {
    EXPECT_TRUE(std::filesystem::exists(path() / "first" / file)) << file;
  }
  const std::string page = read_text_file(path() / "first/report.html");
  EXPECT_EQ(postproc::SavedFigure(page, "wear_depth").rows.empty(), !wears);
  EXPECT_EQ(postproc::SavedFigure(page, "damage_map").rows.empty(),
            std::ranges::none_of(problem.bodies,
                                 [](const auto& body) { return body.material.kinetics.has_value(); }));

  ASSERT_EQ(run("first/case.resolved.toml", "--out again --threads 1"), 0) << read_text_file(path() / "log");
  // A run of a sweep's case has a warning more than its resolved case.
  for (const char* file :
       {"history.csv", given.sweep ? "contact.csv" : "report.html", wears ? "profiles.csv" : "lives.csv"}) {
    EXPECT_EQ(read_text_file(path() / "again" / file), read_text_file(path() / "first" / file)) << file;
  }
}

std::set<std::string> example_names() {
  std::set<std::string> names;
  for (const auto& folder : std::filesystem::directory_iterator(EXAMPLES)) {
    names.insert(folder.path().filename());
  }
  return names;
}

INSTANTIATE_TEST_SUITE_P(All, Example, testing::ValuesIn(example_names()));

TEST_F(Example, TheReportShowsHertzsPressureAndCoulombsShear) {
  ASSERT_EQ(run(file_of("sliding-pad"),
                "--out out --set run.cycles=1 --set run.frames=1 --set heat.enabled=false --set "
                "mesh.refinement=0.5"),
            0);
  // In N, mm and MPa.
  const double half_width = std::sqrt(4 * 400 * 10 / (std::numbers::pi * 210e3 / (2 * (1 - 0.09))));
  const double peak = 2 * 400 / (std::numbers::pi * half_width);
  const postproc::SavedFigure figure(read_text_file(path() / "out/report.html"), "tractions");
  EXPECT_EQ(figure.heading, "series,x [µm],traction [MPa]");
  int inside = 0;
  for (const auto& [label, numbers] : figure.rows) {
    if (const double x = numbers[0] / 1e3 / half_width; std::abs(x) < 0.8) {
      const double share = label.find("shear") == std::string::npos ? 1 : 0.1;
      EXPECT_NEAR(numbers[1] / share, peak * std::sqrt(1 - (x * x)), 0.01 * peak) << label << x;
      ++inside;
    }
  }
  EXPECT_GT(inside, 40);
}

TEST_F(Example, ASolveThatFailsSaysSoAndLeavesNoResult) {
  EXPECT_EQ(run(file_of("sliding-pad"),
                "--out failed --set run.cycles=1e10 --set mesh.refinement=0.5 --set heat.enabled=false"),
            3);
  EXPECT_THAT(read_text_file(path() / "log"), testing::HasSubstr("contact has spread"));
  EXPECT_FALSE(std::filesystem::exists(path() / "failed/summary.json"));
}

}  // namespace
}  // namespace tribodamage::cases
