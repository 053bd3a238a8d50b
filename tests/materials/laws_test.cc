#include <cmath>

#include <gtest/gtest.h>

#include "materials/material.h"

namespace tribodamage::materials {
namespace {

const Kinetics steel{.activation_energy = 150e3, .activation_volume = 1e-4, .attempt_time = 1e-13};

TEST(Kinetics, GivesZhurkovsLife) {
  // τ₀·exp(100 kJ/mol / (R·300 K)) = 10⁻¹³·exp(40.0908) s
  EXPECT_NEAR(1 / steel.rate(500e6, 300), 25775.5, 0.5);
}

TEST(Kinetics, AgesAtZeroStressAndSaturatesOnceTheBarrierIsGone) {
  EXPECT_GT(steel.rate(0, 300), 0);
  EXPECT_DOUBLE_EQ(steel.athermal_stress(), 1.5e9);
  EXPECT_DOUBLE_EQ(steel.rate(2e9, 300), 1e13);
  EXPECT_EQ(steel.stress_sensitivity(2e9, 300), 0);
}

TEST(Kinetics, SensitivityIsTheLogarithmicSlopeOfTheRate) {
  constexpr double step = 1e-5;
  const double slope =
      std::log(steel.rate(400e6 * std::exp(step), 350) / steel.rate(400e6 * std::exp(-step), 350)) /
      (2 * step);
  EXPECT_NEAR(steel.stress_sensitivity(400e6, 350), slope, 1e-6);
}

TEST(Wear, OnlyTheEnergyLawDependsOnFriction) {
  EXPECT_DOUBLE_EQ((Wear{WearLaw::archard, 2e-14}.depth_per_pressure_and_slip({}, 0.25)), 2e-14);
  EXPECT_DOUBLE_EQ((Wear{WearLaw::energy, 2e-14}.depth_per_pressure_and_slip({}, 0.25)), 5e-15);
}

TEST(Wear, EvaluatesItsCoefficientUnderTheGivenConditions) {
  const Quantity coefficient(
      Quantity::Function{.evaluate = [](const Conditions& at) { return 1e-16 * at.temperature; },
                         .variables = {Variable::temperature}});
  EXPECT_DOUBLE_EQ(
      (Wear{WearLaw::archard, coefficient}.depth_per_pressure_and_slip({.temperature = 400}, 0.3)), 4e-14);
}

TEST(Material, DerivesItsModuli) {
  const Material material{.youngs_modulus = 150e9, .poissons_ratio = 0.25, .thermal_expansion = 1e-5};
  EXPECT_DOUBLE_EQ(material.shear_modulus(), 60e9);
  EXPECT_DOUBLE_EQ(material.lame_lambda(), 60e9);
  EXPECT_DOUBLE_EQ(material.plane_strain_modulus(), 160e9);
  EXPECT_DOUBLE_EQ(material.thermal_stress_modulus(), 3e6);
}

}  // namespace
}  // namespace tribodamage::materials
