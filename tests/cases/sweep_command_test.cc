// The command `sweep`: first around a made-up solver that fails on demand, and then as users run it.

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <fstream>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include "cases/cli/command/outcome.h"
#include "cases/input/toml/text_file.h"
#include "cases/sweep/checks.h"
#include "cases/sweep/run_sweep.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::HasSubstr;

class SweepFolder : public testing::Test, public CaseFolder {
 protected:
  [[nodiscard]] std::string text_of(const fs::path& file) const { return read_text_file(path() / file); }
  [[nodiscard]] json summary_of(const fs::path& folder) const {
    return json::parse(text_of(folder / "summary.json"));
  }

  /// The fields under a heading, in a table whose earlier fields hold no comma.
  [[nodiscard]] std::vector<std::string> column(const fs::path& file, std::string_view heading) const {
    const std::string table = text_of(file);
    const auto lines = split(trimmed(table), '\n');
    const auto headings = split(lines.front(), ',');
    std::vector<std::string> fields;
    for (std::size_t row = 1; row < lines.size(); ++row) {
      fields.emplace_back(split(lines[row], ',').at(std::ranges::find(headings, heading) - headings.begin()));
    }
    return fields;
  }
};

/// The rail fails at 1000 / friction cycles. Some frictions fail in other ways.
solver::Summary made_up_run(Case& point, postproc::LifeRows& lives) {
  const double friction = point.problem.contact->friction({});
  if (friction == 0.6) {
    throw NoConvergence("=stuck");
  }
  if (friction == 0.7 && !fs::exists(point.problem.bodies[0].material.source)) {
    std::raise(SIGKILL);
  }
  lives.push_back({{.value = 1}, {.value = 0}, {.value = 1000 / friction}, {.value = 1}});
  return {.cycles = 1,
          .contact = solver::ContactSummary{.peak_pressure = point.problem.contact->normal_load({})},
          .bodies = {{.name = "slider"}, {.name = "rail", .life = solver::HotSpotLife{}}}};
}

class Sweeping : public SweepFolder {
 protected:
  static std::string grid(std::string_view frictions) {
    return fmt::format(
        "{}[[sweep.grid]]\nkey = 'contact.friction'\nvalues = [{}]\n"
        "[[sweep.grid]]\nkey = 'contact.normal_load'\nvalues = ['2 kN', '1 kN']\n",
        sliding_pair, frictions);
  }

  /// Returns the exit status. A crash recurs until the file `mended` is there.
  int sweep(const std::string& text, Options options = {}) {
    options.command = Command::sweep;
    options.out = path() / options.out.value_or("out");
    options.settings.push_back("materials.steel.source=" + (path() / "mended").string());
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status = exit_status_of([&] {
      const Case given = read(text, options.settings);
      check_sweep(given, options);
      run_sweep(given, options, made_up_run);
    });
    testing::internal::GetCapturedStdout();
    errors = testing::internal::GetCapturedStderr();
    return status;
  }

  std::string errors;
};

TEST_F(Sweeping, SurvivesFailedPointsAndTriesACrashAgain) {
  const std::string text = grid("0.7, 0.5, 0.6");
  ASSERT_EQ(sweep(text, {.threads = 3}), 0) << errors;
  EXPECT_THAT(errors, AllOf(HasSubstr("warning [failed_points]: 4 of 6"), HasSubstr("signal 9")));
  EXPECT_THAT(
      column("out/sweep.csv", "status"),
      testing::ElementsAre("crashed", "crashed", "solved", "solved", "no_convergence", "no_convergence"));
  EXPECT_THAT(column("out/sweep.csv", "life.b50 [cycles]"),
              testing::ElementsAre("", "", "2000", "2000", "", ""));
  EXPECT_THAT(text_of("out/sweep.csv"), HasSubstr(",'=stuck,"));
  EXPECT_THAT(text_of("out/map.svg"), AllOf(HasSubstr(">failed<"), HasSubstr(">surface<")));

  write("mended", "");
  ASSERT_EQ(sweep(text, {.resume = true}), 0) << errors;
  EXPECT_EQ(summary_of("out")["sweep"]["failed_points"], 2);
  EXPECT_EQ(summary_of("out")["cost"]["resumed_points"], 4);

  EXPECT_EQ(sweep(grid("0.6"), {.out = "none"}), 3);
  EXPECT_FALSE(fs::exists(path() / "none"));
}

