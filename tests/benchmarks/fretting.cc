#include <algorithm>
#include <array>

#include "tests/benchmarks/calculix.h"
#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

void fretting_beside_calculix(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    // The median of three, as runs this short vary by a fifth on a shared machine.
    const auto once = [] { return run_case("fretting.toml", {"--threads", "2"}); };
    std::array runs{once(), once(), once()};
    std::ranges::sort(runs, {}, &Run::seconds);
    const Run& run = runs[1];
    report(state, run);
    const double one_cycle = calculix_seconds_per_cycle();
    state.counters["calculix_cycle"] = one_cycle;
    require_at_most("time of fretting over that of one cycle in CalculiX", run.seconds / one_cycle, 0.1);
    require_at_most("peak memory of fretting in GiB", run.cost("peak_memory") / 0x1p30, 1);
  }
}

BENCHMARK(fretting_beside_calculix)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace tribodamage::benchmarks
