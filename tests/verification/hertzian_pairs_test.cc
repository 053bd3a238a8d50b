// Hertz's contact on meshes that nobody has tuned.

#include <chrono>
#include <cmath>
#include <cstdio>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "cases/input/case/case.h"
#include "tests/postproc/scratch_folder.h"
#include "tests/solver/problems.h"
#include "tests/verification/hertzian_pair.h"

namespace tribodamage::solver::testing {
namespace {

/// Both are relative.
struct LifeError {
  double actual = 0;
  double estimate = 0;
};

/// Solves the seed's pair, prints a line about it, and checks its pressure. Empty if the run fails.
std::optional<LifeError> solve_seed(int seed) {
  const HertzianPair pair = random_hertzian_pair(seed);
  const GradedBlock::Plan& upper = pair.upper.plan;
  const GradedBlock::Plan& lower = pair.lower.plan;
  const std::string title =
      fmt::format("seed {:3}: {:12} order {}, {:>14} of {:.2f} a on {:>14} of {:.2f} a", seed, pair.geometry,
                  lower.order, name_of(upper.family), upper.cell / pair.contact.minor(),
                  name_of(lower.family), lower.cell / pair.contact.minor());
  const postproc::ScratchFolder folder;
  const auto start = std::chrono::steady_clock::now();
  try {
    const Problem problem = cases::read_case(pair.write(folder.path())).problem;
    const Outcome outcome = run(problem);
    const HotSpotLife& life = outcome.life(problem.contact->lower);
    const double pressure_error = outcome.contact().peak_pressure / pair.contact.peak_pressure - 1;
    const double life_error = life.mean / pair.life - 1;
    fmt::print("{}: pressure {:+5.2f} %, life {:+6.1f} %, estimate {:5.1f} %, {:.1f} s\n", title,
               100 * pressure_error, 100 * life_error, 100 * life.error_estimate,
               std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    std::fflush(stdout);
    if (lower.order == 2) {
      EXPECT_NEAR(pressure_error, 0, 0.03) << title;
    }
    return LifeError{std::abs(life_error), life.error_estimate};
  } catch (const std::exception& failure) {
    ADD_FAILURE() << title << ": " << failure.what();
    return std::nullopt;
  }
}

TEST(HertzianPairs, TheReferenceHasTheTextbookValues) {
  const HertzContact line{.semi_axes = {1, 0}, .peak_pressure = 1};
  const HertzContact circle{.semi_axes = {1, 1}, .peak_pressure = 1};
  EXPECT_NEAR(line.peak_von_mises(), 0.5575, 1e-4);
  EXPECT_NEAR(circle.peak_von_mises(), 0.6200, 1e-4);
  // For the semi-axes 2 and 1, the curvatures are as (4 E − K) to (K − E).
  const auto [flat, sharp] = HertzContact{.semi_axes = {2, 1}, .peak_pressure = 1}.curvatures();
  const double first_kind = std::comp_ellint_1(std::sqrt(0.75));
  const double second_kind = std::comp_ellint_2(std::sqrt(0.75));
  EXPECT_NEAR(sharp / flat, (4 * second_kind - first_kind) / (first_kind - second_kind), 1e-9);
}

TEST(HertzianPairs, AFewSeeds) {
  // Three in plane strain, one axisymmetric, and an ellipse without friction.
  for (const int seed : {11, 16, 60, 24, 46}) {
    solve_seed(seed);
  }
}

TEST(HertzianPairs, DISABLED_AHundredSeeds) {
  int covered = 0;
  for (int seed = 1; seed <= 100; ++seed) {
    if (const std::optional<LifeError> error = solve_seed(seed)) {
      covered += error->actual <= error->estimate ? 1 : 0;
      EXPECT_LE(error->estimate, 5 * std::max(error->actual, 0.03)) << "seed " << seed;
    }
  }
  EXPECT_GE(covered, 95) << "lives lie within their estimate";
}

}  // namespace
}  // namespace tribodamage::solver::testing
