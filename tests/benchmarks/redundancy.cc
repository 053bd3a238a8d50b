#include <algorithm>
#include <fstream>
#include <optional>

#include <fmt/core.h>

#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

/// The steady state, its sensitivities and the mean time to failure, with one state more than units.
void redundancy_graph(benchmark::State& state) {
  static std::optional<double> smallest_seconds;
  const auto units = state.range(0) - 1;
  const ScratchFolder folder;
  std::ofstream(folder.path() / "model.toml") << fmt::format(
      "format = 1\n[redundancy]\nunits = {}\nrequired = {}\ncrews = {}\nstandby = 'warm'\n"
      "failure_rate = '0.01 1/h'\nstandby_failure_rate = '0.002 1/h'\nrepair_rate = '0.1 1/h'\n",
      units, units * 91 / 100, units / 10);
  for ([[maybe_unused]] const auto iteration : state) {
    double memory = 0;
    const auto once = [&] {
      return timed_command({PROGRAM, "reliability", "model.toml", "--out", "out", "--force"}, folder.path(),
                           &memory);
    };
    const double seconds = std::min({once(), once(), once(), once(), once()});
    state.SetIterationTime(seconds);
    state.counters["MiB"] = memory / 0x1p20;
    if (smallest_seconds) {
      require_at_most("time of 100,000 states over that of 10,000", seconds / *smallest_seconds, 15);
      require_at_most("peak memory of 100,000 states in GiB", memory / 0x1p30, 1);
    } else {
      smallest_seconds = seconds;
    }
  }
}

BENCHMARK(redundancy_graph)
    ->Arg(10'000)
    ->Arg(100'000)
    ->Iterations(1)
    ->UseManualTime()
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace tribodamage::benchmarks
