#include <cmath>
#include <string>

#include "materials/laws/kinetics.h"
#include "tests/reliability/command.h"

namespace tribodamage::cases {
namespace {

using testing::HasSubstr;
using testing::Not;

class FitCommand : public CommandTest {
 protected:
  /// Rows of stress in MPa, temperature in °C and life, for U = 180 kJ/mol and γ = 150 cm³/mol.
  static std::string rupture_rows(const std::vector<double>& temperatures, double life_unit = 3600) {
    std::string rows;
    for (const double celsius : temperatures) {
      for (const double stress : {250, 300, 350, 400}) {
        const double life =
            1e-13 * std::exp((180e3 - (150 * stress)) / (materials::gas_constant * (celsius + 273.15)));
        rows += fmt::format("{},{},{:.12e}\n", stress, celsius, life / life_unit);
      }
    }
    return rows;
  }

  /// The sliding pair, with the fragment that the last fit wrote.
  [[nodiscard]] solver::Problem fitted_case() const {
    return read("include = ['out/fitted.toml']\n" + sliding_pair).problem;
  }

  const std::string header = "stress [MPa],temperature [degC],life [h]\n";
};

TEST_F(FitCommand, KineticsReachACaseWithTheirVolumeAndRanges) {
  write("a.csv", header + rupture_rows({100, 140}));
  const auto summary = summary_of(
      R"(fit kinetics a.csv --material steel --volume '500 mm^3' --source 'lab "A"' --illustrative)");
  EXPECT_NEAR(at(summary, "/kinetics/activation_energy"), 180e3, 1e-3);
  const materials::Material steel = fitted_case().bodies[0].material;
  EXPECT_NEAR(steel.kinetics.value().activation_volume, 150e-6, 1e-13);
  EXPECT_NEAR(steel.kinetics->reference_volume.value(), 500e-9, 1e-18);
  EXPECT_NEAR(steel.kinetics->stress_range.value()[1], 400e6, 1e-3);
  EXPECT_NEAR(steel.kinetics->temperature_range.value()[0], 373.15, 1e-9);
  EXPECT_THAT(steel.source, HasSubstr(R"(8 tests in a.csv (lab "A"))"));
  EXPECT_TRUE(steel.illustrative);
  EXPECT_THAT(text("out/fit.svg"), HasSubstr("140 °C"));
  EXPECT_THAT(text("out/residuals.csv"), HasSubstr("\n9,"));
}

TEST_F(FitCommand, FatigueLivesInCyclesTakeTheirFrequency) {
  // A square wave from 0 does damage for half of the time, so at 20 Hz a second of rupture life is 40 cycles.
  write("a.csv", rupture_rows({100, 140}, 1.0 / 40));
  const std::string fit =
      "fit kinetics a.csv --columns stress:MPa,temperature:C,cycles --waveform square --ratio 0";
  EXPECT_NEAR(number_of(fit + " --frequency '20 Hz'", "/kinetics/activation_energy"), 180e3, 0.1);
  expect_refusal(fit, "give --frequency");
  expect_refusal("fit kinetics a.csv --columns stress:MPa,temperature:C,life", "the column life has no unit");
}

TEST_F(FitCommand, SaysThatOneTemperatureCannotSeparateUFromTheAttemptTime) {
  write("a.csv", header + rupture_rows({100}));
  EXPECT_NEAR(number_of("fit kinetics a.csv", "/kinetics/activation_volume"), 150e-6, 1e-12);
  expect_warning("one_temperature");
  expect_refusal("fit kinetics a.csv --attempt-time free", "one temperature cannot separate U from τ₀");
}

TEST_F(FitCommand, WarnsOfAnAttemptTimeThatTheTestsReject) {
  write("a.csv", header + rupture_rows({100, 140}));
  EXPECT_EQ(status_of("fit kinetics a.csv --volume '1 mm3'"), 0);
  EXPECT_EQ(text("errors"), "");
  EXPECT_EQ(status_of("fit kinetics a.csv --attempt-time '1e-11 s'"), 0);
  expect_warning("attempt_time_rejected");
}

TEST_F(FitCommand, ReadsRunOutsHoweverTheyAreMarked) {
  write("a.csv", "life [h],runout\n1.5,0\n2,0\n3.5,0\n4,1\n");
  const double mean = number_of("fit life a.csv", "/weibull/mean");
  for (const char* file :
       {"Tests\n\nspecimen;life;failed\n;h;\nA1;1,5;yes\nA2;2;yes\nA3;3,5;Yes\nA4;4;no\n",
        "Life (min)\n90\n120\n210\n>240\n", ",time [h],censored,\n,1.5,,\n,2\n,3.5\n,4,run-out\n",
        "# life [h]\n1,5\n2\n3,5\n4+\n"}) {
    write("b.csv", file);
    const auto summary = summary_of("fit life b.csv");
    EXPECT_NEAR(at(summary, "/weibull/mean") / mean, 1, 1e-6) << file;
    EXPECT_EQ(at(summary, "/run_outs"), 1) << file;
  }
  write("c.dat", "6061-T6 coupons, 4 of them\n\n  X  Y\n-------\n 7 1.5\n 8 2\n 9 3.5\n 9 >4\n");
  EXPECT_NEAR(number_of("fit life c.dat --columns skip,life:h", "/weibull/mean") / mean, 1, 1e-6);
}

TEST_F(FitCommand, RefusesBadDataByLineAndCause) {
  const std::string rows = rupture_rows({100, 140});
  const std::string listed = " --columns stress:MPa,temperature:C,life:h";
  for (const auto& [file, arguments, words] : std::initializer_list<std::array<std::string, 3>>{
           {header + "100,20,5\n200,20,1\n", "kinetics", "a.csv: too few data points"},
           {header + rows + "100,20,-5\n", "kinetics", "line 10: life = -5 h: it must be above 0 s"},
           {header + "100,20,n/a\n" + rows, "kinetics", R"(line 2: life = "n/a")"},
           {"100,20,n/a\n" + rows, "kinetics" + listed, R"(line 1: life = "n/a")"},
           {header + "100,20,1\n200,20,2\n300,20,4\n", "kinetics", "does not fall as the stress rises"},
           {header + "100,20,1\n100,30,2\n100,40,4\n", "kinetics", "one stress"},
           {"stress [ksi],temperature [C],life [h]\n" + rows, "kinetics" + listed, "headed in ksi"},
           {"temperature,stress,life\n" + rows, "kinetics" + listed, "headed temperature"},
           {"stress [m],temperature [C],life [h]\n" + rows, "kinetics", "converts to Pa"},
           {rows, "kinetics", "--columns"},
           {header + rows, "kinetics --ratio -1", "--ratio -1: it cannot act"},
           {header + rows, "kinetics --volume 5", "--volume 5: it has no unit"},
           {"life,runuot\n1,0\n2,1\n", "life", "did you mean runout?"},
           {"life,runout\n1,0\n2,2\n", "life", "line 3: runout"},
           {"life\n1\n2\n>3\n", "life", "at least 3 failures"},
           {"9 (run-out)\n1\n2\n3\n", "life --columns life", "line 1: life"},
           {"life\n5\n5\n5\n", "life", "do not scatter"},
           {"life\n1,500\n2,300\n4,100\n", "life", "ambiguous"},
           {"100,1\n200,0\n300,0\n", "life --columns life", "two columns"},
           {"distance [m],volume [mm3]\n100,1\n", "wear --load '5 N'", "too few data points"},
           {"distance [m],mass [mg]\n100,1\n200,2\n", "wear --load '5 N'", "--density"},
           {"time [h],gap [mm]\n0,1\n1,2\n2,4\n", "trend --degree 2", "too few data points"}}) {
    write("a.csv", file);
    expect_refusal("fit " + arguments + " a.csv", words);
  }
}

TEST_F(FitCommand, TheScatterOfLivesReachesACaseAndAModel) {
  const auto summary = summary_of("fit life " + example("calibration/lives.csv"));
  EXPECT_EQ(fitted_case().damage.initial_probabilities.size(), std::round(at(summary, "/gamma/shape")) + 1);
  write("life.toml", text("out/life.toml"));
  write("model.toml", "format = 1\ninclude = ['life.toml']\n[renewal]\nat = [1e7]\n");
  EXPECT_NEAR(number_of("reliability model.toml", "/renewal/mean_life") /
                  at(summary, "/" + summary.at("best").get<std::string>() + "/mean"),
              1, 1e-8);
}

TEST_F(FitCommand, RunningInReachesACaseAsAFormulaOfTime) {
  std::string rows = "time [s],mass [mg]\n";
  for (const double time : {0, 50, 100, 200, 400, 800, 1600, 3200}) {
    // 10 N at a friction of 0.4 and 0.5 m/s, for a coefficient of 2e-14 + 6e-14·exp(−t / 200 s).
    rows += fmt::format("{},{:.10e}\n", time,
                        8e9 * 4 * 0.5 * ((2e-14 * time) - (6e-14 * 200 * std::expm1(-time / 200))));
  }
  write("steel.csv", rows);
  const auto summary = summary_of(
      "fit wear steel.csv --law energy --load '10 N' --friction 0.4 --speed '0.5 m/s' --density '8 g/cm3'");
  EXPECT_NEAR(at(summary, "/running_in/distance"), 100, 1e-3);
  const materials::Wear wear = fitted_case().bodies[0].material.wear.value();
  EXPECT_EQ(wear.law, materials::WearLaw::energy);
  EXPECT_NEAR(wear.coefficient({.time = 200}) / 1e-14, 2 + (6 / std::exp(1)), 1e-5);
}

TEST_F(FitCommand, AGaugeHasAnyZeroAndSignAndFollowsTheLoadsSoFar) {
  const std::string fit = "fit wear log.tsv --area '4 mm^2' --columns skip,load:N,distance:m,gauge:um";
  for (const double sign : {1, -1}) {
    std::string log = "Rig 2\nStarted at 09:00\nClock\tLoad\tOdometer\tLVDT\n";
    for (int i = 0; i <= 20; ++i) {
      // The load rises evenly from 0, so the work is 10 i² N m. A coefficient of 3e-14 wears 0.0075 µm a N m.
      log +=
          fmt::format("09:{:02}\t{}\t{}\t{:.4f}\n", i, 2 * i, 500 + (10 * i), -730 + (sign * 0.075 * i * i));
    }
    write("log.tsv", log + "Test completed at 09:21\nRevolutions\t1964\n");
    const auto summary = summary_of(fit);
    EXPECT_NEAR(at(summary, "/wear/coefficient") / 3e-14, 1, 1e-6);
    EXPECT_NEAR(at(summary, "/gauge/zero"), -730e-6, 1e-12);
    EXPECT_EQ(at(summary, "/gauge/sign"), sign);
    EXPECT_EQ(at(summary, "/points"), 21);
    expect_refusal(fit + " --scatter relative", "does not grow");
    write("log.tsv", log + "09:21\t40\t0\t-730\n");
    expect_refusal(fit, "line 25: the distance or time goes back");
    write("log.tsv", log + "09:21\t42\n");
    expect_refusal(fit, "line 25: distance");
    write("log.tsv", log + "Test paused\n09:21\t42\t710\t-730\n");
    expect_refusal(fit, "line 25: load");
  }
}

TEST_F(FitCommand, ALoggedLoadHasEitherSignAndATotalMayStandUnderItsLabel) {
  const std::string fit = "fit wear log.csv --area '4 mm^2' --columns load:N,distance:m,gauge:um";
  for (const double sign : {1, -1}) {
    std::string log = fmt::format("{},0,0\n", -0.1 * sign);
    for (int i = 1; i <= 20; ++i) {
      log += fmt::format("{},{},{:.4f}\n", sign * 2 * i, 10 * i, 0.075 * i * i);
    }
    for (const char* closing : {"", "\nTotalTime\n00:13:39.43\n", "Revolutions\n1964\n"}) {
      write("log.csv", log + closing);
      EXPECT_NEAR(at(summary_of(fit), "/wear/coefficient") / 3e-14, 1, 1e-6) << closing;
    }
    write("log.csv", log + "42\n");
    expect_refusal(fit, "line 22: distance");
    write("log.csv", log + fmt::format("{},210,33\n", -5 * sign));
    expect_refusal(fit, fmt::format("line 22: load = {} N: its sign", -5 * sign));
  }
}

TEST_F(FitCommand, ASummaryUnderTheDataIsNoTest) {
  write("a.csv", "specimen,life\nA,10\nB,14\nC,21\nMean,15\n");
  expect_refusal("fit life a.csv", "line 5: \"Mean\"");
  write("a.csv", "life\n10\n14\n21\nrun out\n");
  expect_refusal("fit life a.csv", "line 5: life");
}

TEST_F(FitCommand, ATrendRunsACaseToItsLimit) {
  write("a.csv", "mileage [km],ring gap [mm]\n0,0.3\n10000,0.4\n20000,0.5\n30000,0.6\n");
  const auto summary = summary_of("fit trend a.csv --limit '1.2 mm' --period '0.5 m'");
  EXPECT_NEAR(at(summary, "/trend/time_to_limit"), 9e7, 1e-2);
  EXPECT_NEAR(at(summary, "/trend/coefficients/1"), 1e-11, 1e-20);
  expect_warning("extrapolated");
  EXPECT_EQ(fitted_case().run.cycles, 1.8e8);
  EXPECT_TRUE(summary_of("fit trend a.csv --limit '0.1 mm'").at("trend").at("time_to_limit").is_null());
  EXPECT_FALSE(std::filesystem::exists(path() / "out/life.toml"));
}

TEST_F(FitCommand, TheExamplesGiveBackTheConstantsThatMadeThem) {
  const auto expect_within = [&](const std::string& arguments, const std::string& place, double truth) {
    const auto summary = summary_of(arguments);
    EXPECT_LT(at(summary, place + "_interval/0"), truth) << arguments;
    EXPECT_GT(at(summary, place + "_interval/1"), truth) << arguments;
    EXPECT_THAT(text("out/fit.svg") + text("out/residuals.svg"), Not(HasSubstr("nan")));
    EXPECT_THAT(text("out/report.html"),
                testing::AllOf(HasSubstr("id='answer'"), HasSubstr("95 % interval: "),
                               HasSubstr("data-name='fit'"), HasSubstr("data-name='residuals'")));
  };
  expect_within("fit kinetics " + example("calibration/rupture.csv"), "/kinetics/activation_energy", 180e3);
  expect_within("fit life " + example("calibration/lives.csv"), "/gamma/shape", 9);
  expect_within("fit wear " + example("calibration/wear.csv"), "/wear/coefficient", 2e-14);
  expect_within("fit trend --law power " + example("calibration/ring-gap.csv"), "/trend/exponent", 1.4);
}

TEST_F(FitCommand, KeepsEarlierResultsWithoutForce) {
  write("fitted.toml", "mine");
  EXPECT_EQ(status_of("fit life " + example("calibration/lives.csv") + " --out ."), 2);
  EXPECT_EQ(text("fitted.toml"), "mine");
}

}  // namespace
}  // namespace tribodamage::cases
