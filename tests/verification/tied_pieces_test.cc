// Bodies whose meshes are several pieces, with nodes that do not match.

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "materials/base/failure.h"
#include "mesh/import/cell_shape.h"
#include "mesh/shapes/imported_track.h"
#include "tests/solver/problems.h"
#include "tests/verification/parts.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::CellType;
using mesh::Face;
using mesh::Geometry;
using std::numbers::pi;

constexpr double side = 0.01;
constexpr double pull = 500e6;

/// A box within the unit cube.
struct Piece {
  CellType type;
  std::array<int, 3> counts;
  Coordinates low{0, 0, 0};
  Coordinates high{1, 1, 1};
  int material = 0;
};

Coordinates scaled(const Coordinates& at) {
  return {side * at[0], side * at[1], side * at[2]};
}

/// The pieces in one mesh, with the sides of the unit cube as its faces.
std::shared_ptr<mesh::ImportedBody> assembled(
    const std::vector<Piece>& pieces, const std::function<Coordinates(const Coordinates&)>& map = scaled) {
  auto whole = std::make_shared<mesh::ImportedBody>();
  for (const Piece& piece : pieces) {
    const int dimension = whole->mesh.dimension = mesh::shape_of(piece.type).dimension;
    const auto part =
        mapped_part(piece.type, {piece.counts[0], piece.counts[1], dimension == 3 ? piece.counts[2] : 1},
                    [&](Coordinates at) {
                      for (int d = 0; d < dimension; ++d) {
                        at[d] = std::lerp(piece.low[d], piece.high[d], at[d]);
                      }
                      return map(at);
                    });
    const auto shifted = [first = static_cast<int>(whole->mesh.nodes.size())](std::vector<int> nodes) {
      std::ranges::for_each(nodes, [&](int& node) { node += first; });
      return nodes;
    };
    std::ranges::copy(part->mesh.nodes, std::back_inserter(whole->mesh.nodes));
    for (const mesh::ImportedCell& cell : part->mesh.cells) {
      whole->mesh.cells.push_back({cell.type, shifted(cell.nodes), cell.label});
      whole->cell_materials.push_back(piece.material);
    }
    for (const auto& [face, facets] : part->faces) {
      const int axis = face <= Face::right ? 0 : face <= Face::top ? dimension - 1 : 1;
      if (static_cast<int>(face) % 2 == 0 ? piece.low[axis] == 0 : piece.high[axis] == 1) {
        std::ranges::transform(facets, std::back_inserter(whole->faces[face]), shifted);
      }
    }
  }
  if (std::ranges::max(whole->cell_materials) == 0) {
    whole->cell_materials.clear();
  }
  return whole;
}

Problem pulled(const std::shared_ptr<mesh::ImportedBody>& part, const Quantity& tension = pull) {
  return pulled_on_rollers(part, side, tension);
}

void expect_patch_test(Problem problem) {
  const Outcome outcome = run(problem);
  const std::vector<double>& stress = values_of(outcome.frame.volume.point_data, "stress");
  double error = 0;
  for (std::size_t i = 0; i < stress.size(); i += 6) {
    error = std::max({error, std::abs(stress[i] - pull), std::abs(stress[i + 1]), std::abs(stress[i + 3])});
  }
  expect_close("uniform stress", pull + error, pull, 1e-7);
  EXPECT_LT(outcome.life(0).error_estimate, 1e-5);

  problem.heat.enabled = true;
  problem.bodies[0].boundaries[0].temperature = 300;
  problem.bodies[0].boundaries[2].heat_flux = 45e3;
  EXPECT_NEAR(run(problem).summary.probes[0].temperature, 307, 1e-6);
}

class TiedKinds : public ::testing::TestWithParam<std::tuple<std::pair<CellType, CellType>, SolverKind>> {};

