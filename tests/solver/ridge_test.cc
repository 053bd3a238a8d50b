#include "solver/damage/cracks/ridge.h"

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "mesh/generators/builtin_body.h"
#include "solver/fem/peaks.h"

namespace tribodamage::solver {
namespace {

using Point = mesh::Point<2>;

/// The block |x| ≤ 2, −2 ≤ y ≤ 0, whose top is the working surface.
class RidgeTest : public ::testing::Test {
 protected:
  [[nodiscard]] Vector field(const std::function<double(const Point&)>& height) const {
    return Vector::NullaryExpr(mesh.node_count(),
                               [&](Eigen::Index node) { return height(mesh.nodes[node]); });
  }
  [[nodiscard]] Ridge<2> trace(const std::function<double(const Point&)>& height) const {
    const Vector heights = field(height);
    return trace_ridge<2>({mesh, locator, heights, [&](const auto& at) { return peaks.depth(at); }},
                          peaks.highest(heights).location, 1);
  }

  const mesh::CellSize size = [](double) { return 0.05; };
  const mesh::Mesh<2> mesh = mesh::make_mesh(
      {.length = 4, .height = 2}, {mesh::graded_line({-2, 2}, size), mesh::graded_line({0, 2}, size)});
  const mesh::Locator<2> locator{mesh};
  const Partition partition{mesh};
  const PeakFinder<2> peaks{mesh, partition.nodes, std::vector(mesh.nodes.size(), false),
                            [](const Point& at) { return -at.y(); }};
};

TEST_F(RidgeTest, FollowsAHalfCircleToTheSurface) {
  const Ridge<2> ridge =
      trace([](const Point& at) { return -50 * std::pow(at.norm() - 1, 2) - 0.3 * at.x() * at.x(); });
  EXPECT_TRUE(ridge.reaches_surface);
  EXPECT_NEAR(ridge.length(), std::numbers::pi, 0.02);
  for (const Point& point : ridge.points) {
    EXPECT_NEAR(point.norm(), 1, 0.01);
  }
}

TEST_F(RidgeTest, TakesTheLongAxisOfANearlyRoundPeakAndStopsAtTheDrop) {
  const Point centre(0.013, -1.021);
  const Point axis(std::cos(0.4), std::sin(0.4));
  const auto across = [&](const Point& at) { return (at - centre).dot(Point(-axis.y(), axis.x())); };
  const Ridge<2> ridge =
      trace([&](const Point& at) { return -4 * (at - centre).squaredNorm() - std::pow(across(at), 2); });
  EXPECT_FALSE(ridge.reaches_surface);
  EXPECT_NEAR(ridge.length(), 1, 0.005);
  for (const Point& point : ridge.points) {
    EXPECT_NEAR(across(point), 0, 0.002);
  }
}

TEST_F(RidgeTest, BranchesThatMeetDoNotRunOnTogether) {
  // A ring through the peak, and a tail from its far side.
  const Ridge<2> ridge = trace([](const Point& at) {
    const double off_ring = (at - Point(0, -0.7)).norm() - 0.3;
    const double off_ridge = at.y() < -1 ? std::min(std::abs(at.x()), off_ring) : off_ring;
    return -60 * off_ridge * off_ridge - 0.4 * (at - Point(0, -0.4)).squaredNorm();
  });
  EXPECT_LT(ridge.length(), 2 * std::numbers::pi * 0.3 + 1.1);
}

TEST_F(RidgeTest, RunsAlongTheSurfaceIfTheRidgeDoes) {
  const Ridge<2> ridge = trace([](const Point& at) { return 20 * at.y() - at.x() * at.x(); });
  EXPECT_NEAR(ridge.length(), 2, 0.01);
  EXPECT_NEAR(ridge.points.front().x() + ridge.points.back().x(), 0, 0.01);
  EXPECT_NEAR(ridge.points.front().y(), 0, 1e-3);
}

TEST_F(RidgeTest, RunsInwardFromTheSurfaceOneWayOnly) {
  const Ridge<2> ridge = trace([](const Point& at) { return at.y() - 20 * at.x() * at.x(); });
  EXPECT_NEAR(ridge.points.front().norm(), 0, 1e-6);
  EXPECT_NEAR((ridge.points.back() - Point(0, -1)).norm(), 0, 1e-3);
}

TEST_F(RidgeTest, CrossesAUniformBodyStraightAndStopsAtItsFarSide) {
  const Ridge<2> ridge = trace([](const Point&) { return 3; });
  EXPECT_NEAR(ridge.length(), 2, 1e-6);
  EXPECT_NEAR((ridge.points.back() - Point(0, -2)).norm(), 0, 1e-6);
}

TEST_F(RidgeTest, PeaksAreFoundBetweenNodesAndRipplesAreNotPeaks) {
  const Point higher(-1.012, -0.71);
  const Point lower(1, -1);
  const Vector heights = field([&](const Point& at) {
    const double ripple = at.x() > 1.5 ? 0.1 * std::sin(40 * at.x()) : 0;
    return std::max(2 - (at - higher).squaredNorm(), 1 - (at - lower).squaredNorm()) + ripple;
  });
  const auto found = peaks.prominent(heights, 0.25);
  ASSERT_EQ(found.size(), 2);
  EXPECT_NEAR((mesh.position(found[0].location) - higher).norm(), 0, 1e-3);
  EXPECT_NEAR(found[0].value, 2, 1e-6);
  EXPECT_NEAR(found[1].depth, 1, 1e-3);
}

}  // namespace
}  // namespace tribodamage::solver
