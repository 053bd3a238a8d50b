// Crowned rollers, rounded pads and pins, and coatings in 3D.

#include <boost/math/quadrature/exp_sinh.hpp>
#include <gtest/gtest.h>

#include "tests/verification/solids.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::Geometry;
using std::numbers::pi;

/// Hertz's problem backward: the curvatures that give a chosen ellipse.
TEST(Roller, ACrownedOneAgreesWithHertz) {
  constexpr double a = 1e-4;
  constexpr double b = 8e-4;
  constexpr double force = 300;
  const auto radius_along = [&](double axis) {
    const double integral = boost::math::quadrature::exp_sinh<double>().integrate([&](double w) {
      return 1 / ((axis * axis / (a * a) + w) * std::sqrt((1 + w) * (b * b / (a * a) + w) * w));
    });
    return 2 * pi * a * a * a / (3 * force * pair_compliance * integral);
  };
  Problem problem = with_solid_ball(pressed_pair(), 1);
  mesh::Shape& roller = problem.bodies[0].shape;
  roller.kind = mesh::ShapeKind::cylinder;
  roller.radius = radius_along(a);
  roller.crown_radius = radius_along(b);
  roller.width = 0.012;
  problem.contact->normal_load = force;
  const double pressure = 1.5 * force / (pi * a * b);
  expect_close("estimate", preview(problem).hertz.value().peak_pressure, pressure, 1e-6);
  const ContactSummary contact = run(problem).contact();
  expect_close("half-width", contact.half_width, a, 0.03);
  expect_close("peak pressure", contact.peak_pressure, pressure, 0.02);
}

/// Ciavarella, Hills and Monno, with sin φ = flat / half-width: 4 P R / (flat² E*) = (π − 2φ) / sin²φ − 2 cot
/// φ. The pad is rigid here, so that it need not be a half-plane.
TEST(RoundedFlat, APadAgreesWithCiavarella) {
  constexpr double flat = 1e-3;
  constexpr double edge = 0.01;
  const double angle = std::asin(1 / 1.2);
  const double load = flat * flat * 210e9 / 0.91 / (4 * edge) *
                      ((pi - 2 * angle) / std::pow(std::sin(angle), 2) - 2 / std::tan(angle));
  Problem problem = pressed_pair();
  problem.bodies[0].shape = upper_block(2 * (flat + edge), 0.02);
  problem.bodies[0].shape.edge_radius = edge;
  problem.bodies[0].material.youngs_modulus *= 1e4;
  problem.contact->normal_load = load * problem.thickness;
  expect_close("beyond the flat", run(problem).contact().half_width - flat, 0.2 * flat, 0.02);
}

TEST(RoundedFlat, APinIn3DAgreesWithTheAxisymmetricOne) {
  const auto with_pin = [](Geometry geometry) {
    Problem problem = with_ball(pressed_pair(), geometry);
    mesh::Shape& pin = problem.bodies[0].shape;
    pin.kind = pin.is_solid() ? mesh::ShapeKind::pin : mesh::ShapeKind::block;
    pin.length = 0.006;
    pin.width = pin.is_solid() ? pin.length : 0;
    pin.height = 0.005;
    pin.radius = 0;
    pin.edge_radius = 0.002;
    problem.contact->normal_load = 2000;
    return run(problem);
  };
  const Outcome round = with_pin(Geometry::axisymmetric);
  const Outcome solid = with_pin(Geometry::three_dimensional);
  expect_close("beyond the flat", solid.contact().half_width - 1e-3, round.contact().half_width - 1e-3, 0.1);
  expect_close("peak pressure", solid.contact().peak_pressure, round.contact().peak_pressure, 0.04);
  expect_close("peak stress", solid.summary.bodies[1].peak_von_mises, round.summary.bodies[1].peak_von_mises,
               0.05);
}

TEST(SolidCoating, AgreesWithTheAxisymmetricOne) {
  Problem plain = pressed_pair();
  constexpr double thickness = 2e-5;
  for (Body& body : plain.bodies) {
    body.inner_materials = {body.material};
    body.material.youngs_modulus = body.shape.is_upper ? 100e9 : 500e9;
    body.interfaces = {thickness};
  }
  plain.probes = {
      {"", 1, {0, -0.9 * thickness}}, {"", 1, {0, -1.1 * thickness}}, {"", 0, {0, 0.9 * thickness}}};
  const Outcome round = run(with_ball(plain, Geometry::axisymmetric));
  for (Probe& probe : plain.probes) {
    std::swap(probe.at[1], probe.at[2]);
  }
  const Outcome solid = run(with_solid_ball(plain));
  expect_close("peak pressure", solid.contact().peak_pressure, round.contact().peak_pressure, 0.02);
  for (std::size_t i = 0; i < plain.probes.size(); ++i) {
    expect_close("radial stress", solid.summary.probes[i].stress[0], round.summary.probes[i].stress[0], 0.02);
  }
}

}  // namespace
}  // namespace tribodamage::solver::testing
