#include <algorithm>
#include <cmath>
#include <optional>

#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

/// On one thread the phases add up to the whole. The quickest of three is the least disturbed.
Run quickest_run(const std::vector<std::string>& settings) {
  std::vector<std::string> arguments{"--threads", "1"};
  for (const std::string& setting : settings) {
    arguments.insert(arguments.end(), {"--set", setting});
  }
  const auto once = [&] { return run_case("coupled-sliding.toml", arguments); };
  return std::ranges::min({once(), once(), once()}, {}, &Run::seconds);
}

void cycles_without_wear(benchmark::State& state) {
  static std::optional<double> fewest_cycles_seconds;
  for ([[maybe_unused]] const auto iteration : state) {
    const Run run = quickest_run({"run.cycles=" + std::to_string(state.range(0)),
                                  "materials.track.kinetics.activation_energy=160 kJ/mol"});
    report(state, run);
    if (fewest_cycles_seconds) {
      require_at_most("time of 1e9 cycles over that of 1e3", run.seconds / *fewest_cycles_seconds, 1.2);
      require_at_most("1e9 cycles over the track's life",
                      1e9 / run.summary["bodies"]["track"]["life"]["mean"].get<double>(), 1);
    } else {
      fewest_cycles_seconds = run.seconds;
    }
  }
}

/// Long enough for the track to crack.
void coupled_sliding(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const Run run = quickest_run({});
    report(state, run);
    require_at_most("factorisations a matrix and resolution",
                    run.cost("factorisations") / (run.cost("matrices") * run.cost("resolutions")), 1);
    require_at_most(
        "share of the time in contact, chains and cracks",
        (run.phase("contact") + run.phase("exposure") + run.phase("chains") + run.phase("cracks")) /
            run.cost("seconds"),
        0.25);
    require_at_most("peak memory in GiB", run.cost("peak_memory") / 0x1p30, 1);
  }
}

/// Ten loads by ten frictions. It has one thread, like the single run.
void hundred_point_sweep(benchmark::State& state) {
  const std::string grid = R"(sweep.grid=[{key="contact.normal_load", from="2.2 kN", to="5.8 kN", count=10},)"
                           R"({key="contact.friction", from=0.06, to=0.15, count=10}])";
  for ([[maybe_unused]] const auto iteration : state) {
    const Run sweep = run_case("coupled-sliding.toml", {"--threads", "1", "--set", grid}, "sweep");
    state.SetIterationTime(sweep.seconds);
    require_at_most("single runs that a sweep of 100 points costs", sweep.seconds / quickest_run({}).seconds,
                    25);
    require_at_most("its points without a result", 100 - sweep.summary["sweep"]["solved_points"].get<int>(),
                    0);
    double difference = 0;
    for (const int point : {0, 37, 99}) {
      const auto& condition = sweep.summary["conditions"][point];
      const Run single =
          run_case("coupled-sliding.toml",
                   {"--set", "contact.normal_load=" + condition["keys"]["contact.normal_load"].dump() + " N",
                    "--set", "contact.friction=" + condition["keys"]["contact.friction"].dump()});
      difference =
          std::max(difference, std::abs(condition["life"]["b50"].get<double>() /
                                            single.summary["bodies"]["track"]["life"]["b50"].get<double>() -
                                        1));
    }
    require_at_most("relative difference of its lives from single runs", difference, 1e-9);
  }
}

BENCHMARK(cycles_without_wear)
    ->Arg(1'000)
    ->Arg(1'000'000'000)
    ->Iterations(1)
    ->UseManualTime()
    ->Unit(benchmark::kSecond);
BENCHMARK(coupled_sliding)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);
BENCHMARK(hundred_point_sweep)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace tribodamage::benchmarks
