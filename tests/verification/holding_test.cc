// Fits, bodies that nothing holds, and loads beside the normal one.

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "materials/base/failure.h"
#include "tests/solver/problems.h"
#include "tests/verification/half_plane.h"
#include "tests/verification/parts.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::CellType;
using mesh::Face;
using mesh::Geometry;
using std::numbers::pi;

constexpr int along_x = 0;
constexpr int about_y = 4;
constexpr int about_z = 5;
constexpr double bore = 0.01;
constexpr double youngs_modulus = 210e9;

/// A hollow shaft, body 0, in a hub of twice its radius. `overlap` is of their radii.
Problem shaft_in_hub(double overlap, bool is_held) {
  const auto shaft = ring_part(bore + overlap, bore / 2, {24, 3}, 0.5);
  const auto hub = ring_part(bore, 2 * bore, {20, 3}, 0.5);
  std::swap(hub->faces[Face::bottom], hub->faces[Face::top]);
  if (!is_held) {
    shaft->faces.erase(Face::top);
    hub->faces.erase(Face::bottom);
  }
  Problem problem = pressed_pair();
  problem.bodies[0].shape = shape_of_part(shaft, Geometry::plane_strain, bore);
  problem.bodies[0].shape.is_upper = true;
  problem.bodies[1].shape = shape_of_part(hub, Geometry::plane_strain, bore);
  problem.contact->normal_load = 0;
  problem.contact->is_pressed = false;
  return problem;
}

/// Lamé's, for free rings of one material whose radii are as 1 : 2 : 4.
double lames_pressure(double overlap, double modulus) {
  return modulus * overlap / bore / (2 * 5.0 / 3);
}

TEST(Fits, TwoFreeRingsHaveLamesPressure) {
  Problem problem = shaft_in_hub(10e-6, false);
  for (const int motion : {along_x, about_z}) {
    problem.contact->holder[motion].load = 0;
  }
  const Outcome outcome = run(problem);
  expect_close("pressure", outcome.contact().peak_pressure, lames_pressure(10e-6, youngs_modulus / 0.91),
               0.005);
  expect_close("half-length", outcome.contact().half_width, pi * bore, 0.03);
  EXPECT_THAT(outcome.summary.warnings, ::testing::IsEmpty());
}

/// A ring of rectangular section, in a body of revolution.
mesh::Shape revolved_ring(double inner, double outer, double bottom, double top, Face works, bool is_upper) {
  const auto part = mapped_part(
      CellType::quadrilateral4, {is_upper ? 5 : 6, is_upper ? 4 : 3, 1}, [=](const Coordinates& at) {
        return Coordinates{std::lerp(inner, outer, at[0]), std::lerp(bottom, top, at[1])};
      });
  if (works == Face::left || works == Face::right) {
    part->faces = {{is_upper ? Face::bottom : Face::top, part->faces.at(works)}};
  }
  mesh::Shape shape = shape_of_part(part, Geometry::axisymmetric, outer);
  shape.is_upper = is_upper;
  return shape;
}

TEST(Fits, AnAxisymmetricOneHoldsATorqueUpToItsFriction) {
  Problem problem = shaft_in_hub(0, false);
  problem.thickness = 1;
  problem.bodies[0].shape = revolved_ring(bore / 2, bore + 10e-6, 0, bore, Face::right, true);
  problem.bodies[1].shape = revolved_ring(bore, 2 * bore, 0, bore, Face::left, false);
  const double pressure = lames_pressure(10e-6, youngs_modulus);
  expect_close("pressure", run(problem).contact().peak_pressure, pressure, 0.005);

  for (Body& body : problem.bodies) {
    body.material.poissons_ratio = 0;
  }
  problem.contact->friction = 0.2;
  const double limit = 0.2 * pressure * 2 * pi * bore * bore * bore;
  problem.contact->holder[about_y] = {.load = 0.95 * limit, .key = "contact.torque_y"};
  expect_close("torque", run(problem).contact().torque, 0.95 * limit, 1e-4);
  problem.contact->holder[about_y].load = 1.05 * limit;
  EXPECT_THAT([&] { run(problem); }, ::testing::ThrowsMessage<BadInput>(::testing::HasSubstr("cannot hold")));
}

/// Its contact moves on by the angle of friction, so that the force is along the load, at R sin φ from the
/// bush's axis.
TEST(FreeBodies, AShaftClimbsItsBush) {
  Problem problem = shaft_in_hub(-200e-6, true);
  problem.contact = {.normal_load = 20e3 * problem.thickness, .friction = 0.5};
  problem.contact->holder[along_x].load = 0;
  problem.motion = {.kind = MotionKind::sliding, .period = 1, .speed = 2 * pi * bore};
  expect_close("torque", run(problem).contact().torque,
               20e3 * problem.thickness * bore * std::sin(std::atan(0.5)), 0.005);
}

