#include <cmath>
#include <numeric>
#include <random>

#include <Eigen/LU>
#include <gtest/gtest.h>

#include "solver/contact/dry/active_set.h"
#include "solver/contact/dry/thermoelastic_stability.h"
#include "solver/contact/projection/contact_extent.h"
#include "solver/heat/heat_partition.h"
#include "solver/linalg/sparse_cholesky.h"

namespace tribodamage::solver {
namespace {

class Seeded : public ::testing::TestWithParam<int> {
 protected:
  Matrix random(int rows, int columns, double low, double high) {
    std::uniform_real_distribution<double> uniform(low, high);
    return Matrix::NullaryExpr(rows, columns, [&] { return uniform(engine_); });
  }
  Matrix positive_definite(int size) {
    const Matrix root = random(size, size, -1, 1);
    return Matrix(root * root.transpose()) / size + Matrix::Identity(size, size);
  }

 private:
  std::mt19937 engine_{static_cast<unsigned int>(GetParam())};
};

TEST_P(Seeded, TractionsObeySignoriniAndCoulomb) {
  constexpr int m = 20;
  const Matrix compliance = positive_definite(2 * m);
  const ContactEquations equations{.compliance = &compliance,
                                   .free_gap = random(m, 1, 0, 4),
                                   .free_slip = random(m, 1, -1, 1),
                                   .friction = random(m, 1, 0, 1.5),
                                   .areas = random(m, 1, 0.5, 1.5),
                                   .load = 10};
  const auto solved = solve_contact(equations, {});
  ASSERT_TRUE(solved);
  const Vector displacement = compliance * solved->stacked();
  EXPECT_NEAR(solved->pressure.dot(equations.areas), equations.load, 1e-9);
  for (int i = 0; i < m; ++i) {
    const double gap = equations.free_gap[i] + displacement[m + i] - solved->approach;
    const double slip = equations.free_slip[i] - displacement[i];
    const double limit = equations.friction[i] * solved->pressure[i];
    EXPECT_NEAR(std::min(gap, solved->pressure[i]), 0, 1e-8);
    EXPECT_NEAR(solved->shear[i], std::clamp(solved->shear[i] + slip, -limit, limit), 1e-8);
  }
}

TEST_P(Seeded, PartitionConservesHeatAndMeetsItsRule) {
  constexpr int m = 8;
  const std::vector touching{1, 2, 3, 6};
  const std::array resistance{positive_definite(m), positive_definite(m)};
  const std::array<Vector, 2> unheated{random(m, 1, 0, 5), random(m, 1, 0, 5)};
  const std::array<Vector, 2> convection{random(m, 1, 0, 0.2), random(m, 1, 0, 0.2)};
  const Vector released = random(m, 1, 0, 3);
  const Vector share = random(m, 1, 0, 1);
  const Vector conductance = random(m, 1, 0.1, 10);
  for (const PartitionRule& rule :
       {PartitionRule{}, {share}, {share, conductance}, {std::nullopt, conductance}}) {
    const HeatPartition partition = partition_heat(
        {{{resistance[0], unheated[0], convection[0]}, {resistance[1], unheated[1], convection[1]}}}, rule,
        touching);
    const Vector flux = partition.per_heat * released + partition.offset;
    const Vector upper_rise = unheated[0] + resistance[0] * flux.head(m);
    const Vector lower_rise = unheated[1] + resistance[1] * flux.tail(m);
    for (const int i : touching) {
      const double to_lower = flux[m + i] - convection[1][i] * lower_rise[i];
      EXPECT_NEAR(flux[i] - convection[0][i] * upper_rise[i] + to_lower, released[i], 1e-10);
      if (!rule.share_to_lower && !rule.conductance) {
        EXPECT_NEAR(upper_rise[i], lower_rise[i], 1e-9);
      } else {
        const double across = rule.conductance ? conductance[i] * (upper_rise[i] - lower_rise[i]) : 0;
        EXPECT_NEAR(to_lower, (rule.share_to_lower ? share[i] : 0.5) * released[i] + across, 1e-10);
      }
    }
    EXPECT_EQ(flux[0], 0);
  }
}

TEST_P(Seeded, CholeskyGivesTheInverseOnTheLastUnknowns) {
  constexpr int n = 60;
  Matrix dense = (random(n, n, 0, 1).array() < 0.03).select(random(n, n, -1, 1), 0);
  dense = Matrix(dense + dense.transpose()) + 10 * Matrix::Identity(n, n);
  const std::vector last{41, 3, 17, 59, 22};
  std::vector<int> order(n);
  std::iota(order.rbegin(), order.rend(), 0);
  const SparseCholesky factor(dense.sparseView(), order, last);
  const Matrix inverse = dense.inverse();
  const Matrix loads = random(GetParam() + 10, n, -1, 1);
  const Matrix solution = loads * inverse;
  EXPECT_LT((factor.inverse_on_last() - inverse(last, last)).norm(), 1e-13);
  EXPECT_LT((factor.solve(loads) - solution).norm(), 1e-13);
  EXPECT_LT((factor.solve_on_last(loads) - solution(Eigen::all, last)).norm(), 1e-13);
}

INSTANTIATE_TEST_SUITE_P(Draws, Seeded, ::testing::Range(1, 16));

TEST(ContactExtent, PlacesHertzianEdgesBetweenNodes) {
  const mesh::Line x = mesh::graded_line({-2, 2}, [](double) { return 1.0 / 16; });
  for (const double a : {0.97, 1.0, 1.013}) {
    const Vector from_centre = Vector::Map(x.data(), std::ssize(x)).array() - 0.1;
    const Extent extent = contact_extent(x, (a * a - from_centre.array().square()).max(0).sqrt());
    EXPECT_NEAR(extent.length / 2, a, 0.005);
    EXPECT_NEAR(extent.centre(), 0.1, 0.005);
  }
}

TEST(ThermoelasticGain, IsTheSwellingOverTheSinking) {
  const Vector ones = Vector::Ones(5);
  const auto gain_at = [&](const Matrix& thermal_expansion) {
    return thermoelastic_gain(2 * Matrix::Identity(10, 10), -thermal_expansion, ones, 0.3 * ones,
                              {0, 1, 2, 3, 4});
  };
  EXPECT_NEAR(gain_at(2.2 * Matrix::Identity(5, 5)), 1.1, 1e-12);
  EXPECT_NEAR(gain_at(Matrix::Constant(5, 5, 100)), 0, 1e-12);  // the approach takes up an even swelling
}

}  // namespace
}  // namespace tribodamage::solver
