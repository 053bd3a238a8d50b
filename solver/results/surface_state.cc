#include "solver/results/surface_state.h"

#include <algorithm>
#include <limits>

namespace tribodamage::solver {
namespace {

/// The scar is where the wear is deeper than this share of the greatest.
constexpr double scar_level = 0.01;

}  // namespace

template <int dim>
WorkingSurface<dim>::WorkingSurface(const Evolution<dim>& evolution, std::size_t body) {
  const Model<dim>& model = evolution.model();
  const MeshedBody<dim>& meshed = model.meshed(body);
  const std::size_t side = model.side(body);
  const Snapshot& now = evolution.now();
  const Instant& instant = now.solved.last();
  const mesh::Line wear_line = model.motion().wear_line(side).x;
  const Vector depth_lost = evolution.depth_lost(body);
  const auto working = working_faces(model.problem(), meshed.body);
  for (const auto& boundary : meshed.mesh.boundary) {
    if (std::ranges::find(working, boundary.side) == working.end()) {
      continue;
    }
    const auto position = [&](int node) { return meshed.mesh.nodes[boundary.nodes[node]]; };
    Face& face = faces.emplace_back(boundary.nodes, (position(2) - position(0)).norm());
    // A face beyond a line may share a node with it.
    const auto covers = [&](const mesh::Line& line) {
      return position(1).x() > line.front() && position(1).x() < line.back();
    };
    const auto mean_of = [&](const mesh::Line& line, const Vector& values) {
      double mean = 0;
      for (int node = 0; node < 3 && covers(line); ++node) {
        mean += mesh::simpson_weights[node] * mesh::stencil_at(line, position(node).x()).of(values);
      }
      return mean;
    };
    if (model.pair() != nullptr) {
      const mesh::Line& points = model.pair()->interface().x;
      face.pressure = std::max(0.0, mean_of(points, instant.contact.tractions.pressure));
      face.shear = (side == upper ? 1 : -1) * mean_of(points, instant.contact.tractions.shear);
      face.slip = std::max(0.0, mean_of(wear_line, now.solved.slip[side]));
      face.wear_depth = std::max(0.0, mean_of(wear_line, depth_lost));
      if (const auto& layer = evolution.layer(body); layer && covers(wear_line)) {
        face.layer = Vector::NullaryExpr(layer->states().rows(), [&](Eigen::Index state) {
          return std::max(0.0, mean_of(wear_line, layer->states().row(state)));
        });
      }
    } else if (const auto pressure = boundary_of(model.problem(), meshed.body, boundary.side).pressure) {
      face.pressure = (*pressure)(placed<dim>(instant.when, position(1)));
    }
  }
}

template <int dim>
WearSummary summarise_wear(const Evolution<dim>& evolution, std::size_t body) {
  const Model<dim>& model = evolution.model();
  const Vector depth = evolution.depth_lost(body);
  if (depth.size() == 0 || depth.maxCoeff() <= 0) {
    return {};
  }
  const WearLine line = model.motion().wear_line(model.side(body));
  const Extent scar = extent_above(line.x, depth, scar_level * depth.maxCoeff());
  return {.volume = model.problem().thickness * depth.dot(line.lengths),
          .max_depth = depth.maxCoeff(),
          .half_width = (scar.end - scar.begin) / 2};
}

template <int dim>
std::optional<SurfaceLayerSummary> summarise_layer(const Evolution<dim>& evolution, std::size_t body) {
  if (!evolution.layer(body)) {
    return std::nullopt;
  }
  const WorkingSurface<dim> surface(evolution, body);
  const double deepest =
      std::ranges::max(surface.faces, {}, &WorkingSurface<dim>::Face::wear_depth).wear_depth;
  SurfaceLayerSummary summary;
  double scar_area = 0;
  for (const auto& face : surface.faces) {
    const double worn_out = face.layer.size() > 1 ? face.layer[face.layer.size() - 1] : 0;
    summary.failure_probability = std::max(summary.failure_probability, worn_out);
    if (face.wear_depth >= scar_level * deepest) {
      scar_area += face.area;
      summary.worn_area_fraction += face.area * worn_out;
    }
  }
  summary.worn_area_fraction /= scar_area;
  return summary;
}

template struct WorkingSurface<2>;
template WearSummary summarise_wear(const Evolution<2>&, std::size_t);
template std::optional<SurfaceLayerSummary> summarise_layer(const Evolution<2>&, std::size_t);

}  // namespace tribodamage::solver