TEST_P(TiedKinds, PassThePatchTestForStressAndHeat) {
  const auto [types, solver] = GetParam();
  Problem problem = pulled(assembled(
      {{types.first, {2, 3, 2}, {0, 0, 0}, {0.4, 1, 1}}, {types.second, {2, 4, 5}, {0.4, 0, 0}, {1, 1, 1}}}));
  problem.run.solver = solver;
  expect_patch_test(problem);
}

INSTANTIATE_TEST_SUITE_P(
    Kinds, TiedKinds,
    ::testing::Combine(::testing::Values(std::pair(CellType::quadrilateral4, CellType::triangle6),
                                         std::pair(CellType::triangle3, CellType::quadrilateral8),
                                         std::pair(CellType::hexahedron8, CellType::hexahedron20),
                                         std::pair(CellType::hexahedron27, CellType::tetrahedron4),
                                         std::pair(CellType::tetrahedron10, CellType::wedge6),
                                         std::pair(CellType::tetrahedron4, CellType::tetrahedron10)),
                       ::testing::Values(SolverKind::direct, SolverKind::iterative)));

TEST(TiedPieces, PassThePatchTestWhereSeveralMeet) {
  for (const CellType type : {CellType::quadrilateral4, CellType::tetrahedron4, CellType::hexahedron8}) {
    for (const int left : {3, 7}) {
      expect_patch_test(pulled(assembled({{type, {1, left, left}, {0, 0, 0}, {0.3, 1, 1}},
                                          {type, {2, 2, 4}, {0.3, 0, 0}, {0.8, 0.45, 1}},
                                          {type, {3, 3, 5}, {0.3, 0.45, 0}, {0.8, 1, 1}},
                                          {type, {1, 4, 4}, {0.8, 0, 0}, {1, 1, 1}}})));
    }
  }
}

TEST(TiedPieces, PassThePatchTestRoundTheCornerOfAnInsert) {
  for (const CellType type : {CellType::triangle3, CellType::hexahedron8}) {
    // The first three become one piece, in the form of an L.
    const auto part = assembled({{type, {2, 2, 2}, {0, 0, 0}, {0.5, 0.5, 1}},
                                 {type, {2, 2, 2}, {0, 0.5, 0}, {0.5, 1, 1}},
                                 {type, {2, 2, 2}, {0.5, 0, 0}, {1, 0.5, 1}},
                                 {type, {3, 5, 3}, {0.5, 0.5, 0}, {1, 1, 1}}});
    const int outer_nodes = part->mesh.dimension == 3 ? 3 * 27 : 3 * 9;
    std::map<Coordinates, int> firsts;
    const auto merge = [&](int& node) {
      node = node < outer_nodes ? firsts.try_emplace(part->mesh.nodes[node], node).first->second : node;
    };
    for (mesh::ImportedCell& cell : part->mesh.cells) {
      std::ranges::for_each(cell.nodes, merge);
    }
    for (auto& [face, facets] : part->faces) {
      for (std::vector<int>& corners : facets) {
        std::ranges::for_each(corners, merge);
        std::ranges::sort(corners);
      }
    }
    expect_patch_test(pulled(part));
  }
}

/// The stress is linear in y, and quadratic cells give it exactly if they are joined.
TEST(TiedPieces, CarryBending) {
  const Quantity tension =
      varying({materials::Variable::y}, [](const auto& at) { return pull * at.position[1] / side; });
  for (const auto& [type, right, tolerance] : {std::tuple(CellType::quadrilateral4, 1, 1e-7),
                                               {CellType::quadrilateral4, 5, 0.01},
                                               {CellType::triangle3, 8, 0.01}}) {
    const auto part = assembled({{type, {2, right == 1 ? 1 : 3, 1}, {0, 0, 0}, {0.4, 1, 1}},
                                 {type, {2, right, 1}, {0.4, 0, 0}, {1, 1, 1}}});
    Problem problem = pulled(part, tension);
    problem.bodies[0].material.poissons_ratio = 0;
    problem.bodies[0].boundaries[0].fix = {true, true};
    problem.bodies[0].boundaries.erase(problem.bodies[0].boundaries.begin() + 1);
    problem.probes = {{"before", 0, {0.399 * side, side}}, {"after", 0, {0.401 * side, side}}};
    for (const auto& probe : run(problem).summary.probes) {
      expect_close("bending stress", probe.stress[0], pull, tolerance);
    }
  }
}