TEST_F(Sweeping, ResumesFromAJournalCutAnywhere) {
  const std::string text = grid("0.1, 0.2");
  ASSERT_EQ(sweep(text, {.threads = 4}), 0) << errors;
  const std::string journal = text_of("out/sweep.journal");
  for (std::size_t length = 0; length <= journal.size(); ++length) {
    const bool is_near_line_end = journal[length] == '\n' || (length > 0 && journal[length - 1] == '\n');
    if (length % 1500 != 0 && !is_near_line_end) {
      continue;
    }
    fs::remove_all(path() / "cut");
    fs::create_directory(path() / "cut");
    const std::string kept = journal.substr(0, length);
    write("cut/sweep.journal", kept);
    ASSERT_EQ(sweep(text, {.out = "cut", .resume = true}), 0) << errors;
    EXPECT_EQ(text_of("cut/sweep.csv"), text_of("out/sweep.csv"));
    EXPECT_EQ(summary_of("cut")["cost"]["resumed_points"], std::max(std::ranges::count(kept, '\n') - 1, 0L));
    EXPECT_EQ(text_of("cut/sweep.journal").size(), journal.size());
  }
  write("cut/sweep.journal", replaced(journal, {{"5000.0", "6000.0"}}));
  ASSERT_NE(text_of("cut/sweep.journal"), journal);
  ASSERT_EQ(sweep(text, {.out = "cut", .resume = true}), 0) << errors;
  EXPECT_EQ(text_of("cut/sweep.csv"), text_of("out/sweep.csv"));
}

TEST_F(Sweeping, RefusesAChangedCaseAndKeepsEarlierResults) {
  write("load.csv", "t [s], load [kN]\n0, 1\n9, 2\n");
  const std::string text = grid("0.1, 0.2") + "[[duty]]\ncycles = 1\nnormal_load.table = 'load.csv'\n";
  ASSERT_EQ(sweep(text), 0) << errors;
  EXPECT_EQ(sweep(text), 2);
  EXPECT_THAT(errors, AllOf(HasSubstr("--resume"), HasSubstr("--force")));
  EXPECT_EQ(sweep(text, {.settings = {"bodies.slider.radius=9 mm"}, .resume = true}), 2);
  EXPECT_THAT(errors, AllOf(HasSubstr("bodies.slider.radius = \"9 mm\""), HasSubstr("began with \"8 mm\"")));
  EXPECT_EQ(sweep(replaced(text, {{"0.1, 0.2", "0.1, 0.3"}}), {.resume = true}), 2);
  EXPECT_THAT(errors, HasSubstr("sweep.grid[0].values[1]"));
  EXPECT_EQ(sweep("# only a comment\n" + text, {.resume = true}), 0) << errors;

  write("out/summary.json", R"({"fit": "life"})");
  EXPECT_EQ(sweep(text, {.resume = true}), 2);
  write("load.csv", "t [s], load [kN]\n0, 1\n9, 3\n");
  EXPECT_EQ(sweep(text, {.force = true, .resume = true}), 2);
  EXPECT_THAT(errors, HasSubstr("duty[0].normal_load.table"));
  EXPECT_EQ(sweep(text, {.force = true}), 0) << errors;
  EXPECT_EQ(summary_of("out")["cost"]["resumed_points"], 0);
}

TEST_F(Sweeping, RefusesASlipButLeavesAHoleForAClash) {
  const auto with = [](std::string_view more) {
    return fmt::format("{}[[sweep.grid]]\n{}\n", grid("0.1"), more);
  };
  for (const auto& [text, setting, words] :
       {std::tuple{with("key = 'bodies.rail.material'\nvalues = ['steel', 'stel']"), "run.frames=1",
                   "bodies.rail.material = \"stel\": there is no [materials.stel]; did you mean steel?"},
        {with("key = 'materials.tin.poissons_ratio'\nvalues = [0.3]"), "materials.tin.poissons_ratio=0.2",
         "overwrite --set"},
        {with("key = 'materials.tin.poissons_ratio'\nvalues = [0.3]"), "materials.tin={}",
         "no body is of that"},
        {grid("0.1"), "sweep.lives=['part']", "no body has kinetics"},
        {grid("0.1") + "[materials.steel.kinetics]\nactivation_energy = '1 eV'\nactivation_volume = '1 nm^3'",
         "sweep.lives=['part']", "needs materials.steel.kinetics.reference_volume"},
        {grid("0.1"), "sweep.point=0", "for run and check"}}) {
    EXPECT_EQ(sweep(text, {.settings = {setting}}), 2);
    EXPECT_THAT(errors, HasSubstr(words));
  }
  ASSERT_EQ(sweep(with("key = 'motion.speed'\nvalues = ['1 mm/s', '1 m/s']\n[[sweep.grid]]\n"
                       "key = 'motion.period'\nvalues = ['1 s', '1 h']")),
            0)
      << errors;
  EXPECT_EQ(std::ranges::count(column("out/sweep.csv", "status"), "bad_input"), 2);
  EXPECT_TRUE(fs::exists(path() / "out/map_4.svg"));
}

