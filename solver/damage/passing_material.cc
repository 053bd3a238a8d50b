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

PassingMaterial::PassingMaterial(const Problem& problem, const MeshedBody<2>& meshed, double speed,
                                 double period)
    : problem_(problem),
      meshed_(meshed),
      speed_(speed),
      period_(period),
      strip_(make_strip(meshed, speed * period)),
      locator_(strip_),
      peaks_(strip_, deepest_row(strip_), [](const mesh::Point<2>& point) { return -point.y(); }) {
  std::vector<mesh::Location<2>> locations;
  for (const double depth : meshed.layout.depths) {
    for (const mesh::Point<2>& point : points_at(depth)) {
      locations.push_back(meshed.locator.nearest(point));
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
  const DrivingFields driving = fields.at(0, 1);
  const Vector stress = along_streamlines_ * driving.stress.transpose();
  const Vector temperature = along_streamlines_ * driving.temperature.transpose();
  const mesh::Line& arcs = meshed_.layout.arcs;
  const Quantity bulk = bulk_temperature(problem_, meshed_.body);
  const double passes = problem_.motion.period / period_;
  const double rest = std::max(0.0, period_ - (arcs.back() - arcs.front()) / speed_);

  std::vector<ExposureSum> sums;
  Eigen::Index start = 0;
  for (const double depth : meshed_.layout.depths) {
    ExposureSum sum(meshed_.body.material.kinetics);
    const auto sample = [&](Eigen::Index i) {
      return ExposureSum::Sample{stress[start + i], temperature[start + i]};
    };
    for (Eigen::Index i = 0; i + 2 < std::ssize(arcs); i += 2) {
      sum.add(passes * (arcs[i + 2] - arcs[i]) / speed_, {sample(i), sample(i + 1), sample(i + 2)});
    }
    const auto [x, y] = meshed_.body.shape.point_at(arcs.front(), depth);
    sum.add(passes * rest, ExposureSum::Sample{0, bulk(placed<2>(fields.instants.front(), {x, y}))});
    sums.insert(sums.end(), 3, sum);
    start += std::ssize(arcs);
  }
  return CycleExposure(sums);
}

}  // namespace tribodamage::solver
