#include "solver/results/surface_state.h"

#include <algorithm>
#include <limits>

namespace tribodamage::solver {
namespace {

/// The scar is where the wear is deeper than this share of the greatest.
constexpr double scar_level = 0.01;

template <int dim>
double area_of(const MeshedBody<dim>& meshed, int facet) {
  double area = 0;
  for (const auto& [point, share] : meshed.working_surface.gauss_points(facet)) {
    area += share;
  }
  return area;
}

/// The weights that give a facet's mean of values on a line along x. None if it lies beyond the line, though
/// it may share a node with it.
template <int dim>
Eigen::SparseVector<double> mean_on_line(const mesh::Mesh<dim>& mesh, int facet, const mesh::Line& line) {
  Eigen::SparseVector<double> weights(std::ssize(line));
  const auto& nodes = mesh.boundary[facet].nodes;
  const double middle = mesh.nodes[nodes[1]].x();
  for (int node = 0; node < 3 && middle > line.front() && middle < line.back(); ++node) {
    const mesh::LineStencil stencil = mesh::stencil_at(line, mesh.nodes[nodes[node]].x());
    for (int k = 0; k < 3; ++k) {
      weights.coeffRef(stencil.first + k) += mesh::simpson_weights[node] * stencil.weights[k];
    }
  }
  return weights;
}

/// The same on a line along the body's track. A facet may be far larger than the scar.
template <int dim>
Eigen::SparseVector<double> mean_on_track(const MeshedBody<dim>& meshed, int facet, const WearLine& line) {
  Eigen::SparseVector<double> weights(line.lengths.size());
  if (line.is_even && line.across.empty()) {
    weights.coeffRef(1) = 1;
    return weights;
  }
  const auto& element = meshed.mesh.boundary[facet].element();
  const auto samples = element.children(6);
  const mesh::Track track = meshed.body.shape.track().value();
  for (const auto& sample : samples) {
    const mesh::Point<dim> point =
        meshed.mesh.position(meshed.mesh.boundary[facet], sample.place(element.centre));
    const double y = dim == 3 ? point.y() : 0;
    line.add_weights(track.arc_and_depth({point[0], point[dim - 1]}, y)[0], y,
                     1 / static_cast<double>(samples.size()), weights);
  }
  weights.prune(0.0);
  return weights;
}

}  // namespace

template <int dim>
WorkingSurface<dim>::WorkingSurface(const Evolution<dim>& evolution, std::size_t body) {
  const Model<dim>& model = evolution.model();
  const MeshedBody<dim>& meshed = model.meshed(body);
  const std::size_t side = model.side(body);
  const Snapshot& now = evolution.now();
  const Instant& instant = now.solved.last();
  const WearLine wear_line = model.motion().wear_line(side);
  const Vector depth_lost = evolution.depth_lost(body);
  for (const int facet : meshed.working_surface.facets()) {
    const auto& boundary = meshed.mesh.boundary[facet];
    Face& face = faces.emplace_back(Face{boundary.nodes, area_of(meshed, facet)});
    if (model.pair() == nullptr) {
      const auto pressure = boundary_of(model.problem(), meshed.body, boundary.side).pressure;
      face.pressure = pressure ? (*pressure)(placed<dim>(instant.when, meshed.mesh.centre(boundary))) : 0;
      continue;
    }
    const Interface& interface = model.pair()->interface();
    const Eigen::SparseVector<double> of_points =
        interface.is_line() ? mean_on_line(meshed.mesh, facet, interface.x)
                            : Eigen::SparseVector<double>(interface.facet_sums[side].row(facet) / face.area);
    Eigen::SparseVector<double> of_wear = of_points;
    if (!wear_line.is_at_points) {
      of_wear = meshed.body.shape.is_plane() ? mean_on_line(meshed.mesh, facet, wear_line.x)
                                             : mean_on_track(meshed, facet, wear_line);
    }
    face.pressure = std::max(0.0, of_points.dot(instant.contact.tractions.pressure));
    face.shear = (side == upper ? 1 : -1) * of_points.dot(instant.contact.tractions.shear);
    face.slip = std::max(0.0, of_wear.dot(now.solved.slip[side]));
    face.wear_depth = std::max(0.0, of_wear.dot(depth_lost));
    if (const auto& layer = evolution.material().layer(body); layer && of_wear.sum() > 0) {
      face.layer = Vector(layer->states() * of_wear / of_wear.sum()).cwiseMax(0);
    }
  }
}

template <int dim>
WornProfile worn_profile(const Evolution<dim>& evolution, std::size_t body, bool crosses_groove) {
  const WearLine line = evolution.model().motion().wear_line(evolution.model().side(body));
  const Vector depth = evolution.depth_lost(body);
  if (const Interface& interface = evolution.model().pair()->interface(); line.is_at_points) {
    return {interface.section_x, depth(interface.section)};
  }
  const auto rows = Matrix::Map(depth.data(), std::ssize(line.x), depth.size() / std::ssize(line.x));
  if (crosses_groove && line.is_even && !line.across.empty()) {
    return {line.across, rows.row(0), true};
  }
  Eigen::Index deepest = 0;
  rows.colwise().sum().maxCoeff(&deepest);
  return {line.x, rows.col(deepest)};
}

template <int dim>
WearSummary summarise_wear(const Evolution<dim>& evolution, std::size_t body) {
  const Model<dim>& model = evolution.model();
  const Vector depth = evolution.depth_lost(body);
  if (depth.size() == 0 || depth.maxCoeff() <= 0) {
    return {};
  }
  const WearLine line = model.motion().wear_line(model.side(body));
  const WornProfile profile = worn_profile(evolution, body, false);
  const Extent scar = extent_above(profile.places, profile.depths, scar_level * depth.maxCoeff());
  return {.volume = model.problem().thickness * depth.dot(line.lengths),
          .max_depth = depth.maxCoeff(),
          .half_width = (scar.end - scar.begin) / 2};
}

template <int dim>
std::optional<SurfaceLayerSummary> summarise_layer(const Evolution<dim>& evolution, std::size_t body) {
  if (!evolution.material().layer(body)) {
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
template struct WorkingSurface<3>;
template WornProfile worn_profile(const Evolution<2>&, std::size_t, bool);
template WornProfile worn_profile(const Evolution<3>&, std::size_t, bool);
template WearSummary summarise_wear(const Evolution<2>&, std::size_t);
template WearSummary summarise_wear(const Evolution<3>&, std::size_t);
template std::optional<SurfaceLayerSummary> summarise_layer(const Evolution<2>&, std::size_t);
template std::optional<SurfaceLayerSummary> summarise_layer(const Evolution<3>&, std::size_t);

}  // namespace tribodamage::solver