/// A quarter of a thick tube in two shells, whose facets lie apart in places and overlap in others. The outer
/// is in two pieces, as its mirror planes would hold a single one.
TEST(TiedPieces, TwoShellsOfATubeHaveLamesHoopStress) {
  for (const auto& [type, tolerance] : {std::pair(CellType::triangle6, 0.003),
                                        {CellType::quadrilateral4, 0.015},
                                        {CellType::tetrahedron10, 0.005}}) {
    const auto part = assembled({{type, {5, 17, 2}, {0, 0, 0}, {0.5, 1, 1}},
                                 {type, {3, 3, 1}, {0.5, 0, 0}, {1, 0.3, 1}},
                                 {type, {4, 8, 1}, {0.5, 0.3, 0}, {1, 1, 1}}},
                                [](const Coordinates& at) {
                                  const double radius = side * (1 + at[0]);
                                  return Coordinates{radius * std::cos(at[1] * pi / 2),
                                                     radius * std::sin(at[1] * pi / 2), 0.2 * side * at[2]};
                                });
    const bool is_solid = part->mesh.dimension == 3;
    Problem problem = pulled(part);
    Body& tube = problem.bodies[0];
    tube.boundaries = {{.face = Face::left, .pressure = 3e8},
                       {.face = is_solid ? Face::front : Face::bottom, .fix = {false, true}},
                       {.face = is_solid ? Face::back : Face::top, .fix = {true}}};
    if (is_solid) {
      tube.boundaries.push_back({.face = Face::bottom, .fix = {false, false, true}});
    }
    problem.probes = {
        {"outer", 0, {1.6 * side * std::sqrt(0.5), 1.6 * side * std::sqrt(0.5), is_solid ? 0.1 * side : 0}}};
    const materials::Stress stress = run(problem).summary.probes[0].stress;
    expect_close("hoop stress", (stress[0] + stress[1]) / 2 - stress[3], 1e8 * (1 + 4 / 2.56), tolerance);
  }
}

/// The wide piece takes the load, and the narrow one, whose edge lies within a facet, must bear it all.
TEST(TiedPieces, AStepPassesOnTheWholeLoad) {
  for (const CellType type : {CellType::quadrilateral4, CellType::tetrahedron4}) {
    for (const auto& [narrow, wide] : {std::pair(2, 7), {2, 9}, {5, 2}}) {
      const auto part = assembled({{type, {8, narrow, narrow}, {0, 0, 0}, {0.9, 0.6, 1}},
                                   {type, {1, wide, wide}, {0.9, 0, 0}, {1, 1, 1}}},
                                  [](const Coordinates& at) {
                                    return scaled({4 * at[0], at[1], at[2]});
                                  });
      Problem problem = pulled(part);
      problem.probes[0].at = {0.5 * side, 0.3 * side, part->mesh.dimension == 3 ? 0.5 * side : 0};
      expect_close("stress", run(problem).summary.probes[0].stress[0], pull / 0.6, 0.002);
    }
  }
}

