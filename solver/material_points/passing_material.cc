#include "solver/material_points/passing_material.h"

#include "mesh/adapt/row_mover.h"

namespace tribodamage::solver {

template <int dim>
PassingMaterial<dim>::PassingMaterial(const Problem& problem, const MeshedBody<dim>& meshed, double length)
    : TrackMaterial<dim>(problem, meshed,
                         {{-length / 2, 0, length / 2}, meshed.layout.across, meshed.layout.depths}) {
  if constexpr (dim == 2) {
    if (meshed.mover->moves()) {
      strip_mover_ = std::make_unique<mesh::StripMover>(this->mesh(), meshed.layout.depths);
    }
  }
}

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
Eigen::VectorXi PassingMaterial<dim>::points_of_nodes() const {
  return Eigen::VectorXi::NullaryExpr(this->partition().nodes.size(),
                                      [](Eigen::Index place) { return static_cast<int>(place / 3); });
}

template <int dim>
void PassingMaterial<dim>::trace(const CycleFields& fields, ExposureSums& sums) const {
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
  const auto [speed, between_passes] = fields.passage;
  for (Eigen::Index i = 0; i + 2 < std::ssize(arcs); i += 2) {
    ExposureSums::Samples samples = along.samples(i, 1);
    for (int at = 0; at < 3; ++at) {
      samples.turns[at] = turn_along<dim>(this->track(), arcs[i + at]);
    }
    sums.add(0, count, (arcs[i + 2] - arcs[i]) / speed, samples);
  }

  DrivingFields at_rest{Vector(count), Vector(count), 0,
                        std::vector<Matrix>(along.tensor.size(), Vector(count))};
  for (int row = 0; row < count; ++row) {
    const Rest rest =
        fields.rest(placed<dim>(fields.instants.front(), this->in_body(this->section()[row], arcs.front())));
    at_rest.stress(row) = materials::equivalent_stress(fields.measure, rest.stress);
    at_rest.temperature(row) = rest.temperature;
    for (std::size_t component = 0; component < at_rest.tensor.size(); ++component) {
      at_rest.tensor[component](row) = rest.stress[component];
    }
  }
  sums.add(0, count, std::max(0.0, between_passes - (arcs.back() - arcs.front()) / speed),
           at_rest.samples(0, 0));
}

template class PassingMaterial<2>;
template class PassingMaterial<3>;

}  // namespace tribodamage::solver
