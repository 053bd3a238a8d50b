// Meshes that follow a receding surface, and state that stays with their material.

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Eigen/LU>
#include <gtest/gtest.h>

#include "mesh/adapt/normal_mover.h"
#include "mesh/generators/imported_mesh.h"
#include "mesh/shapes/meshing.h"
#include "solver/damage/exposure/carried_exposure.h"
#include "solver/fem/discretisation.h"
#include "tests/solver/problems.h"
#include "tests/verification/parts.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::CellType;
using mesh::Face;

template <int dim>
using Field = std::function<double(const mesh::Point<dim>&)>;

template <int dim>
Vector values_at(const std::vector<mesh::Point<dim>>& points, const Field<dim>& field) {
  return Vector::NullaryExpr(std::ssize(points), [&](Eigen::Index i) { return field(points[i]); });
}

/// A mesh with its mover, which wears at `working`.
template <int dim>
struct Worn {
  explicit Worn(mesh::Mesh<dim> given, double reach = 10, Face working = Face::top, Face far = Face::bottom)
      : mesh(std::move(given)), locator(mesh), mover(mesh, locator, working, far, reach) {}

  [[nodiscard]] mesh::Recession recession(const Field<dim>& depth) const {
    return values_at(mesh.nodes, depth)(mover.surface_nodes());
  }
  /// It expects that no cell has turned inside out.
  [[nodiscard]] mesh::Mesh<dim> moved(const mesh::Recession& lost) const {
    mesh::Mesh<dim> after = mesh;
    after.nodes = mover.receded_nodes(lost);
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      EXPECT_GT(after.edges(cell).determinant() / mesh.edges(cell).determinant(), 0.1) << cell;
    }
    return after;
  }

  mesh::Mesh<dim> mesh;
  mesh::Locator<dim> locator;
  mesh::NormalMover<dim> mover;
};

/// The unit square or cube below the origin, with its inner nodes pushed aside. It has another material below
/// `coating`, which must be on a layer of its boxes.
template <int dim>
mesh::Mesh<dim> skewed_box(CellType type, int across, int down, double coating = 1) {
  const auto part =
      mapped_part(type, {across, dim == 3 ? across : down, dim == 3 ? down : 1}, [](Coordinates at) {
        const double up = at[dim - 1];
        at[0] += 0.6 * at[0] * (1 - at[0]) * up * (1 - up);
        at[dim - 1] -= 1;
        return at;
      });
  for (const mesh::ImportedCell& cell : part->mesh.cells) {
    const auto is_deep = [&](int node) { return part->mesh.nodes[node][dim - 1] < -coating - 1e-9; };
    if (coating < 1) {
      part->cell_materials.push_back(std::ranges::any_of(cell.nodes, is_deep) ? 1 : 0);
    }
  }
  return Discretisation<dim>(mesh::mesh_of_imported<dim>(*part, mesh::CellOrder::quadratic)).mesh();
}

/// Of a lower body in a pair.
template <int dim>
struct BuiltIn {
  explicit BuiltIn(const mesh::Shape& shape, const std::vector<double>& interfaces = {}) {
    problem.contact.emplace();
    problem.bodies.push_back({.shape = shape,
                              .inner_materials = std::vector(interfaces.size(), steel()),
                              .interfaces = interfaces});
    const mesh::ContactZone zone{.half_width = 0.3, .fine_reach = 0.3, .reach = 0.4, .first_layer = 0.01};
    meshed.emplace(problem, problem.bodies[0],
                   mesh::layout_of(shape, {.zone = &zone,
                                           .features = {.interfaces = interfaces},
                                           .refinement = dim == 2 ? 1 : 0.3}));
  }

  Problem problem;
  std::optional<MeshedBody<dim>> meshed;
};

template <int dim>
double scar(const mesh::Point<dim>& point) {
  return 0.05 + 0.4 * point.x() * (1 - point.x());
}

