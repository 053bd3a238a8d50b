#include "mesh/shapes/line.h"

#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>

namespace tribodamage::mesh {
namespace {

TEST(GradedLine, CellsGrowByTheExponentialOfTheGrowth) {
  const Line line = graded_line({0, 1}, [](double x) { return 1e-4 + 0.25 * x; });
  const double cells = std::log(1 + 0.25 / 1e-4) / 0.25;
  EXPECT_EQ(std::ssize(line), 2 * std::lround(cells) + 1);
  for (std::size_t i = 2; i + 2 < line.size(); i += 2) {
    EXPECT_NEAR((line[i + 2] - line[i]) / (line[i] - line[i - 2]), std::exp(0.25), 0.01);
  }
}

TEST(GradedLine, HasACellEdgeAtEveryBreak) {
  const Line line = graded_line({-1, 0.123, 0.123, 2}, [](double) { return 0.3; });
  const auto at_break = std::ranges::find(line, 0.123) - line.begin();
  ASSERT_LT(at_break, std::ssize(line));
  EXPECT_EQ(at_break % 2, 0);
  EXPECT_EQ(line.back(), 2);
  EXPECT_EQ(std::ranges::adjacent_find(line, std::greater_equal{}), line.end());
}

TEST(Line, InterpolatesAndIntegratesAParabolaExactly) {
  const Line line = graded_line({0, 3}, [](double x) { return 0.1 + 0.3 * x; });
  const Eigen::VectorXd squares = Eigen::VectorXd::Map(line.data(), std::ssize(line)).cwiseAbs2();
  EXPECT_NEAR(node_lengths(line).dot(squares), 9, 1e-12);
  for (const double x : {0.0, 0.01, 1.7, 3.0}) {
    EXPECT_NEAR(stencil_at(line, x).of(squares), x * x, 1e-12);
  }
  EXPECT_EQ(stencil_at(line, 3.1).of(squares), 0);
}

}  // namespace
}  // namespace tribodamage::mesh
