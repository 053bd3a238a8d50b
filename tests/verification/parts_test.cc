// Users' own meshes, and fields that they have computed elsewhere.

#include "tests/verification/parts.h"

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "materials/base/failure.h"
#include "mesh/import/cell_shape.h"
#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::CellType;
using mesh::Face;
using mesh::Geometry;
using std::numbers::pi;

constexpr double side = 0.01;

/// A cube on rollers, pulled along x and warmer at that end, with its inner nodes out of line.
Problem pulled_part(CellType type) {
  const bool is_solid = mesh::shape_of(type).dimension == 3;
  const auto part = mapped_part(type, {2, 2, is_solid ? 2 : 1}, [](const Coordinates& at) {
    const double hat = 1 - 2 * std::abs(at[0] - 0.5);
    return Coordinates{side * (at[0] + 0.1 * hat * (at[1] - 0.3)), side * at[1], side * at[2]};
  });
  return pulled_on_rollers(part, side, 500e6);
}

class EveryCell : public ::testing::TestWithParam<std::tuple<int, SolverKind>> {};

TEST_P(EveryCell, PassesThePatchTestForStressHeatAndVolume) {
  Problem problem = pulled_part(static_cast<CellType>(std::get<0>(GetParam())));
  problem.run.solver = std::get<1>(GetParam());
  problem.damage.initial_probabilities = {1, 0};
  problem.bodies[0].material.kinetics->reference_volume = std::pow(side, 3) / 8;
  const Outcome pulled = run(problem);
  const std::vector<double>& stress = values_of(pulled.frame.volume.point_data, "stress");
  for (std::size_t i = 0; i < stress.size(); i += 6) {
    ASSERT_NEAR(stress[i], 500e6, 1);
    ASSERT_NEAR(stress[i + 3], 0, 1);
  }
  EXPECT_LT(pulled.life(0).error_estimate, 1e-7);
  EXPECT_NEAR(pulled.summary.bodies[0].part_life.value().b50 * 8 / pulled.life(0).mean, std::log(2), 1e-6);

  problem.heat.enabled = true;
  problem.bodies[0].boundaries[0].temperature = 300;
  problem.bodies[0].boundaries[2].heat_flux = 45e3;
  EXPECT_NEAR(run(problem).summary.probes[0].temperature, 307, 1e-7);
}

INSTANTIATE_TEST_SUITE_P(Kinds, EveryCell,
                         ::testing::Combine(::testing::Range(0, static_cast<int>(CellType::wedge18) + 1),
                                            ::testing::Values(SolverKind::direct, SolverKind::iterative)));

TEST(Parts, NoStressIsSmoothedAcrossMaterials) {
  Problem problem = pulled_part(CellType::tetrahedron10);
  Body& body = problem.bodies[0];
  const auto part = std::make_shared<mesh::ImportedBody>(*body.shape.imported);
  for (std::size_t cell = 0; cell < part->mesh.cells.size(); ++cell) {
    part->cell_materials.push_back(cell < part->mesh.cells.size() / 2 ? 0 : 1);
  }
  body.shape.imported = part;
  body.boundaries[2] = {.face = Face::right, .fix = {true}};
  body.temperature = 193.15;
  body.material.poissons_ratio = 0;
  body.inner_materials = {body.material};
  body.material.thermal_expansion = 1e-5;
  body.boundaries.push_back({.face = Face::back, .fix = {false, true}});
  const std::vector<double> stress = values_of(run(problem).frame.volume.point_data, "stress");
  std::set<long> megapascals;
  for (std::size_t i = 0; i < stress.size(); i += 6) {
    megapascals.insert(std::lround(stress[i] / 1e6));
  }
  EXPECT_THAT(megapascals, ::testing::ElementsAre(0, 210));
}

TEST(Parts, AThickTubeHasLamesHoopStress) {
  Problem problem = pulled_part(CellType::triangle6);
  Body& tube = problem.bodies[0];
  tube.shape = shape_of_part(mapped_part(CellType::triangle6, {24, 2, 1},
                                         [](const Coordinates& at) {
                                           return Coordinates{side * (1 + at[0]), 0.1 * side * at[1]};
                                         }),
                             Geometry::axisymmetric, side);
  tube.boundaries = {{.face = Face::left, .pressure = 3e8}, {.face = Face::bottom, .fix = {false, true}}};
  problem.probes[0].at = {side, 0.05 * side};
  expect_close("hoop stress", run(problem).summary.probes[0].stress[2], 5e8, 0.003);
}

