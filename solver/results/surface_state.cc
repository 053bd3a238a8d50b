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
  const auto working = working_faces(model.problem(), meshed.body);
  for (const auto& boundary : meshed.mesh.boundary) {
    if (std::ranges::find(working, boundary.side) == working.end()) {
      continue;
    }
    const auto position = [&](int node) { return meshed.mesh.nodes[boundary.nodes[node]]; };
    Face& face = faces.emplace_back(boundary.nodes, (position(2) - position(0)).norm());
    const auto mean_of = [&](const mesh::Line& line, const Vector& values) {
      double mean = 0;
      // A face beyond the line may share a node with it.
      for (int node = 0; node < 3 && position(1).x() > line.front() && position(1).x() < line.back();
           ++node) {
        mean += mesh::simpson_weights[node] * mesh::stencil_at(line, position(node).x()).of(values);
      }
      return mean;
    };
    if (model.pair() != nullptr) {
      const mesh::Line& points = model.pair()->interface().x;
      face.pressure = std::max(0.0, mean_of(points, instant.contact.tractions.pressure));
      face.shear = (side == upper ? 1 : -1) * mean_of(points, instant.contact.tractions.shear);
      face.slip = std::max(0.0, mean_of(wear_line, now.solved.slip[side]));
      face.wear_depth = std::max(0.0, mean_of(wear_line, now.wear_depth[side]));
    } else if (const auto pressure = boundary_of(model.problem(), meshed.body, boundary.side).pressure) {
      face.pressure = (*pressure)(placed<dim>(instant.when, position(1)));
    }
  }
}

template <int dim>
WearSummary summarise_wear(const Evolution<dim>& evolution, std::size_t body) {
  const Model<dim>& model = evolution.model();
  const Vector& depth = evolution.now().wear_depth[model.side(body)];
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
  const Problem& problem = evolution.model().problem();
  if (!problem.surface_layer || !problem.bodies[body].material.wear) {
    return std::nullopt;
  }
  const WorkingSurface<dim> surface(evolution, body);
  const double deepest =
      std::ranges::max(surface.faces, {}, &WorkingSurface<dim>::Face::wear_depth).wear_depth;
  double scar_area = 0;
  double worn_out_area = 0;
  for (const auto& face : surface.faces) {
    if (face.wear_depth >= scar_level * deepest) {
      scar_area += face.area;
      worn_out_area += face.area * problem.surface_layer->state_probabilities(face.wear_depth).back();
    }
  }
  return SurfaceLayerSummary{problem.surface_layer->state_probabilities(deepest).back(),
                             worn_out_area / scar_area};
}

template struct WorkingSurface<2>;
template WearSummary summarise_wear(const Evolution<2>&, std::size_t);
template std::optional<SurfaceLayerSummary> summarise_layer(const Evolution<2>&, std::size_t);

}  // namespace tribodamage::solver