template <int dim>
void expect_scar_followed(CellType type, double coating) {
  const Worn<dim> box(skewed_box<dim>(type, 3, 4, coating));
  const mesh::Recession lost = box.recession(scar<dim>);
  const mesh::Mesh<dim> moved = box.moved(lost);
  for (int node = 0; const mesh::Point<dim>& point : box.mesh.nodes) {
    mesh::Point<dim> expected = point;
    expected[dim - 1] -= scar<dim>(point) * std::max(0.0, 1 + point[dim - 1] / coating);
    ASSERT_LT((moved.nodes[node++] - expected).norm(), 1e-5) << point;
    ASSERT_LT((box.mover.unreceded(expected, lost) - point).norm(), 1e-5) << point;
  }
  mesh::Point<dim> point = mesh::Point<dim>::Constant(0.5);
  point[dim - 1] = -0.1;
  EXPECT_TRUE(box.mover.has_gone(point, lost));
  point[dim - 1] = -0.2;
  EXPECT_FALSE(box.mover.has_gone(point, lost));
}

TEST(MeshMover, FollowsAScarOnEveryKindOfCellAndLeavesTheInterfaceUnderACoating) {
  for (const double coating : {1.0, 0.5}) {
    expect_scar_followed<2>(CellType::triangle6, coating);
    for (const CellType type : {CellType::tetrahedron10, CellType::wedge15, CellType::hexahedron20}) {
      expect_scar_followed<3>(type, coating);
    }
  }
}

TEST(MeshMover, WidensABore) {
  const Worn<2> ring(mesh::mesh_of_imported<2>(*ring_part(1, 2, {32, 4}, 1), mesh::CellOrder::quadratic).mesh,
                     10, Face::bottom, Face::top);
  const mesh::Mesh<2> moved = ring.moved(Vector::Constant(ring.mover.surface_size(), 0.3));
  for (int node = 0; const mesh::Point<2>& point : ring.mesh.nodes) {
    ASSERT_NEAR(moved.nodes[node++].norm(), point.norm() + 0.3 * (2 - point.norm()), 1e-4);
  }
}

TEST(MeshMover, WearsTheCoatingOfABuiltInBall) {
  const BuiltIn<3> ball({.kind = mesh::ShapeKind::sphere,
                         .radius = 1,
                         .geometry = mesh::Geometry::three_dimensional,
                         .is_halved = true},
                        {0.1});
  const Worn<3> worn(ball.meshed->mesh, 0.45);
  const Field<3> depth = [](const mesh::Point<3>& point) {
    return 0.05 * std::exp(-std::pow(point.z() / 0.1, 2));
  };
  const mesh::Mesh<3> moved = worn.moved(worn.recession(depth));
  const mesh::Point<3> centre(0, 0, -1);
  for (const int node : worn.mover.surface_nodes()) {
    ASSERT_NEAR((moved.nodes[node] - centre).norm(), 1 - depth(worn.mesh.nodes[node]), 1e-3);
  }
  for (int node = 0; node < moved.node_count(); ++node) {
    if ((worn.mesh.nodes[node] - centre).norm() < 0.9 + 1e-6) {
      ASSERT_LT((moved.nodes[node] - worn.mesh.nodes[node]).norm(), 1e-4) << worn.mesh.nodes[node];
    }
  }
}

TEST(StateTransfer, AFieldStaysWithTheMaterialThroughManySmallMoves) {
  const Worn<3> box(skewed_box<3>(CellType::tetrahedron10, 1, 8));
  const Field<3> field = [](const mesh::Point<3>& point) {
    return std::sin(3 * point.z()) + 0.3 * point.y();
  };
  const mesh::Recession lost = box.recession(scar<3>);
  Vector state = values_at(box.mesh.nodes, field);
  constexpr int moves = 20;
  for (int move = 0; move < moves; ++move) {
    state = mesh::carried(box.mover, state, lost * move / moves, lost * (move + 1) / moves);
  }
  const Vector exact = values_at(box.mover.receded_nodes(lost), field);
  EXPECT_GT((values_at(box.mesh.nodes, field) - exact).lpNorm<Eigen::Infinity>(), 0.4);
  EXPECT_LT((state - exact).lpNorm<Eigen::Infinity>(), 0.01);
}