TEST_F(Sweeping, UsersTextStaysText) {
  ASSERT_EQ(sweep(sliding_pair + R"x([[sweep.grid]]
key = "probes[0].name"
values = ["=SUM(A1)", "<script>\"a\",b"]
[[sweep.grid]]
key = "contact.friction"
values = [0.1, { formula = "+0.2" }]
[[probes]]
name = "p"
body = "rail"
at = ["0 m", "0 m"]
)x"),
            0)
      << errors;
  EXPECT_THAT(text_of("out/sweep.csv"),
              AllOf(HasSubstr("\n0,'=SUM(A1),0.1,"), HasSubstr(R"(,"<script>""a"",b",)")));
  for (const char* file : {"out/report.html", "out/map.svg"}) {
    EXPECT_THAT(text_of(file), AllOf(HasSubstr("&lt;script&gt;"), Not(HasSubstr("<script>\"a"))));
  }
  EXPECT_THAT(errors, HasSubstr("Varying probes[0].name changes no result"));
}

class SweepProgram : public SweepFolder {
 protected:
  /// In a shell, in which `t` is the program.
  [[nodiscard]] int call(const std::string& commands) const {
    const auto line =
        fmt::format("cd '{}' && t='{}' && ({}) >log 2>&1", path().string(), LIGHT_PROGRAM, commands);
    return WEXITSTATUS(std::system(line.c_str()));  // NOLINT(bugprone-command-processor): as a user types it
  }
};

TEST_F(SweepProgram, PointsAreTheirSingleRunsWhateverTheWorkersAndAKill) {
  fs::copy_file(EXAMPLES "/load-speed-map/load-speed-map.toml", path() / "map.toml");
  const std::string given =
      "map.toml --set mesh.refinement=0.5 --set 'sweep.grid[0].count=2' --set 'sweep.grid[1].count=2' "
      "--set 'sweep.grid[2]={key=\"contact.friction\", values=[0.1, 0.08]}'";
  ASSERT_EQ(call(fmt::format("$t sweep {} --threads 1", given)), 0) << text_of("log");
  EXPECT_THAT(column("map.out/sweep.csv", "life.mode"),
              testing::AllOf(testing::Contains("surface"), testing::Contains("delamination")));

  ASSERT_EQ(call(fmt::format("$t run {} --set sweep.point=5 --out one", given)), 0) << text_of("log");
  const json single = summary_of("one");
  ASSERT_TRUE(single["bodies"]["track"]["crack"]["cycle"].is_number());
  for (const char* result : {"contact.peak_pressure [Pa]", "bodies.track.peak_temperature_rise [K]",
                             "bodies.track.life.mean [cycles]", "bodies.track.life.error_estimate [1]",
                             "bodies.track.crack.cycle [cycles]"}) {
    const json::json_pointer place("/" + replaced(words(result).front(), {{".", "/"}}));
    EXPECT_EQ(std::stod(column("map.out/sweep.csv", result).at(5)), single.at(place)) << result;
  }
  for (const char* life : {"mean", "b10", "b50"}) {
    EXPECT_NEAR(summary_of("map.out")["conditions"][5]["life"][life].get<double>() /
                    single["bodies"]["track"]["life"][life].get<double>(),
                1, 2e-4);
  }

  ASSERT_EQ(
      call(fmt::format("$t sweep {0} --threads 3 --out killed & "
                       "while kill -0 $! && ! grep -q status killed/sweep.journal; do sleep 0.01; done; "
                       "kill -9 $!; wait; $t sweep {0} --threads 2 --out killed --resume",
                       given)),
      0)
      << text_of("log");
  EXPECT_EQ(text_of("killed/sweep.csv"), text_of("map.out/sweep.csv"));
}

