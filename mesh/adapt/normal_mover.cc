#include "mesh/adapt/normal_mover.h"

#include <algorithm>

#include <Eigen/LU>

namespace tribodamage::mesh {
namespace {

/// A node this near to the end of its reach lies on an interface or the far face, but for rounding and the
/// error of curved cells. It stays.
constexpr double least_moving_share = 1e-3;

}  // namespace

template <int dim>
NormalMover<dim>::NormalMover(const Mesh<dim>& mesh, const Locator<dim>& locator, Face working, Face far,
                              double most_reach)
    : MeshMover<dim>(mesh),
      locator_(locator),
      working_(mesh, {working}),
      far_(mesh, {far}),
      surface_nodes_(mesh.nodes_on(working)),
      places_(material_places(mesh)),
      layer_depths_(Eigen::VectorXd::Constant(std::ssize(surface_nodes_), most_reach)) {
  if (std::ranges::any_of(places_,
                          [&](const auto& place) { return place.material != places_[0].material; })) {
    for (Eigen::Index i = 0; const int node : surface_nodes_) {
      layer_depths_[i++] = layer_depth(node, most_reach);
    }
  }
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (Foot foot = foot_of(mesh.nodes[node]); foot.ray.depth < (1 - least_moving_share) * foot.ray.reach) {
      thickness_ = std::max(thickness_, foot.ray.reach);
      moving_nodes_.emplace_back(node, std::move(foot));
    }
  }
}

template <int dim>
double NormalMover<dim>::layer_depth(int node, double most) const {
  const MaterialPlace<dim>& place = places_[node];
  // A little aside, since the normal may run along the border of two regions.
  const Point<dim> inward = -working_.nearest(place.position).normal;
  const Point<dim> start = place.position + 1e-3 * (place.inside - place.inside.dot(inward) * inward);
  const auto is_own = [&](double depth) {
    return this->mesh().material_of(locator_.nearest(start + depth * inward).cell) == place.material;
  };
  double own = 0;
  double other = 0;
  do {
    own = other;
    other = std::min(most, own + spacing_at(start + own * inward, inward));
  } while (own < most && is_own(other));
  while (other - own > 1e-6 * other && other > 1e-12 * most) {
    const double middle = (own + other) / 2;
    (is_own(middle) ? own : other) = middle;
  }
  return own;
}

template <int dim>
double NormalMover<dim>::spacing_at(const Point<dim>& point, const Point<dim>& direction) const {
  const Eigen::Matrix<double, dim, dim> edges = this->mesh().edges(locator_.nearest(point).cell);
  return 0.5 / (edges.inverse() * direction).norm();
}

template <int dim>
double NormalMover<dim>::Foot::value_of(const Eigen::VectorXd& at_surface) const {
  double sum = 0;
  for (const auto& [entry, weight] : weights) {
    sum += at_surface.size() > 0 ? weight * at_surface[entry] : 0;
  }
  return std::max(sum, 0.0);
}

template <int dim>
typename NormalMover<dim>::Foot NormalMover<dim>::foot_of(const Point<dim>& point) const {
  const SurfacePoint<dim> nearest = working_.nearest(point);
  Foot foot;
  for (int k = 0; const int node : this->mesh().boundary[nearest.facet].nodes) {
    const auto entry = std::ranges::lower_bound(surface_nodes_, node) - surface_nodes_.begin();
    foot.weights.emplace_back(static_cast<int>(entry), nearest.weights[k++]);
  }
  const Point<dim> apart = point - nearest.position;
  const bool is_below = -apart.dot(nearest.normal) > 1e-6 * nearest.size;
  foot.ray.inward = is_below ? Point<dim>(apart.normalized()) : Point<dim>(-nearest.normal);
  foot.ray.depth = apart.dot(foot.ray.inward);
  foot.ray.reach = foot.value_of(layer_depths_);
  if (!far_.facets().empty() && foot.ray.depth < foot.ray.reach) {
    const SurfacePoint<dim> far = far_.nearest(point);
    const double left = (far.position - point).norm();
    foot.ray.reach = std::min(foot.ray.reach, foot.ray.depth + (left > 1e-6 * far.size ? left : 0));
  }
  return foot;
}

template <int dim>
typename NormalMover<dim>::Ray NormalMover<dim>::ray_through(const Point<dim>& point,
                                                             const Recession& recession) const {
  const Foot foot = foot_of(point);
  Ray ray = foot.ray;
  ray.lost = foot.value_of(recession);
  ray.first_spacing = spacing_at(point - ray.depth * ray.inward, ray.inward);
  return ray;
}

template <int dim>
std::vector<Point<dim>> NormalMover<dim>::receded_nodes(const Recession& recession) const {
  std::vector<Point<dim>> nodes = this->mesh().nodes;
  for (const auto& [node, foot] : moving_nodes_) {
    const Ray& ray = foot.ray;
    nodes[node] += (receded_depth(ray.depth, foot.value_of(recession), ray.reach) - ray.depth) * ray.inward;
  }
  return nodes;
}

/// Each node has a fibre of its own, with samples about as far apart as the nodes that it passes.
template <int dim>
void NormalMover<dim>::for_each_fibre(const Recession& before, const Recession& after,
                                      const std::function<void(const Fibre&)>& visit) const {
  for (const std::pair<int, Foot>& moving : moving_nodes_) {
    const Ray& ray = moving.second.ray;
    const MaterialPlace<dim>& place = places_[moving.first];
    const double lost_before = moving.second.value_of(before);
    const double lost = moving.second.value_of(after);
    if (lost - lost_before <= 1e-12 * ray.reach) {
      continue;
    }
    const auto point_at = [&](double depth) {
      return Point<dim>(place.position + (depth - ray.depth) * ray.inward);
    };
    Line depths{ray.depth};
    std::vector<int> nodes{moving.first};
    double spacing = spacing_at(place.position, ray.inward);
    if (ray.depth > spacing / 4) {
      depths.insert(depths.begin(), std::max(0.0, ray.depth - spacing));
      nodes.insert(nodes.begin(), -1);
    }
    const double origin = unreceded_depth(receded_depth(ray.depth, lost, ray.reach), lost_before, ray.reach);
    while (depths.size() < 4 || depths[depths.size() - 2] < origin) {
      const double last = depths.back();
      spacing = depths.size() < 4 ? spacing : spacing_at(point_at(last), ray.inward);
      depths.push_back(std::min(last + spacing, (last + ray.reach) / 2));
    }
    nodes.resize(depths.size(), -1);
    std::vector<MaterialPlace<dim>> samples;
    samples.reserve(depths.size());
    for (const double depth : depths) {
      samples.push_back({point_at(depth), place.material, place.inside});
    }
    visit({depths, nodes, ray.reach, lost_before, lost, StateTransfer<dim>(this->mesh(), locator_, samples)});
  }
}

template class NormalMover<2>;
template class NormalMover<3>;

}  // namespace tribodamage::mesh
