// Users' meshes that turn, pass, roll and reciprocate.

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "materials/base/failure.h"
#include "mesh/shapes/imported_track.h"
#include "tests/solver/problems.h"
#include "tests/verification/clamped_ring.h"
#include "tests/verification/half_plane.h"
#include "tests/verification/parts.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::CellType;
using mesh::Face;
using std::numbers::pi;

mesh::Shape on_track(const std::shared_ptr<mesh::ImportedBody>& part, bool is_upper, double size) {
  part->track = mesh::find_track(*part, is_upper);
  mesh::Shape shape = shape_of_part(part, mesh::Geometry::plane_strain, size);
  shape.is_upper = is_upper;
  return shape;
}

/// Of radius 10 mm, held on a bore of 4 mm, and fine where it touches the origin.
mesh::Shape meshed_roller(bool is_upper) {
  const auto part = ring_part(0.01, 0.004, {90, 20}, 6, 40);
  for (auto& [x, y, z] : part->mesh.nodes) {
    y = (is_upper ? -1 : 1) * (y - 0.01);
  }
  if (!is_upper) {
    std::swap(part->faces[Face::bottom], part->faces[Face::top]);
  }
  return on_track(part, is_upper, 0.02);
}

/// 20 mm by 10 mm, fine about the origin. Its top `coated` rows of cells have material 1.
std::shared_ptr<mesh::ImportedBody> meshed_block(CellType type, int coated = 0) {
  constexpr std::array counts{70, 22, 1};
  auto part = mapped_part(type, counts, [](const Coordinates& at) {
    return Coordinates{0.01 * std::sinh(5 * (2 * at[0] - 1)) / std::sinh(5.0),
                       -0.01 * std::expm1(6.5 * (1 - at[1])) / std::expm1(6.5)};
  });
  for (std::size_t cell = 0; cell < part->mesh.cells.size() && coated > 0; ++cell) {
    part->cell_materials.push_back(
        std::stoi(part->mesh.cells[cell].label) / counts[0] >= counts[1] - coated ? 1 : 0);
  }
  return part;
}

/// The reference for the meshed rollers. A large one is a half-plane under its rim.
TEST(ClampedRing, TendsToMcEwensStresses) {
  const Problem problem = sliding_pair(0.3);
  const HalfPlane flat(problem);
  const double a = flat.half_width();
  const ClampedRing ring(steel(), 1000 * a, 400 * a,
                         {{flat.peak_pressure(), -0.3 * flat.peak_pressure(), a}});
  for (const double x : {-1.5 * a, 0.0, 0.7 * a}) {
    const materials::Stress stress = ring.stress(x, 0.5 * a);
    for (int c = 0; c < 4; ++c) {
      EXPECT_NEAR(stress[c], flat.stress(x, 0.5 * a)[c], 0.002 * flat.peak_pressure()) << x / a << ' ' << c;
    }
  }
}

TEST(Track, IsFoundForRoundAndStraightSurfacesOnly) {
  const mesh::Track shaft = meshed_roller(false).track().value();
  EXPECT_NEAR(shaft.curvature, 100, 1e-7);
  EXPECT_NEAR(shaft.full_depth, 0.006, 1e-12);
  EXPECT_NEAR(shaft.arcs[1], pi * 0.01, 1e-10);
  EXPECT_NEAR(std::hypot(shaft.tip[0], shaft.tip[1]), 0, 1e-12);

  const auto bush = ring_part(0.01, 0.015, {24, 2}, 1);
  const mesh::Track bore = mesh::find_track(*bush, true).value();
  EXPECT_NEAR(bore.curvature, -100, 1e-7);
  EXPECT_NEAR(bore.point_at(pi * 0.005, 0, 0.002)[0], 0.012, 1e-10);

  // A raceway: a groove of radius 6 mm round a ring.
  const auto raceway = mapped_part(CellType::tetrahedron4, {9, 16, 2}, [](const Coordinates& at) {
    const double y = 0.006 * (at[1] - 0.5);
    const double radius = std::lerp(0.01, 0.026 - std::sqrt(0.006 * 0.006 - y * y), at[2]);
    return Coordinates{radius * std::sin(at[0] - 0.5), y, radius * std::cos(at[0] - 0.5)};
  });
  const mesh::Track groove = mesh::find_track(*raceway, false).value();
  EXPECT_NEAR(groove.curvature, 50, 1e-4);
  EXPECT_NEAR(groove.drop_at(0.002), std::sqrt(32e-6) - 0.006, 1e-8);

  for (auto& [x, y, z] : bush->mesh.nodes) {
    x *= 1.01;
  }
  EXPECT_FALSE(mesh::find_track(*bush, true));
}