TEST(StateTransfer, TakesAFieldThatJumpsBetweenMaterialsToAnotherMesh) {
  const auto field_on = [](const mesh::Mesh<3>& mesh) {
    return Vector(Vector::NullaryExpr(mesh.node_count(), [&](Eigen::Index node) {
      const mesh::Point<3>& point = mesh.nodes[node];
      return point.x() + point.z() * point.y() + 10 * mesh.material_at(static_cast<int>(node));
    }));
  };
  const mesh::Mesh<3> old = skewed_box<3>(CellType::hexahedron20, 2, 2, 0.5);
  const mesh::Mesh<3> renewed = skewed_box<3>(CellType::tetrahedron10, 3, 4, 0.5);
  EXPECT_LT(
      (mesh::StateTransfer<3>(old, renewed)(field_on(old)) - field_on(renewed)).lpNorm<Eigen::Infinity>(),
      1e-4);
}

/// The rate at a node is exp(−d / L), with d its depth in the unworn mesh, and the surface recedes evenly by
/// w in one cycle. The material that has come to the surface has gathered the integral of that on its way up.
template <int dim>
void expect_steady_exposure(const mesh::Mesh<dim>& mesh, const mesh::MeshMover<dim>& mover, int steps,
                            double tolerance) {
  constexpr double decay = 0.1;
  constexpr double worn = 0.15;
  const Vector rate =
      values_at<dim>(mesh.nodes, [](const auto& point) { return std::exp(point[dim - 1] / decay); });
  ExposureHistory::Record record{.exposure = 1e-6 * rate, .rate = rate};
  for (int step = 1; step <= steps; ++step) {
    const Vector lost = Vector::Constant(mover.surface_size(), worn * step / steps);
    record.exposure = carried_exposure(mover, record, 1.0 / steps, rate, lost);
    record.recession = lost;
  }
  // Here the reach is 1, so that material was at the depth w (1 − t) / (1 − w t) of the mesh.
  double exact = 0;
  for (int i = 0; i < 1000; ++i) {
    const double time = (i + 0.5) / 1000;
    exact += std::exp(-worn * (1 - time) / (1 - worn * time) / decay) / 1000;
  }
  const Vector at_surface = record.exposure(mesh.nodes_on(Face::top));
  expect_close("least exposure", at_surface.minCoeff(), exact, tolerance);
  expect_close("greatest exposure", at_surface.maxCoeff(), exact, tolerance);
}

TEST(StateTransfer, MaterialGathersExposureOnItsWayUpThroughTetrahedra) {
  const Worn<3> box(skewed_box<3>(CellType::tetrahedron10, 1, 10));
  expect_steady_exposure<3>(box.mesh, box.mover, 5, 0.01);
}

TEST(MeshMover, TheFastPathForRowsIsTheGeneralOne) {
  const BuiltIn<2> block({.length = 2, .height = 1});
  const Worn<2> general(block.meshed->mesh);
  const mesh::Recession lost =
      general.recession([](const mesh::Point<2>& point) { return 0.2 * std::cos(point.x()); });
  const std::vector<mesh::Point<2>> by_rows = block.meshed->mover->receded_nodes(lost);
  const mesh::Mesh<2> moved = general.moved(lost);
  for (std::size_t node = 0; const mesh::Point<2>& point : moved.nodes) {
    ASSERT_LT((point - by_rows[node++]).norm(), 1e-9);
  }
  expect_steady_exposure<2>(general.mesh, general.mover, 15, 0.001);
  expect_steady_exposure<2>(general.mesh, *block.meshed->mover, 15, 0.001);
}

}  // namespace

}  // namespace tribodamage::solver::testing