TEST(TiedPieces, PassThePatchTestAboutAnAxis) {
  Problem problem = pulled(assembled({{CellType::triangle6, {3, 2, 1}, {0, 0, 0}, {1, 0.5, 1}},
                                      {CellType::quadrilateral4, {5, 2, 1}, {0, 0.5, 0}, {1, 1, 1}}}));
  problem.bodies[0].shape.geometry = Geometry::axisymmetric;
  problem.bodies[0].boundaries = {{.face = Face::bottom, .fix = {false, true}},
                                  {.face = Face::top, .pressure = -pull}};
  const std::vector<double> stress = values_of(run(problem).frame.volume.point_data, "stress");
  for (std::size_t i = 0; i < stress.size(); i += 6) {
    ASSERT_NEAR(stress[i + 1], pull, 1e-7 * pull);
  }
}

/// Side by side and stretched alike, each has a stress in proportion to its modulus.
TEST(TiedPieces, NoStressIsAveragedAcrossMaterials) {
  const auto part = assembled({{CellType::triangle6, {3, 2, 1}, {0, 0, 0}, {1, 0.5, 1}},
                               {CellType::triangle6, {5, 2, 1}, {0, 0.5, 0}, {1, 1, 1}, 1}});
  Problem problem = pulled(part);
  Body& body = problem.bodies[0];
  body.boundaries[2] = {.face = Face::right, .fix = {true}};
  body.temperature = 193.15;
  body.material.poissons_ratio = 0;
  body.material.thermal_expansion = 0;
  body.inner_materials = {body.material};
  body.material.thermal_expansion = 1e-5;
  const double plain = run(problem).life(0).mean;
  problem.damage.averaging_length = side;
  for (const SolverKind solver : {SolverKind::direct, SolverKind::iterative}) {
    problem.run.solver = solver;
    expect_close("life", run(problem).life(0).mean, plain, 1e-4);
  }
}

TEST(TiedPieces, ABlockInFourPiecesHasHertzsPressure) {
  Problem problem = pressed_pair();
  const double hertz = std::sqrt(4e5 * 210e9 / (2 * 0.91) / (pi * 0.01));
  constexpr CellType type = CellType::triangle6;
  const auto part = assembled({{type, {33, 9, 1}, {0, 0.6, 0}, {0.55, 1, 1}},
                               {type, {20, 7, 1}, {0.55, 0.6, 0}, {1, 1, 1}},
                               {type, {17, 8, 1}, {0, 0, 0}, {0.4, 0.6, 1}},
                               {type, {22, 7, 1}, {0.4, 0, 0}, {1, 0.6, 1}}},
                              [](const Coordinates& at) {
                                return Coordinates{0.01 * std::sinh(5 * (2 * at[0] - 1)) / std::sinh(5.0),
                                                   -0.01 * std::expm1(5 * (1 - at[1])) / std::expm1(5.0)};
                              });
  problem.bodies[1].shape = shape_of_part(part, Geometry::plane_strain, 0.02);
  expect_close("peak pressure", run(problem).contact().peak_pressure, hertz, 0.01);
}

TEST(TiedPieces, ACoatingOfItsOwnCellsIsALayer) {
  const auto part = assembled({{CellType::quadrilateral4, {4, 3, 1}, {0, 0, 0}, {1, 0.9, 1}},
                               {CellType::triangle3, {7, 1, 1}, {0, 0.9, 0}, {1, 1, 1}, 1}});
  part->track = mesh::find_track(*part, false);
  EXPECT_THAT(part->track.value().interfaces,
              ::testing::ElementsAre(::testing::DoubleNear(0.1 * side, 1e-12)));
  EXPECT_TRUE(mesh::is_layered(*part));
}

TEST(TiedPieces, ThatDoNotTouchAreRefused) {
  const Problem problem =
      pulled(assembled({{CellType::quadrilateral4, {2, 3, 1}, {0, 0, 0}, {0.4, 1, 1}},
                        {CellType::quadrilateral4, {2, 4, 1}, {0.402, 0, 0}, {1, 1, 1}}}));
  EXPECT_THAT([&] { run(problem); },
              ::testing::ThrowsMessage<BadInput>(::testing::HasSubstr("separate pieces")));
}

}  // namespace
}  // namespace tribodamage::solver::testing
