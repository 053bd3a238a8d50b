#include "solver/material_points/passing_material.h"

namespace tribodamage::solver {

template <int dim>
std::optional<std::vector<mesh::Point<dim>>> PassingMaterial<dim>::streamline(
    const mesh::Point<dim>& point) const {
  const mesh::Line& arcs = this->meshed().layout.arcs;
  // A sheet is drawn with few triangles.
  const std::size_t stride = dim == 2 ? 1 : this->track().curvature == 0 ? arcs.size() - 1 : 2;
  std::vector<mesh::Point<dim>> points;
  for (std::size_t i = 0; i < arcs.size(); i += stride) {
    points.push_back(this->in_body(point, arcs[i]));
  }
  return points;
}

template <int dim>
CycleExposure PassingMaterial<dim>::expose(const CycleFields& fields) const {
  const mesh::Line& arcs = this->meshed().layout.arcs;
  const mesh::Line& depths = this->lines().depths;
  const int count = static_cast<int>(this->section().size());
  const DrivingFields along = fields.at(0, 1).changed([&](const Matrix& field) {
    const Matrix of_mesh = this->along_track(field);
    Matrix at_depths = of_mesh;
    for (int row = 0; row < count && fields.thinning < 1; ++row) {
      const auto [first, weights] =
          mesh::stencil_at(depths, std::min(depths[row] / fields.thinning, depths.back()));
      at_depths.row(row) = weights.transpose() * of_mesh.middleRows<3>(first);
    }
    return at_depths;
  });
  const Eigen::VectorXi firsts = Eigen::VectorXi::NullaryExpr(
      count, [&](Eigen::Index row) { return this->partition().nodes.numbers()[3 * row]; });
  // A cycle may hold more or fewer than one pass.
  const auto [speed, between_passes] = fields.passage;
  const double passes = fields.period / between_passes;
  ExposureSums sums(kinetics_by_node(this->meshed().body, this->mesh(), firsts));
  for (Eigen::Index i = 0; i + 2 < std::ssize(arcs); i += 2) {
    sums.add(0, count, passes * (arcs[i + 2] - arcs[i]) / speed, along.samples(i, 1));
  }
  DrivingFields at_rest{Vector::Zero(count), Vector(count)};
  for (int row = 0; row < count; ++row) {
    at_rest.temperature(row) = fields.bulk_temperature(
        placed<dim>(fields.instants.front(), this->in_body(this->section()[row], arcs.front())));
  }
  const double rest = std::max(0.0, between_passes - (arcs.back() - arcs.front()) / speed);
  sums.add(0, count, passes * rest, at_rest.samples(0, 0));
  return sums.total().at(
      Eigen::VectorXi::NullaryExpr(3 * count, [](Eigen::Index node) { return static_cast<int>(node / 3); }));
}

template class PassingMaterial<2>;
template class PassingMaterial<3>;

}  // namespace tribodamage::solver
