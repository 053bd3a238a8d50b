#include <cmath>
#include <fstream>

#include "tests/benchmarks/program.h"
#include "tests/verification/hertzian_pair.h"

namespace tribodamage::benchmarks {
namespace {

using solver::testing::HertzianPair;

/// A steel ball of radius 10 mm under 200 N, on cells of twice the contact's radius.
HertzianPair ball_on_flat() {
  constexpr double radius = 0.2351335e-3;
  const auto plan = [](double size) {
    return solver::testing::GradedBlock::Plan{
        .family = solver::testing::CellFamily::tetrahedra, .order = 2, .cell = 2 * radius, .size = size};
  };
  return {.geometry = "3d",
          .contact = {.semi_axes = {radius, radius}, .peak_pressure = 1727.199e6},
          .upper = {.plan = plan(4.2e-3), .curvatures = {100, 100}},
          .lower = {.plan = plan(10e-3)},
          .stress_sensitivity = 22};
}

void tetrahedra_beside_built_in_ball(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const HertzianPair pair = ball_on_flat();
    const ScratchFolder folder;
    const Run meshed = run_case(pair.write(folder.path()), {});
    std::ofstream(folder.path() / "built-in.toml") << pair.case_without_bodies() << R"([bodies]
upper = { material = "upper", shape = "sphere", radius = "10 mm" }
lower = { material = "lower", shape = "block", length = "20 mm", width = "20 mm", height = "10 mm" }
)";
    const Run built_in = run_case(folder.path() / "built-in.toml", {});
    report(state, meshed);
    state.counters["built_in"] = built_in.seconds;
    const double pressure = meshed.summary.at("contact").at("peak_pressure");
    require_at_most("relative error of the peak pressure of the ball on tetrahedra",
                    std::abs(pressure / pair.contact.peak_pressure - 1), 0.03);
    require_at_most("its time over that of the built-in ball", meshed.seconds / built_in.seconds, 4);
    require_at_most("its peak memory in GiB", meshed.cost("peak_memory") / 0x1p30, 4);
  }
}

BENCHMARK(tetrahedra_beside_built_in_ball)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace tribodamage::benchmarks