TEST(PassingPart, ARingTakesTheDamageHeatAndWearOfTheClosedForms) {
  Problem problem = sliding_pair(0.1);
  problem.motion.period = 2 * pi * 0.01 / 0.2;
  Body& roller = problem.bodies[1];
  roller.material.wear = materials::Wear{.coefficient = 1e-19};
  roller.material.kinetics->reference_volume = 1e-9;
  roller.shape = {.kind = mesh::ShapeKind::cylinder, .radius = 0.01};
  const HalfPlane hertz(problem);
  const double a = hertz.half_width();
  const ClampedRing exact(roller.material, 0.01, 0.004,
                          {{hertz.peak_pressure(), -0.1 * hertz.peak_pressure(), a}});
  roller.shape = meshed_roller(false);
  const Outcome ring = run(problem);
  const double greatest = exact.greatest_exposure_per_turn(0.2, 293.15);
  expect_close("life", ring.life(1).mean, 1 / greatest, 0.03);
  expect_close("exposure at the hot spot's depth", exact.exposure_per_turn(ring.life(1).depth, 0.2, 293.15),
               greatest, 0.005);

  const materials::DamageChain chain(problem.damage.chain, problem.damage.initial_probabilities);
  std::vector<std::pair<double, double>> layers;  // the exposure a turn, and the volume over V₀
  for (int layer = 0; layer < 40; ++layer) {
    const double depth = (0.2 + 0.03 * (layer + 0.5)) * a;
    layers.emplace_back(exact.exposure_per_turn(depth, 0.2, 293.15),
                        0.03 * a * 2 * pi * (0.01 - depth) * problem.thickness / 1e-9);
  }
  const auto survival = [&](double cycles) {
    double logarithm = 0;
    for (const auto& [exposure, volume] : layers) {
      logarithm += volume * chain.log_survival(cycles * exposure, cycles);
    }
    return std::exp(logarithm);
  };
  const double b10 = ring.summary.bodies[1].part_life->b10;
  EXPECT_GT(survival(b10 / 1.03), 0.9);
  EXPECT_LT(survival(b10 / 0.97), 0.9);
  expect_close("wear", ring.summary.bodies[1].wear.max_depth, 1e-19 * 4e5 * 1000, 0.003);

  // All the heat leaves through the bore, so the ring as a whole is Q ln(R / r) / (2π k) warmer at its
  // surface.
  problem.heat = {.share_to_lower = 1};
  problem.probes = {{"", 1, {0, -0.02}}};
  problem.bodies[1].material.kinetics.reset();
  problem.motion = {.kind = MotionKind::sliding, .period = 2 * pi * 0.01 / 2, .speed = 2};
  expect_close("rise opposite the contact", run(problem).summary.probes[0].temperature - 293.15,
               0.1 * 4e5 * 2 * std::log(2.5) / (2 * pi * 45), 0.03);
}

TEST(PassingPart, ABlockOfTrianglesAgreesWithJaeger) {
  Problem problem = coupled_pair();
  problem.heat.share_to_lower = 1;
  for (Body& body : problem.bodies) {
    body.material.thermal_expansion = 0;
  }
  const double rise = HalfPlane(problem).peak_temperature_rise();
  problem.bodies[1].shape = on_track(meshed_block(CellType::triangle6), false, 0.02);
  expect_close("rise", run(problem).summary.bodies[1].peak_temperature_rise, rise, 0.02);
}

TEST(PassingPart, ItsLayersHaveTheirOwnKineticsAndWear) {
  Problem problem = sliding_pair(0.1);
  const auto part = meshed_block(CellType::quadrilateral9, 10);
  Body& block = problem.bodies[1];
  block.inner_materials = {steel()};
  block.inner_materials[0].wear = materials::Wear{.coefficient = 1e-18};
  const double thickness = 0.01 * std::expm1(6.5 * 10 / 22) / std::expm1(6.5);
  block.shape = {.length = 0.02, .height = 0.01};
  Problem coated = problem;
  std::swap(coated.bodies[1].material, coated.bodies[1].inner_materials[0]);
  coated.bodies[1].interfaces = {thickness};
  block.shape = on_track(part, false, 0.02);
  ASSERT_TRUE(mesh::is_layered(*part));
  const Outcome outcome = run(problem);
  expect_close("depth", outcome.life(1).depth, thickness, 1e-6);
  expect_close("life", outcome.life(1).mean, run(coated).life(1).mean, 0.06);
  expect_close("wear", outcome.summary.bodies[1].wear.max_depth, 1e-18 * 4e5 * 1000, 0.003);
  part->cell_materials.back() = 0;
  part->track = mesh::find_track(*part, false);
  EXPECT_FALSE(mesh::is_layered(*part));
}

