#include "materials/laws/stress_measure.h"

#include <cmath>

#include <Eigen/Geometry>
#include <gmock/gmock.h>

#include "tests/materials/property.h"

namespace tribodamage::materials {
namespace {

using testing::ElementsAre;

Stress rotated(const Eigen::Vector3d& principal, const Eigen::Vector3d& axis) {
  const Eigen::Matrix3d turn = Eigen::AngleAxisd(draw_uniform(0, 6.3), axis).toRotationMatrix();
  const Eigen::Matrix3d tensor = turn * principal.asDiagonal() * turn.transpose();
  return {tensor(0, 0), tensor(1, 1), tensor(2, 2), tensor(0, 1), tensor(1, 2), tensor(0, 2)};
}

TEST(StressMeasure, AllEqualAUniaxialTension) {
  for (const auto measure :
       {StressMeasure::von_mises, StressMeasure::max_shear, StressMeasure::max_principal}) {
    EXPECT_DOUBLE_EQ(equivalent_stress(measure, {0, 3e8, 0, 0, 0, 0}), 3e8);
  }
}

TEST(StressMeasure, DifferInPureShear) {
  for (const int component : {3, 4, 5}) {
    Stress stress{};
    stress[component] = -100;
    EXPECT_NEAR(equivalent_stress(StressMeasure::von_mises, stress), 100 * std::sqrt(3), 1e-12);
    EXPECT_NEAR(equivalent_stress(StressMeasure::max_shear, stress), 200, 1e-12);
    EXPECT_NEAR(equivalent_stress(StressMeasure::max_principal, stress), 100, 1e-12);
  }
}

TEST(StressMeasure, CompressionHasNoLargestTension) {
  EXPECT_EQ(equivalent_stress(StressMeasure::max_principal, {-5, -4, -3, 1, 0, 0}), 0);
}

TEST(StressMeasure, SortsTheOutOfPlaneStressIn) {
  EXPECT_THAT(principal_stresses({4, -2, 9, 4, 0, 0}), ElementsAre(9, 6, -4));
  EXPECT_THAT(principal_stresses({4, -2, 1, 4, 0, 0}), ElementsAre(6, 1, -4));
  EXPECT_THAT(principal_stresses({4, -2, -9, 4, 0, 0}), ElementsAre(6, -4, -9));
}

TEST(StressMeasure, DoesNotDependOnTheAxesEvenWherePrincipalStressesNearlyMeet) {
  EXPECT_TRUE(rc::check([] {
    const double high = draw_uniform(-1e9, 1e9);
    const double middle = high - draw_power_of_ten(-6, 9);
    const double low = middle - draw_power_of_ten(-6, 9);
    const Eigen::Vector3d oblique =
        Eigen::Vector3d(draw_uniform(-1, 1), draw_uniform(-1, 1), 0.3).normalized();
    const double mises = von_mises({high, middle, low, 0, 0, 0});
    for (const Stress& stress :
         {rotated({low, high, middle}, oblique), rotated({low, high, middle}, Eigen::Vector3d::UnitZ())}) {
      constexpr double margin = 2e-5;  // Pa, in a gigapascal
      RC_ASSERT(std::abs(principal_stresses(stress)[1] - middle) < margin);
      RC_ASSERT(std::abs(equivalent_stress(StressMeasure::von_mises, stress) - mises) < margin);
      RC_ASSERT(std::abs(equivalent_stress(StressMeasure::max_shear, stress) - (high - low)) < margin);
      RC_ASSERT(std::abs(equivalent_stress(StressMeasure::max_principal, stress) - std::max(high, 0.0)) <
                margin);
    }
  }));
}

}  // namespace
}  // namespace tribodamage::materials
