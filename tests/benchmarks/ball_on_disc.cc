#include <cmath>

#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

void ball_on_disc_beside_static(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const Run worn = run_case("ball-on-disc.toml", {});
    const Run pressed =
        run_case("ball-on-disc.toml", {"--set", "motion={kind='static', period='1 s'}", "--set",
                                       "contact.friction=0", "--set", "run={cycles=1, frames=1}"});
    report(state, worn);
    require_at_most("difference in unknowns of the worn and the static ball",
                    std::abs(worn.cost("unknowns") - pressed.cost("unknowns")), 0);
    require_at_most("time of the worn ball over that of the static one", worn.seconds / pressed.seconds, 3);
    require_at_most("peak memory of the worn ball in GiB", worn.cost("peak_memory") / 0x1p30, 6);
  }
}

BENCHMARK(ball_on_disc_beside_static)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace tribodamage::benchmarks
