// Imported meshes that the program refines, and the mortar contact between them.

#include <cmath>
#include <numbers>
#include <random>

#include <gtest/gtest.h>

#include "mesh/adapt/refined_body.h"
#include "mesh/import/cell_shape.h"
#include "tests/solver/problems.h"
#include "tests/verification/parts.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::CellType;
using mesh::Face;
using mesh::Geometry;

constexpr double box_side = 0.01;

Geometry geometry_for(CellType type) {
  return mesh::shape_of(type).dimension == 3 ? Geometry::three_dimensional : Geometry::plane_strain;
}

/// A box on the origin, or under it, whose inner nodes are out of line.
std::shared_ptr<mesh::ImportedBody> skewed_box(CellType type, int cells, bool is_upper, double scale = 1) {
  const bool is_solid = mesh::shape_of(type).dimension == 3;
  return mapped_part(type, {cells, is_solid ? cells : 2, is_solid ? 2 : 1}, [=](const Coordinates& at) {
    const double skew =
        (std::abs(at[0] - 0.5) < 0.49 && cells == 2 ? 0.2 : 0) * (0.5 - std::abs(at[0] - 0.5));
    Coordinates place{scale * (at[0] + skew * (at[1] - 0.3) - 0.5), scale * (at[1] - 0.5), 0};
    place[is_solid ? 2 : 1] = at[is_solid ? 2 : 1] - (is_upper ? 0 : 1);
    return Coordinates{box_side * place[0], box_side * place[1], box_side * place[2]};
  });
}

/// Without Poisson's effect, a mean pressure of 100 MPa is uniform between equal boxes.
Problem pressed_boxes(const std::array<std::shared_ptr<mesh::ImportedBody>, 2>& boxes, Geometry geometry) {
  Problem problem = pressed_pair();
  problem.thickness = geometry == Geometry::plane_strain ? box_side : 1;
  problem.contact->normal_load = 100e6 * box_side * box_side;
  for (const std::size_t side : {upper, lower}) {
    problem.bodies[side].shape = shape_of_part(boxes[side], geometry, box_side);
    problem.bodies[side].shape.is_upper = side == upper;
    problem.bodies[side].material.poissons_ratio = 0;
  }
  return problem;
}

class EveryKind : public ::testing::TestWithParam<CellType> {};

TEST_P(EveryKind, RefinedMeshesThatDoNotMatchPassTheContactPatchTest) {
  std::mt19937 engine(static_cast<unsigned int>(GetParam()));
  std::uniform_real_distribution<double> across(-box_side / 2, box_side / 2);
  const bool is_solid = geometry_for(GetParam()) == Geometry::three_dimensional;
  std::array<std::shared_ptr<mesh::ImportedBody>, 2> boxes;
  for (const std::size_t side : {upper, lower}) {
    const auto coarse = skewed_box(GetParam(), side == upper ? 2 : 3, side == upper);
    const mesh::FineSpot spot{
        {across(engine), is_solid ? across(engine) : 0, 0}, 0, box_side / (is_solid ? 4 : 30)};
    boxes[side] = std::make_shared<mesh::ImportedBody>(mesh::refined_body(*coarse, {{spot}}, 1));
    EXPECT_GT(boxes[side]->mesh.cells.size(), coarse->mesh.cells.size());
  }
  Problem problem = pressed_boxes(boxes, geometry_for(GetParam()));
  problem.mesh.adapts = false;
  const Outcome outcome = run(problem);
  // On a skewed quadrilateral the integrands are no polynomials.
  expect_close("pressure", outcome.contact().peak_pressure, 100e6, 1e-3);
  expect_close("upper stress", outcome.summary.bodies[upper].peak_von_mises, 100e6, 1e-3);
  expect_close("lower stress", outcome.summary.bodies[lower].peak_von_mises, 100e6, 1e-3);
  EXPECT_FALSE(outcome.warns("edge_contact"));
}

INSTANTIATE_TEST_SUITE_P(Refinement, EveryKind,
                         ::testing::Values(CellType::triangle3, CellType::quadrilateral4,
                                           CellType::tetrahedron4, CellType::hexahedron8, CellType::wedge6));

