// The parts of the iterative form that have answers of their own.

#include <random>

#include <Eigen/LU>
#include <gtest/gtest.h>

#include "mesh/generators/solid_body.h"
#include "solver/fem/levels.h"
#include "solver/linalg/gmres.h"
#include "solver/linalg/upwinding.h"

namespace tribodamage::solver {
namespace {

Matrix random_matrix(int rows, int columns, unsigned seed) {
  std::mt19937 engine(seed);
  std::uniform_real_distribution<double> uniform(-1, 1);
  return Matrix::NullaryExpr(rows, columns, [&] { return uniform(engine); });
}

TEST(Gmres, SolvesAsTheInverseDoes) {
  for (unsigned seed = 1; seed <= 10; ++seed) {
    const Matrix matrix = random_matrix(30, 30, seed) + 4 * Matrix::Identity(30, 30);
    const Vector right = random_matrix(30, 1, seed + 100);
    const Vector found =
        solve_by_gmres([&](const Vector& x) { return Vector(matrix * x); }, right, 1e-11, 40);
    EXPECT_LT((found - matrix.inverse() * right).norm(), 1e-9);
    EXPECT_FALSE(
        solve_by_gmres([&](const Vector& x) { return Vector(matrix * x); }, right, 1e-11, 3).allFinite());
  }
}

TEST(Upwinding, TurnsCentralDifferencesIntoUpwindOnesAndLeavesDiffusionAlone) {
  const Matrix diffusion{{1, -1, 0}, {-1, 2, -1}, {0, -1, 1}};
  const Matrix central{{-0.5, 0.5, 0}, {-0.5, 0, 0.5}, {0, -0.5, 0.5}};
  const Matrix upwind{{0, 0, 0}, {-1, 1, 0}, {0, -1, 1}};
  EXPECT_EQ(Matrix(upwinded(central.sparseView())), upwind);
  EXPECT_EQ(Matrix(upwinded(Matrix(diffusion + central).sparseView())), diffusion + central);
}

TEST(Levels, CarryALinearFieldOverHangingNodes) {
  const mesh::Shape block{
      .length = 2, .height = 1, .geometry = mesh::Geometry::three_dimensional, .width = 2};
  const mesh::Mesh<3> mesh = mesh::make_solid(
      block,
      {.finest = 1.0 / 16, .largest = 1, .at = [](double radius, double depth) { return radius + depth; }});
  ASSERT_FALSE(mesh.constraints.empty());
  const Levels levels(mesh, Partition(mesh), Constraints(mesh.constraints, mesh.node_count()));
  EXPECT_EQ(levels.fine.size(), mesh.node_count() - std::ssize(mesh.constraints));
  EXPECT_LT(4 * levels.coarse.size(), levels.fine.size());
  const Vector field = Vector::NullaryExpr(mesh.node_count(), [&](Eigen::Index node) {
    return 1 + mesh.nodes[node].dot(mesh::Point<3>(2, -3, 5));
  });
  for (const Level* level : {&levels.fine, &levels.coarse}) {
    EXPECT_LT((level->to_mesh * Vector(field(level->nodes)) - field).lpNorm<Eigen::Infinity>(), 1e-13);
  }
}

}  // namespace
}  // namespace tribodamage::solver
