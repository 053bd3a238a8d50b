// The iterative solver: its growth with size, and with ranks.

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

Run sliding_ball(double refinement, int ranks, bool has_heat = false) {
  Run run = run_case("sliding-ball.toml",
                     {"--set", fmt::format("mesh.refinement={}", refinement), "--set",
                      fmt::format("heat.enabled={}", has_heat)},
                     "run", ranks);
  fmt::print("{:.0f} unknowns on {} ranks: {:.1f} s, {:.2f} GiB, {:.0f} iterations\n", run.cost("unknowns"),
             ranks, run.seconds, run.cost("peak_memory") / 0x1p30, run.cost("linear_iterations"));
  return run;
}

/// The greatest, of the values at these JSON pointers.
double difference(const Run& run, const Run& reference, std::initializer_list<const char*> pointers) {
  double greatest = 0;
  for (const char* text : pointers) {
    const nlohmann::json::json_pointer pointer(text);
    greatest = std::max(
        greatest,
        std::abs(run.summary.at(pointer).get<double>() / reference.summary.at(pointer).get<double>() - 1));
  }
  return greatest;
}

void ranks_agree(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const Run one = sliding_ball(1, 1, true);
    report(state, one);
    for (const int ranks : {2, 4}) {
      const Run several = sliding_ball(1, ranks, true);
      require_at_most(fmt::format("difference of {} ranks from one in pressure and temperature rise", ranks),
                      difference(several, one,
                                 {"/contact/peak_pressure", "/bodies/ball/peak_temperature_rise",
                                  "/bodies/flat/peak_temperature_rise"}),
                      1e-4);
      require_at_most(fmt::format("difference of {} ranks from one in life", ranks),
                      difference(several, one, {"/bodies/ball/life/mean", "/bodies/flat/life/mean"}), 1e-3);
    }
  }
}

void two_million_unknowns(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const Run small = sliding_ball(1.58, 1);
    const Run large = sliding_ball(3.7, 1);
    const Run shared = sliding_ball(3.7, 2);
    report(state, large);
    require_at_most("unknowns of the small ball over 200,000", small.cost("unknowns") / 2e5, 1);
    require_at_most("2 million over the unknowns of the large ball", 2e6 / large.cost("unknowns"), 1);
    require_at_most("peak memory of the large ball in GiB",
                    std::max(large.cost("peak_memory"), shared.cost("peak_memory")) / 0x1p30, 10);
    require_at_most("time of the large ball over that of the small one", large.seconds / small.seconds, 15);
    require_at_most("memory of the large ball over that of the small one",
                    large.cost("peak_memory") / small.cost("peak_memory"), 15);
    require_at_most("time of the large ball on two ranks over that on one", shared.seconds / large.seconds,
                    1 / 1.6);
  }
}

BENCHMARK(ranks_agree)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);
BENCHMARK(two_million_unknowns)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace tribodamage::benchmarks