TEST(FreeBodies, ARollerWithNoFaceToHoldHasHertzsPressure) {
  Problem problem = pressed_pair();
  const double exact = HalfPlane(problem).peak_pressure();
  const auto roller = mapped_part(CellType::triangle3, {12, 12, 1}, [](const Coordinates& at) {
    const double u = 2 * at[0] - 1;
    const double v = 2 * at[1] - 1;
    const double stretch = u == 0 && v == 0 ? 0 : std::max(std::abs(u), std::abs(v)) / std::hypot(u, v);
    return Coordinates{bore * u * stretch, bore * (1 + v * stretch)};
  });
  roller->faces = {{Face::bottom, roller->faces.at(Face::bottom)}};
  problem.bodies[0].shape = shape_of_part(roller, Geometry::plane_strain, 2 * bore);
  problem.bodies[0].shape.is_upper = true;
  expect_close("pressure", run(problem).contact().peak_pressure, exact, 0.01);
}

TEST(Loading, TheApproachOfALoadGivesThatLoadBack) {
  Problem problem = pressed_pair();
  const ContactSummary by_load = run(problem).contact();
  problem.contact->approach = by_load.approach;
  problem.contact->normal_load = 0;
  expect_close("load", run(problem).contact().normal_load, by_load.normal_load, 1e-3);
}

/// Mindlin's loss is the same whichever body is pushed, and Archard's volume is k / μ times it.
TEST(Loading, ACyclicForceFretsAndWearsAsAReciprocationDoes) {
  Problem problem = reciprocating_pair(0.5, 0);
  const double force = 0.35 * problem.contact->normal_load({});
  problem.motion.tangential_load = force;
  const double loss = run(problem).contact().friction_energy_per_cycle;

  problem.motion = {.period = 1};
  problem.contact->holder[along_x].load = varying({materials::Variable::cycle_time}, [=](const auto& at) {
    return force * std::sin(2 * pi * at.cycle_time);
  });
  problem.bodies[0].material.wear = {.coefficient = 1e-16};
  problem.run.cycles = 100;
  problem.heat.enabled = true;
  const Outcome fretted = run(problem);
  expect_close("loss", fretted.contact().friction_energy_per_cycle, loss, 0.02);
  expect_close("volume", fretted.summary.bodies[0].wear.volume, 100 * 1e-16 * loss / 0.5, 0.02);
  EXPECT_GT(fretted.summary.bodies[1].peak_temperature_rise, 0);
}

/// Two tubes end to end, under a uniform pressure.
Problem ring_on_ring() {
  Problem problem = pressed_pair();
  problem.thickness = 1;
  problem.bodies[0].shape = revolved_ring(bore, 2 * bore, 0, 4 * bore, Face::bottom, true);
  problem.bodies[1].shape = revolved_ring(bore, 2 * bore, -4 * bore, 0, Face::top, false);
  for (Body& body : problem.bodies) {
    body.material.poissons_ratio = 0;
  }
  problem.contact = {.normal_load = 1000, .friction = 0.3};
  problem.motion = {.kind = MotionKind::turning, .period = 0.5};
  return problem;
}

TEST(Turning, ARingHasTheTorqueOfUniformPressureAndThenOfUniformWear) {
  Problem problem = ring_on_ring();
  problem.probes = {{"rim", 1, {2 * bore, -3 * bore}}};
  const Outcome fresh = run(problem);
  const double torque = 0.3 * 1000 * bore * 14 / 9;
  expect_close("torque", fresh.contact().torque, torque, 1e-3);
  expect_close("shear stress", std::abs(fresh.summary.probes[0].stress[4]),
               torque * 2 * bore / (pi / 2 * 15 * std::pow(bore, 4)), 2e-3);

  problem.bodies[0].material.wear = {.coefficient = 1e-14};
  problem.run.cycles = 1e4;
  expect_close("depth", run(problem).summary.bodies[0].wear.max_depth,
               1e4 * 1e-14 * 2 * pi * 1000 / (2 * pi * bore), 0.005);
}

TEST(Turning, AThinRingHasTheTemperatureOfItsFrictionPower) {
  Problem problem = ring_on_ring();
  problem.bodies[0].shape = revolved_ring(bore, 1.1 * bore, 0, 4 * bore, Face::bottom, true);
  problem.bodies[1].shape = revolved_ring(bore, 1.1 * bore, -4 * bore, 0, Face::top, false);
  problem.contact->normal_load = 10;
  problem.heat.enabled = true;
  const Outcome outcome = run(problem);
  const double power = outcome.contact().torque * 2 * pi / 0.5;
  expect_close("rise", outcome.summary.bodies[1].peak_temperature_rise,
               power / 2 * 4 * bore / (steel().conductivity * pi * 0.21 * bore * bore), 0.005);
}

TEST(Turning, AnOscillationLosesItsTorqueTimesItsAngle) {
  Problem problem = ring_on_ring();
  problem.motion = {.period = 1};
  problem.contact->holder[about_y].displacement =
      varying({materials::Variable::cycle_time},
              [](const auto& at) { return 0.1 * std::sin(2 * pi * at.cycle_time); });
  expect_close("loss", run(problem).contact().friction_energy_per_cycle, 0.4 * 0.3 * 1000 * bore * 14 / 9,
               0.002);
}

}  // namespace
}  // namespace tribodamage::solver::testing