/// Persson's pin in a plate of the same material, with b = tan(half the arc / 2).
TEST(Parts, AShaftInABushAgreesWithPersson) {
  const auto ring = [](double inner, double outer, int along, bool is_shaft) {
    const auto part =
        is_shaft ? ring_part(outer, inner, {along, 24}, 2) : ring_part(inner, outer, {along, 24}, 2);
    if (!is_shaft) {
      std::swap(part->faces[Face::bottom], part->faces[Face::top]);
    }
    mesh::Shape shape = shape_of_part(part, Geometry::plane_strain, outer);
    shape.is_upper = is_shaft;
    return shape;
  };
  constexpr double clearance = 5e-6;
  const double b = std::tan(50 * pi / 360);
  const double load =
      210e9 / 0.91 * clearance * pi * b * b * (b * b + 1) / (2 - std::log(b * b + 1) - 2 * std::pow(b, 4));
  const double root = std::sqrt(b * b + 1);
  Problem problem = pressed_pair();
  problem.bodies[0].shape = ring(0.02 * side, side - clearance, 120, true);
  problem.bodies[1].shape = ring(side, 60 * side, 100, false);
  problem.contact->normal_load = load * problem.thickness;
  const ContactSummary contact = run(problem).contact();
  expect_close("half-width", contact.half_width, side * std::sin(50 * pi / 180), 0.03);
  expect_close(
      "peak pressure", contact.peak_pressure,
      load / (pi * side) * (2 * b / root + std::log((root + b) / (root - b)) / (2 * b * b * root * root)),
      0.03);
}

void expect_refusal(const Problem& problem, const std::string& cause) {
  EXPECT_THAT([&] { run(problem); }, ::testing::ThrowsMessage<BadInput>(::testing::HasSubstr(cause)));
}

TEST(Parts, EachFaultIsRefusedWithItsCause) {
  Problem loose = pulled_part(CellType::hexahedron8);
  loose.bodies[0].boundaries.pop_back();
  expect_refusal(loose, "free to move in y");

  Problem folded = pulled_part(CellType::triangle3);
  const auto part = std::make_shared<mesh::ImportedBody>(*folded.bodies[0].shape.imported);
  part->mesh.nodes[2] = {1.2 * side, 0.5 * side};
  folded.bodies[0].shape.imported = part;
  expect_refusal(folded, "inverted");

  Problem apart = pressed_pair();
  apart.bodies[0].shape = shape_of_part(mapped_part(CellType::quadrilateral4, {2, 2, 1},
                                                    [](const Coordinates& at) {
                                                      return Coordinates{1 + side * at[0], side * at[1]};
                                                    }),
                                        Geometry::plane_strain, side);
  apart.bodies[0].shape.is_upper = true;
  apart.bodies[1].shape = pulled_part(CellType::quadrilateral4).bodies[0].shape;
  expect_refusal(apart, "never meet");
  EXPECT_THAT([&] { check(apart); }, ::testing::ThrowsMessage<BadInput>(::testing::HasSubstr("never meet")));
}

/// The stress falls slowly within the plane z = 0.4 and fast across it, and rises from nothing in the cycle.
TEST(GivenFields, ACrackIsTheDiscAlongTheRidge) {
  Problem problem = pulled_part(CellType::hexahedron27);
  const auto part = mapped_part(CellType::hexahedron27, {8, 8, 10}, [](const Coordinates& at) {
    return Coordinates{side * at[0], side * at[1], side * at[2]};
  });
  mesh::ImportedFields fields{.stress_is_scalar = true, .instants = {{0}, {1}}};
  for (const auto& [x, y, z] : part->mesh.nodes) {
    fields.instants[0].stress.push_back(0);
    fields.instants[1].stress.push_back(
        1e9 *
        (1 - (std::pow(x / side - 0.5, 2) + std::pow(y / side - 0.5, 2)) - 8 * std::pow(z / side - 0.4, 2)));
  }
  part->fields = std::make_shared<mesh::ImportedFields>(fields);
  problem.bodies[0].shape.imported = part;
  problem.bodies[0].boundaries.clear();
  problem.run.cycles = 10;
  const Outcome outcome = run(problem);

  const double sensitivity = 50e-6 * 1e9 / (8.314462618 * 293.15);
  expect_close("life", outcome.life(0).mean,
               1e-13 * std::exp(120e3 / (8.314462618 * 293.15)) * sensitivity / std::expm1(sensitivity),
               1e-4);
  EXPECT_TRUE(std::isnan(outcome.life(0).error_estimate));
  const CrackSummary& crack = outcome.summary.bodies[0].crack;
  EXPECT_EQ(crack.mode, CrackMode::delamination);
  expect_close("diameter", crack.length, 2 * side * std::sqrt(std::log(10) / (sensitivity - 1)), 0.02);
  const std::vector<double>& points = outcome.frame.cracks.points;
  ASSERT_GT(points.size(), 100);
  for (std::size_t i = 2; i < points.size(); i += 3) {
    ASSERT_NEAR(points[i], 0.4 * side, 0.005 * side);
  }
}

}  // namespace
}  // namespace tribodamage::solver::testing
