#include "mesh/cells/reference_element.h"

#include <array>
#include <cmath>
#include <random>

#include <gtest/gtest.h>

namespace tribodamage::mesh {
namespace {

template <int dim>
Point<dim> random_point(std::mt19937& engine, double low, double high) {
  return Point<dim>::NullaryExpr([&] { return std::uniform_real_distribution(low, high)(engine); });
}

template <int dim>
void expect_exact_for_quadratics(CellKind kind, double volume, double fifth_moment) {
  const auto& element = ReferenceElement<dim>::of(kind);
  ASSERT_EQ(element.size(), CellNodes<dim>(kind).size());
  std::mt19937 engine(1);
  const Point<dim> slope = random_point<dim>(engine, -1, 1);
  CellVector<dim> field(element.size());
  for (int node = 0; node < element.size(); ++node) {
    field[node] = std::pow(1 + slope.dot(element.nodes[node]), 2);
    EXPECT_EQ(element.quadratic.values(element.nodes[node]), CellVector<dim>::Unit(element.size(), node));
  }
  for (int sample = 0; sample < 20; ++sample) {
    const Point<dim> at = random_point<dim>(engine, 0, 1);
    EXPECT_NEAR(element.quadratic.values(at).dot(field), std::pow(1 + slope.dot(at), 2), 1e-12);
    EXPECT_LT((element.quadratic.gradients(at).transpose() * field - 2 * (1 + slope.dot(at)) * slope).norm(),
              1e-12);
  }
  std::array<double, 2> integrals{};
  for (const auto& [point, weight] : element.gauss) {
    integrals = {integrals[0] + weight, integrals[1] + weight * std::pow(point[0], 5)};
  }
  EXPECT_NEAR(integrals[0], volume, 1e-14);
  EXPECT_NEAR(integrals[1], fifth_moment, 1e-14);

  // The nearest point of a convex cell has every vertex behind it.
  for (int sample = 0; sample < 200; ++sample) {
    const Point<dim> given = random_point<dim>(engine, -1, 2);
    const Point<dim> nearest = element.clamped(given);
    EXPECT_GT(element.linear.values(nearest).minCoeff(), -1e-14);
    for (const int vertex : element.vertices) {
      EXPECT_LT((given - nearest).dot(element.nodes[vertex] - nearest), 1e-14);
    }
  }
}

TEST(ReferenceElement, EveryKindInterpolatesQuadraticsAndIntegratesQuintics) {
  expect_exact_for_quadratics<2>(CellKind::triangle, 0.5, 1.0 / 42);
  expect_exact_for_quadratics<2>(CellKind::quadrilateral, 1, 1.0 / 6);
  expect_exact_for_quadratics<3>(CellKind::tetrahedron, 1.0 / 6, 1.0 / 336);
  expect_exact_for_quadratics<3>(CellKind::wedge, 0.5, 1.0 / 42);
  expect_exact_for_quadratics<3>(CellKind::hexahedron, 1, 1.0 / 6);
}

TEST(ReferenceElement, AFacetsChildrenFillItAndItsHatsAreLinearOnThem) {
  for (const auto& [kind, moment] :
       {std::pair(CellKind::triangle, 1.0 / 24), {CellKind::quadrilateral, 0.25}}) {
    const auto& element = ReferenceElement<2>::of(kind);
    double integral = 0;
    for (const auto& child : element.children(4)) {
      for (const auto& [point, weight] : element.gauss) {
        const Point<2> at = child.place(point);
        integral += weight / 16 * at.prod();
        const CellVector<2> hats = element.hats(at);
        Point<2> interpolated = Point<2>::Zero();
        for (int node = 0; node < element.size(); ++node) {
          interpolated += hats[node] * element.nodes[node];
        }
        EXPECT_NEAR(hats.sum(), 1, 1e-14);
        EXPECT_LT((interpolated - at).norm(), 1e-14);
      }
    }
    EXPECT_NEAR(integral, moment, 1e-14);
  }
}

}  // namespace

}  // namespace tribodamage::mesh
