#include <algorithm>

#include <fmt/core.h>

#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

Run with_frames(int frames) {
  const std::vector<std::string> arguments{"--set", fmt::format("run.frames={}", frames),
                                           "--set", "mesh.refinement=0.4",
                                           "--set", "run.cycles=1000"};
  const Run first = run_case("coupled-sliding.toml", arguments);
  return std::ranges::min(first, run_case("coupled-sliding.toml", arguments), {}, &Run::seconds);
}

/// The time of a run with one frame is taken off, so that only the frames count.
void many_frames(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const double fixed = with_frames(1).seconds;
    const Run some = with_frames(100);
    const Run many = with_frames(1000);
    report(state, many);
    require_at_most("time of 1,000 frames over that of 100", (many.seconds - fixed) / (some.seconds - fixed),
                    12);
    require_at_most("peak memory of 1,000 frames over that of 100",
                    many.cost("peak_memory") / some.cost("peak_memory"), 12);
  }
}

BENCHMARK(many_frames)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace tribodamage::benchmarks
