#include "solver/motion/signal.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

namespace tribodamage::solver {
namespace {

Signal signal_of(const std::function<double(double)>& function) {
  return [=](double t) { return Vector::Constant(1, function(t)); };
}

void expect_followed(const std::function<double(double)>& function, const std::vector<double>& knots,
                     const std::vector<double>& at, std::size_t most_nodes) {
  const auto line = resolve_signal(signal_of(function), 1, knots, {});
  ASSERT_TRUE(line);
  EXPECT_LE(line->size(), most_nodes);
  const Vector values = Vector::Map(line->data(), std::ssize(*line)).unaryExpr(function);
  for (const double t : at) {
    EXPECT_NEAR(mesh::stencil_at(*line, t).of(values), function(t), 2e-4) << "at " << t;
  }
}

TEST(Signal, FollowsASine) {
  expect_followed([](double t) { return std::sin(2 * std::numbers::pi * t); }, {}, {0.01, 0.27, 0.5, 0.93},
                  70);
}

TEST(Signal, IsolatesAJump) {
  expect_followed([](double t) { return t < 0.3 ? 0.2 : 1; }, {}, {0.299999, 0.300001}, 9);
}

TEST(Signal, FindsANarrowPulseAtAKnot) {
  const auto pulse = [](double t) { return std::max(0.0, 1 - std::abs(t - 0.77) / 1e-6); };
  expect_followed(pulse, {0.77 - 1e-6, 0.77, 0.77 + 1e-6}, {0.5, 0.77 + 5e-7}, 31);
}

TEST(Signal, DoesNotMistakeAFastOscillationForAConstant) {
  EXPECT_FALSE(
      resolve_signal(signal_of([](double t) { return std::cos(0x1p21 * std::numbers::pi * t); }), 1, {}, {}));
}

}  // namespace
}  // namespace tribodamage::solver
