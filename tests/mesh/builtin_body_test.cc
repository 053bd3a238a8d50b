#include "mesh/generators/builtin_body.h"

#include <cmath>
#include <numbers>

#include <Eigen/LU>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "mesh/cells/locator.h"
#include "mesh/shapes/grading.h"

namespace tribodamage::mesh {
namespace {

double draw(double low, double high) {
  return std::lerp(low, high, *rc::gen::resize(100, rc::gen::inRange(0, 1001)) / 1000.0);
}

Shape draw_shape() {
  return {.kind = *rc::gen::element(ShapeKind::block, ShapeKind::cylinder),
          .length = draw(0.01, 0.4),
          .height = draw(0.001, 0.2),
          .radius = draw(0.005, 0.1),
          .is_upper = *rc::gen::arbitrary<bool>()};
}

Mesh<2> draw_mesh(const Shape& shape) {
  const double refinement = draw(0.25, 0.6);
  if (*rc::gen::arbitrary<bool>()) {
    return make_mesh(shape, layout_alone(shape, 1, refinement));
  }
  const double a = contact_limit(shape) * std::pow(10, draw(-3.5, -0.4));
  return make_mesh(
      shape, layout_in_contact(
                 shape, {.half_width = a, .fine_reach = 1.25 * a, .reach = 1.75 * a, .first_layer = a / 64},
                 refinement));
}

RC_GTEST_PROP(BuiltinBody, CellsAreNotInvertedAndFillTheShape, ()) {
  const Shape shape = draw_shape();
  const Mesh<2> mesh = draw_mesh(shape);
  double area = 0;
  double least_determinant = 1;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int node = 0; node < 9; ++node) {
      const int i = tensor_index(node, 0);
      const int j = tensor_index(node, 1);
      least_determinant =
          std::min(least_determinant, mesh.jacobian({cell, {i / 2.0, j / 2.0}}).determinant());
      area += gauss_weights[i] * gauss_weights[j] *
              mesh.jacobian({cell, {gauss_points[i], gauss_points[j]}}).determinant();
    }
  }
  const double exact = shape.kind == ShapeKind::block ? shape.length * shape.height
                                                      : std::numbers::pi * shape.radius * shape.radius / 2;
  RC_ASSERT(least_determinant > 0);
  RC_ASSERT(std::abs(area / exact - 1) < 1e-3);
}

RC_GTEST_PROP(BuiltinBody, NamedFacesLieOnTheShapeAndCloseIt, ()) {
  const Shape shape = draw_shape();
  const Mesh<2> mesh = draw_mesh(shape);
  std::vector<int> ends(mesh.nodes.size(), 0);
  for (const auto& face : mesh.boundary) {
    ++ends[face.nodes[0]];
    ++ends[face.nodes[2]];
    for (const int node : face.nodes) {
      RC_ASSERT(std::abs(shape.depth_below(face.side, {mesh.nodes[node].x(), mesh.nodes[node].y()})) < 1e-14);
    }
  }
  RC_ASSERT(std::ranges::all_of(ends, [](int count) { return count == 0 || count == 2; }));
}

RC_GTEST_PROP(Locator, FindsThePointsOfTheMeshAndNoneOutside, ()) {
  const Shape shape = draw_shape();
  const Mesh<2> mesh = draw_mesh(shape);
  const Locator<2> locator(mesh);
  for (int sample = 0; sample < 10; ++sample) {
    const Location<2> drawn{static_cast<int>(draw(0, mesh.cell_count() - 1)), {draw(0, 1), draw(0, 1)}};
    const auto found = locator.find(mesh.position(drawn));
    RC_ASSERT(found.has_value());
    RC_ASSERT((mesh.position(*found) - mesh.position(drawn)).norm() < 1e-6 * mesh.jacobian(drawn).norm());
  }
  const Point<2> outside(0, shape.is_upper ? -1e-8 : 1e-8);
  RC_ASSERT(!locator.find(outside).has_value());
  RC_ASSERT(mesh.position(locator.nearest(outside)).norm() < 1e-9);
}

}  // namespace
}  // namespace tribodamage::mesh
