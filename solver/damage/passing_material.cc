#include "solver/damage/passing_material.h"

namespace tribodamage::solver {
namespace {

/// Three nodes a depth, from the surface down.
mesh::Mesh<2> make_strip(const MeshedBody<2>& meshed, double length) {
  const mesh::Shape block{.length = length, .height = meshed.body.shape.full_depth()};
  return mesh::make_mesh(block, {{-length / 2, 0, length / 2}, meshed.layout.depths});
}

std::vector<bool> deepest_row(const mesh::Mesh<2>& strip) {
  std::vector<bool> held(strip.nodes.size(), false);
  std::fill(held.end() - 3, held.end(), true);
  return held;
}

}  // namespace

PassingMaterial::PassingMaterial(const Problem& problem, const MeshedBody<2>& meshed, double length)
    : problem_(problem),
      meshed_(meshed),

      strip_(make_strip(meshed, length)),
      locator_(strip_),
      peaks_(strip_, deepest_row(strip_), [](const mesh::Point<2>& point) { return -point.y(); }) {
  std::vector<mesh::Location<2>> locations;
  for (const double arc : meshed.layout.arcs) {
    for (const double depth : meshed.layout.depths) {
      locations.push_back(
          meshed.locator.nearest(mesh::Point<2>(meshed.body.shape.point_at(arc, depth).data())));
    }
  }
  along_streamlines_ = sampling_matrix(meshed.mesh, locations);
}

double PassingMaterial::stretch(const mesh::Point<2>& point) const {
  return 1 + meshed_.body.shape.curvature() * point.y();
}

mesh::Location<2> PassingMaterial::locate(const mesh::Location<2>& in_body) const {
  const mesh::Line& depths = meshed_.layout.depths;
  const double depth =
      std::min(depth_in<2>(problem_, meshed_.body, meshed_.mesh.position(in_body)), depths.back());
  const int first = mesh::stencil_at(depths, depth).first;
  return {first / 2, {0.5, (depths[first + 2] - depth) / (depths[first + 2] - depths[first])}};
}

std::vector<mesh::Point<2>> PassingMaterial::points_at(double depth) const {
  std::vector<mesh::Point<2>> points;
  for (const double arc : meshed_.layout.arcs) {
    const auto [x, y] = meshed_.body.shape.point_at(arc, depth);
    points.emplace_back(x, y);
  }
  return points;
}

std::optional<std::vector<mesh::Point<2>>> PassingMaterial::streamline(double depth) const {
  return points_at(depth);
}

CycleExposure PassingMaterial::expose(const CycleFields& fields) const {
  const auto& [arcs, depths] = meshed_.layout;
  const auto count = std::ssize(depths);
  const DrivingFields along = fields.at(0, 1).changed([&](const Matrix& field) {
    const Matrix of_mesh = Vector(along_streamlines_ * field.transpose()).reshaped(count, std::ssize(arcs));
    Matrix at_depths(count, arcs.size());
    for (int row = 0; row < count; ++row) {
      const auto [first, weights] =
          mesh::stencil_at(depths, std::min(depths[row] / fields.thinning, depths.back()));
      at_depths.row(row) = weights.transpose() * of_mesh.middleRows<3>(first);
    }
    return at_depths;
  });
  // A cycle may hold more or fewer than one pass.
  const auto [speed, between_passes] = fields.passage;
  const double passes = fields.period / between_passes;
  ExposureSums sums(meshed_.body.material.kinetics, count);
  for (Eigen::Index i = 0; i + 2 < std::ssize(arcs); i += 2) {
    sums.add(0, count, passes * (arcs[i + 2] - arcs[i]) / speed, along.samples(i, 1));
  }
  DrivingFields at_rest{Vector::Zero(count), Vector(count)};
  for (int row = 0; row < count; ++row) {
    const auto [x, y] = meshed_.body.shape.point_at(arcs.front(), depths[row]);
    at_rest.temperature(row) = fields.bulk_temperature(placed<2>(fields.instants.front(), {x, y}));
  }
  const double rest = std::max(0.0, between_passes - (arcs.back() - arcs.front()) / speed);
  sums.add(0, count, passes * rest, at_rest.samples(0, 0));
  return sums.total().at(
      Eigen::VectorXi::NullaryExpr(3 * count, [](Eigen::Index node) { return static_cast<int>(node / 3); }));
}

}  // namespace tribodamage::solver