TEST_F(SweepProgram, TheLifeOfABarMixesItsOwnScatterWithThatOfItsConstant) {
  // Two states give an exponential life, whose mean is proportional to τ₀. With τ₀ loguniform over a factor
  // of e², the survival is the mean of exp(−n / (m e^s)) for s from −1 to 1.
  write("bar.toml", R"x(format = 1
model = { geometry = "plane_strain", thickness = "1 mm" }
bodies.bar = { material = "a", shape = "block", length = "2 mm", height = "1 mm" }
boundaries = [{ body = "bar", on = "left", fix = ["x"] }, { body = "bar", on = "bottom", fix = ["y"] },
              { body = "bar", on = "right", pressure = "-500 MPa" }]
motion = { kind = "static", period = "1 s" }
mesh.refinement = 0.25
damage = { states = 2, stress_measure = "max_principal" }
[materials.a]
youngs_modulus = "210 GPa"
poissons_ratio = 0.3
kinetics = { activation_energy = "120 kJ/mol", activation_volume = "0.05 kJ/(mol MPa)" }
[sweep]
samples = 40
[[sweep.uncertain]]
key = "materials.a.kinetics.attempt_time"
distribution = "loguniform"
min = "0.0367879441 ps"
max = "0.2718281828 ps"
)x");
  ASSERT_EQ(call("$t sweep bar.toml"), 0) << text_of("log");
  const double middle = 1e-13 * std::exp(95e3 / (8.314462618 * 293.15));
  const json life = summary_of("bar.out")["conditions"][0]["life"];
  EXPECT_NEAR(life["mean"].get<double>() / (middle * std::sinh(1)), 1, 0.01);
  for (const auto& [name, probability] : {std::pair{"b10", 0.1}, {"b50", 0.5}}) {
    double failed = 0;
    for (int i = 0; i < 1000; ++i) {
      failed -= std::expm1(-life[name].get<double>() / middle / std::exp((i + 0.5) / 500 - 1)) / 1000;
    }
    EXPECT_NEAR(failed / probability, 1, 0.01) << name;
  }
  EXPECT_EQ(life["mode_counts"].size(), 1);
}

TEST_F(SweepProgram, RefusesAPointThatWouldNotFitInMemory) {
  write("fine.toml", lone_block + "[[sweep.grid]]\nkey = 'mesh.refinement'\nvalues = [0.25, 4]\n");
  ASSERT_EQ(call("TRIBODAMAGE_MEMORY_MIB=250 $t sweep fine.toml"), 0) << text_of("log");
  EXPECT_THAT(column("fine.out/sweep.csv", "status"), testing::ElementsAre("solved", "bad_input"));
  EXPECT_THAT(text_of("log"), HasSubstr("lower mesh.refinement"));
}

TEST_F(SweepProgram, WearThroughEndsALifeAndSurvivalOnlyBoundsOne) {
  const std::string coated = R"("8 mm", layers = [{ material = "coat", thickness = "20 um" }])";
  write("coat.toml", replaced(sliding_pair, {{R"("8 mm")", coated}}) + R"x([materials.coat]
youngs_modulus = "200 GPa"
poissons_ratio = 0.3
wear = { law = "archard", coefficient = "1e-6 mm^3/(N m)" }
[[sweep.grid]]
key = "run.cycles"
values = [2, 1e5]
)x");
  ASSERT_EQ(
      call("$t sweep coat.toml --set heat.enabled=false --set mesh.refinement=0.25 --set run.tolerance=0.1"),
      0)
      << text_of("log");
  const json conditions = summary_of("coat.out")["conditions"];
  EXPECT_EQ(conditions[0]["life"]["mode"], "survived");
  EXPECT_EQ(conditions[0]["life"]["b50"], nullptr);
  EXPECT_EQ(conditions[0]["life"]["b50_lower"], 2);
  EXPECT_EQ(conditions[1]["life"]["mode"], "worn_through");
  EXPECT_EQ(conditions[1]["life"]["body"], "slider");
  EXPECT_EQ(conditions[1]["life"]["b50"], std::stod(column("coat.out/sweep.csv", "cycles [1]").at(1)));
}

}  // namespace
}  // namespace tribodamage::cases
