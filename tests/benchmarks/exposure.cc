#include <algorithm>
#include <chrono>
#include <limits>

#include "tests/benchmarks/program.h"
#include "tests/solver/exposure_samples.h"

namespace tribodamage::benchmarks {
namespace {

constexpr int points = 4096;
constexpr int pieces = 200;

/// For all the pieces.
template <typename Work>
double seconds_of(const Work& add_piece) {
  const auto start = std::chrono::steady_clock::now();
  for (int piece = 0; piece < pieces; ++piece) {
    add_piece();
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The kernel also keeps the peaks and the stress sensitivity, which the scalar loop is spared.
void exposure_kernel(benchmark::State& state) {
  const solver::testing::ExposureSamples samples(points, 0.02, 1);
  for ([[maybe_unused]] const auto iteration : state) {
    solver::ExposureSums sums = samples.empty_sums();
    solver::Vector exposure = solver::Vector::Zero(points);
    solver::Vector ageing = exposure;
    // The quickest of some tries. They take turns, as a shared machine's speed drifts.
    double kernel = std::numeric_limits<double>::infinity();
    double scalar = kernel;
    for (int repeat = 0; repeat < 30; ++repeat) {
      kernel = std::min(kernel, seconds_of([&] { samples.add_to(sums, 0.01); }));
      scalar = std::min(scalar, seconds_of([&] { samples.add_one_by_one(exposure, ageing, 0.01); }));
    }
    state.SetIterationTime(kernel / (points * pieces));
    require_at_most("time of the exposure kernel over a scalar loop's", kernel / scalar, 0.25);
    require_at_most("their relative difference",
                    (sums.total().exposure.array() / exposure.array() - 1).abs().maxCoeff(), 1e-12);
  }
}

BENCHMARK(exposure_kernel)->Iterations(1)->UseManualTime()->Unit(benchmark::kNanosecond);

}  // namespace
}  // namespace tribodamage::benchmarks