TEST(RollingPart, AgreesWithTheBuiltInRollerAndWithCartersTractions) {
  Problem problem = sliding_pair(0.1);
  problem.motion.kind = MotionKind::rolling;
  problem.bodies[0].material.kinetics = kinetics();
  problem.bodies[1].material.kinetics.reset();

  const auto creep_and_outcome = [&] {
    problem.motion.tangential_load = 0;
    const double free = run(problem).contact().slide_roll_ratio;
    problem.motion.tangential_load = 0.6 * 0.1 * 4000;
    const Outcome outcome = run(problem);
    return std::pair(outcome.contact().slide_roll_ratio - free, outcome.summary.bodies[0]);
  };
  const HalfPlane hertz(problem);
  const double a = hertz.half_width();
  const double c = a * std::sqrt(1 - 0.6);
  const double p = hertz.peak_pressure();
  // The stick zone is where the material enters.
  const ClampedRing exact(problem.bodies[0].material, 0.01, 0.004,
                          {{p, 0.1 * p, a}, {0, -0.1 * p * c / a, c, c - a}});
  const double turns = problem.motion.period * 0.2 / (2 * pi * 0.01);
  const double creep = creep_and_outcome().first;
  problem.bodies[0].shape = meshed_roller(true);
  const auto [own_creep, ring] = creep_and_outcome();
  expect_close("creep", own_creep, creep, 0.05);
  expect_close("life", ring.life->mean, 1 / (turns * exact.greatest_exposure_per_turn(0.2, 293.15)), 0.03);
}

TEST(ReciprocatingPart, AgreesWithTheBuiltInBlock) {
  Problem problem = reciprocating_pair(0.1, 3e-4);
  Body& block = problem.bodies[1];
  block.material.kinetics = kinetics();
  block.material.wear = materials::Wear{.coefficient = 1e-17};
  block.shape = {.length = 0.02, .height = 0.01};
  problem.run.cycles = 100;
  const Outcome built_in = run(problem);
  block.shape = on_track(meshed_block(CellType::quadrilateral9), false, 0.02);
  const Outcome meshed = run(problem);
  expect_close("life", meshed.life(1).mean, built_in.life(1).mean, 0.05);
  expect_close("volume", meshed.summary.bodies[1].wear.volume, built_in.summary.bodies[1].wear.volume, 0.01);
  expect_close("depth", meshed.summary.bodies[1].wear.max_depth, built_in.summary.bodies[1].wear.max_depth,
               0.03);

  problem.motion.amplitude = 0.0101;
  EXPECT_THAT([&] { run(problem); },
              ::testing::ThrowsMessage<BadInput>(::testing::HasSubstr("past the end")));
}

/// So fast a fretting barely cools between its strokes, so the periodic solve gives nearly the mean.
TEST(ReciprocatingPart, ItsMeanTemperatureAgreesWithThePeriodicOne) {
  Problem problem = reciprocating_pair(0.1, 1e-5);
  problem.motion.period = 1e-4;
  problem.heat.enabled = true;
  problem.bodies[1].shape = {.length = 0.02, .height = 0.01};
  problem.probes = {{"", 1, {0, -3e-4}}};
  const Outcome periodic = run(problem);
  problem.bodies[1].shape = on_track(meshed_block(CellType::quadrilateral9), false, 0.02);
  const Outcome mean = run(problem);
  expect_close("rise", mean.summary.probes[0].temperature - 293.15,
               periodic.summary.probes[0].temperature - 293.15, 0.02);
  expect_close("share", mean.contact().heat_share_to_lower, periodic.contact().heat_share_to_lower, 0.01);
  EXPECT_TRUE(mean.warns("mean_temperature"));

  problem.motion.amplitude = 1e-3;
  EXPECT_THAT([&] { run(problem); },
              ::testing::ThrowsMessage<BadInput>(::testing::HasSubstr("so long a stroke")));
}

}  // namespace
}  // namespace tribodamage::solver::testing
