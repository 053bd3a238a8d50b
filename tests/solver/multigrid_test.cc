// The parts of the iterative solver that have answers of their own.

#include <random>

#include <Eigen/LU>
#include <gtest/gtest.h>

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

}  // namespace
}  // namespace tribodamage::solver
