// A solve that finds no answer gives its true cause.

#include <gmock/gmock.h>

#include "materials/base/failure.h"
#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Friction warms the contact past 310 K, and without friction it cools. Expansion plays no part in that.
TEST(ContactFailure, AFrictionThatJumpsIsNoInstability) {
  Problem problem = coupled_pair();
  problem.mesh.refinement = 0.5;
  problem.contact->friction = varying({materials::Variable::temperature},
                                      [](const auto& at) { return at.temperature < 310 ? 0.1 : 0.0; });
  EXPECT_THAT([&] { run(problem); }, ThrowsMessage<NoConvergence>(HasSubstr("A coefficient that jumps")));
}

TEST(ContactFailure, AFastFlatPadIsUnstable) {
  Problem problem = coupled_pair();
  problem.mesh.refinement = 0.5;
  problem.bodies[0].shape = upper_block(0.01, 0.005);
  problem.contact->friction = 0.5;
  problem.motion.speed = 30;
  EXPECT_THAT([&] { run(problem); }, ThrowsMessage<NoConvergence>(HasSubstr("thermoelastic instability")));
}

}  // namespace
}  // namespace tribodamage::solver::testing