/// The lower box ends just past a row of the upper one's nodes, which leaves the next row a sliver.
TEST(Mortar, AnOverhangLoadsNoSliverAndIsWarnedOf) {
  for (const CellType type : {CellType::quadrilateral4, CellType::tetrahedron4}) {
    Problem problem =
        pressed_boxes({skewed_box(type, 4, true, 1.99), skewed_box(type, 3, false)}, geometry_for(type));
    problem.mesh.adapts = false;
    const Outcome outcome = run(problem);
    EXPECT_LT(outcome.contact().peak_pressure, 400e6);
    EXPECT_TRUE(outcome.warns("edge_contact"));
  }
}

TEST(Mortar, AContactThatReachesTheEndOfTheNamedSurfaceIsWarnedOf) {
  const auto below = skewed_box(CellType::quadrilateral4, 4, false);
  below->faces[Face::top].pop_back();
  const Outcome outcome =
      run(pressed_boxes({skewed_box(CellType::quadrilateral4, 3, true), below}, Geometry::plane_strain));
  EXPECT_TRUE(outcome.warns("working_surface_ends"));
}

/// A quarter of a tube from the radius `box_side` to twice that, with five straight facets to the quarter.
std::shared_ptr<mesh::ImportedBody> faceted_tube(CellType type) {
  return mapped_part(type, {2, 5, mesh::shape_of(type).dimension == 3 ? 2 : 1}, [](const Coordinates& at) {
    const double angle = std::numbers::pi / 2 * at[1] * (0.8 + 0.2 * at[1]);
    return Coordinates{box_side * (1 + at[0]) * (at[1] == 1 ? 0 : std::cos(angle)),
                       box_side * (1 + at[0]) * std::sin(angle), box_side * at[2]};
  });
}

TEST(Refinement, FacetsBecomeTheirCylinderAndItsEndsStayFlat) {
  for (const CellType type :
       {CellType::triangle3, CellType::tetrahedron4, CellType::hexahedron8, CellType::wedge6}) {
    const mesh::ImportedBody fine = mesh::refined_body(
        *faceted_tube(type), {{{{box_side, box_side / 3, 0}, box_side / 3, box_side / 12}}}, 1);
    ASSERT_GT(fine.faces.at(Face::left).size(), 12);
    for (const std::vector<int>& facet : fine.faces.at(Face::left)) {
      for (const int node : facet) {
        ASSERT_NEAR(std::hypot(fine.mesh.nodes[node][0], fine.mesh.nodes[node][1]), box_side,
                    1e-6 * box_side);
      }
    }
    for (const std::vector<int>& facet : fine.faces.at(Face::bottom)) {
      for (const int node : facet) {
        ASSERT_NEAR(fine.mesh.nodes[node][fine.mesh.dimension - 1], 0, 1e-12 * box_side);
      }
    }
  }
}

/// Lamé's hoop stress at the bore is 5/3 of the pressure, and it is the greatest principal one.
TEST(Refinement, TheLifeOfAFacetedTubeIsWithinItsEstimate) {
  Problem problem = pulled_bar(0);
  Body& tube = problem.bodies[0];
  tube.shape = shape_of_part(faceted_tube(CellType::triangle3), Geometry::plane_strain, box_side);
  tube.boundaries = {{.face = Face::left, .pressure = 3e8},
                     {.face = Face::bottom, .fix = {false, true}},
                     {.face = Face::top, .fix = {true}}};
  problem.probes.clear();
  problem.mesh.refinement = 1;
  problem.damage.stress_measure = materials::StressMeasure::max_principal;
  const HotSpotLife life = run(problem).life(0);
  const double exact =
      1e-13 * std::exp((120e3 - 50e-6 * 5e8) / (8.314462618 * 293.15)) / problem.motion.period;
  EXPECT_LT(life.error_estimate, 0.1);
  expect_close("life", life.mean, exact, life.error_estimate);
}

}  // namespace
}  // namespace tribodamage::solver::testing
