#include "solver/run/fine_spots.h"

#include <numeric>

#include <Eigen/Eigenvalues>

#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

constexpr double no_bound = std::numeric_limits<double>::infinity();

/// Longest edges to a contact's half-width.
template <int dim>
constexpr double cells_a_half_width = dim == 2 ? 8 : 2.4;
/// The same at the ends of a contact in 2D, where friction puts its peaks, and where the pressure rises
/// toward an end, as under a rounded edge.
constexpr double cells_at_an_end = 40;
constexpr double cells_at_a_peaked_end = 500;
/// The same to the distance over which a hot spot's stress falls by a quarter.
template <int dim>
constexpr double cells_a_fall = dim == 2 ? 4 : 1.2;
constexpr double most_elongation = 8;

mesh::FineSpot spot_at(const Eigen::Vector3d& place, double radius, double size) {
  return {{place.x(), place.y(), place.z()}, radius, size};
}

/// From each closed point to the nearest one that bounds the contact. Without any, a quarter of its extent.
Vector distances_to_edge(const Eigen::Matrix3Xd& closed, const Eigen::Matrix3Xd& bounds) {
  const double extent = (closed.rowwise().maxCoeff() - closed.rowwise().minCoeff()).norm();
  return Vector::NullaryExpr(closed.cols(), [&](Eigen::Index point) {
    return bounds.cols() > 0 ? (bounds.colwise() - closed.col(point)).colwise().norm().minCoeff()
                             : extent / 4;
  });
}

/// Stretches the field along a contact that is one straight patch.
void find_elongation(const Eigen::Matrix3Xd& closed, const Vector& areas, double half_width,
                     mesh::SizeField& field) {
  const Eigen::Matrix3Xd apart = closed.colwise() - closed * areas / areas.sum();
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes(apart * areas.asDiagonal() * apart.transpose() /
                                                            areas.sum());
  // An ellipse's half-axis is twice its standard deviation.
  const Eigen::Vector3d half_axes = 2 * axes.eigenvalues().cwiseMax(0).cwiseSqrt();
  if (const double ratio = half_axes[2] / std::max(half_axes[1], half_width);
      ratio > 1.5 && half_axes[1] < 1.5 * half_width) {
    field.elongation = std::min(ratio, most_elongation);
    std::ranges::copy(axes.eigenvectors().col(2), field.direction.begin());
  }
}

/// The dense solve costs the cube of the closed points, of which triangles of longest edge h have 18 to h².
double least_affordable_size(const Interface& interface, double area) {
  return std::sqrt(18 * area / (interface.components() == 3 ? 600 : 1400));
}

}  // namespace

template <int dim>
ContactSizes contact_sizes(const Evolution<dim>& evolution, const std::vector<ContactEdge>& edges) {
  const Interface& interface = evolution.model().pair()->interface();
  const Vector pressures = greatest_pressures(evolution);
  std::vector<int> closed;
  std::vector<int> open;
  for (int point = 0; point < interface.size(); ++point) {
    (pressures[point] > 1e-6 * pressures.maxCoeff() ? closed : open).push_back(point);
  }
  ContactSizes sizes;
  if (closed.empty()) {
    return sizes;
  }
  const Eigen::Matrix3Xd places = interface.places(Eigen::all, closed);
  Eigen::Matrix3Xd bounds(3, open.size() + edges.size());
  bounds.leftCols(std::ssize(open)) = interface.places(Eigen::all, open);
  for (auto column = std::ssize(open); const ContactEdge& edge : edges) {
    bounds.col(column++) = edge.place;
  }
  if constexpr (dim == 3) {
    find_elongation(places, interface.areas(closed), distances_to_edge(places, bounds).maxCoeff(),
                    sizes.field);
  }
  const Eigen::Matrix3d metric = mesh::metric_of(sizes.field);
  const Eigen::Matrix3Xd stretched = metric * places;
  const Vector distances = distances_to_edge(stretched, metric * bounds);
  const double least =
      dim == 3 ? least_affordable_size(interface, interface.areas(closed).sum() / sizes.field.elongation) : 0;

  // The largest balls come first. One beside a larger one only fills a corner of the same patch.
  std::vector<int> order(closed.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](int point) { return distances[point]; });
  std::vector<std::pair<int, double>> balls;
  for (const int point : order) {
    double half_width = std::max(distances[point], distances[order.front()] / 10);
    bool is_covered = false;
    for (const auto& [centre, radius] : balls) {
      const double apart = (stretched.col(centre) - stretched.col(point)).norm();
      half_width = apart < 2.5 * radius ? std::max(half_width, radius) : half_width;
      is_covered = is_covered || apart < 1.15 * std::max(distances[centre], radius / 2);
    }
    const double size = std::max(half_width / cells_a_half_width<dim>, std::min(least, half_width));
    sizes.at_points.push_back(spot_at(places.col(point), 0, size));
    if (!is_covered) {
      balls.emplace_back(point, half_width);
      sizes.field.spots.push_back(
          spot_at(places.col(point), 1.15 * std::max(distances[point], half_width / 2), size));
    }
    if (dim == 2 && closed.size() > 1) {
      const Vector apart = (places.colwise() - places.col(point)).colwise().norm();
      if (distances[point] < 1.5 * (apart.array() > 0).select(apart, no_bound).minCoeff()) {
        const Eigen::ArrayXd own = pressures(closed);
        const double at_end = (apart.array() < half_width / 10).select(own, 0).maxCoeff();
        const double within =
            ((apart.array() - half_width / 2).abs() < half_width / 4).select(own, 0).maxCoeff();
        // Damage that is averaged sees nothing much shorter than its length, and a sharp edge is never
        // resolved.
        const double averaging = evolution.model().problem().damage.averaging_length;
        const double finest = std::max(half_width / cells_at_a_peaked_end, averaging / 2);
        const double size_there =
            std::min(half_width / cells_at_an_end,
                     at_end > 1.2 * within && (edges.empty() || averaging > 0) ? finest : no_bound);
        sizes.field.spots.push_back(
            spot_at(places.col(point), std::min(12 * size_there, half_width / 10), size_there));
        sizes.at_points.back().size = 1.5 * sizes.field.spots.back().size;
      }
    }
  }
  return sizes;
}

template <int dim>
std::optional<mesh::FineSpot> hot_spot_size(const Evolution<dim>& evolution, std::size_t body,
                                            const mesh::SizeField& metric,
                                            const std::vector<ContactEdge>& edges) {
  const Model<dim>& model = evolution.model();
  const MeshedBody<dim>& meshed = model.meshed(body);
  const BodyCycle& cycle = body_cycle(evolution.described(), body);
  const bool follows_damage = has_kinetics(meshed.body) && &model.material(body).mesh() == &meshed.mesh;
  const Vector& relevant = follows_damage ? cycle.material.peak_stress : cycle.peak_von_mises;
  const Peak<dim> peak =
      meshed.peaks.highest(follows_damage ? log_exposure(cycle.material.exposure) : relevant);
  const Vector stress = meshed.partition.nodes.whole(relevant);
  if (stress.maxCoeff() - stress.minCoeff() <=
      1e-4 * stress.maxCoeff() + 1e-10 * meshed.body.material.youngs_modulus) {
    return std::nullopt;
  }
  Eigen::Vector3d place = Eigen::Vector3d::Zero();
  place.head<dim>() = meshed.mesh.position(peak.location);
  const Eigen::Matrix<double, dim, dim> stretch = mesh::metric_of(metric).topLeftCorner<dim, dim>();
  double fall = no_bound;
  for (int node = 0; node < meshed.mesh.node_count(); ++node) {
    if (std::abs(stress[node] - stress[peak.node]) > stress[peak.node] / 4 &&
        meshed.mesh.material_at(node) == meshed.mesh.material_at(peak.node)) {
      fall = std::min(fall, (stretch * (meshed.mesh.nodes[node] - meshed.mesh.nodes[peak.node])).norm());
    }
  }
  // Finer cells at an edge only raise its peak.
  Eigen::Vector3d lowered = place;
  lowered[dim - 1] -= model.side(body) == upper ? model.pair()->interface().drop : 0;
  const double cell = meshed.mesh.edges(peak.location.cell).norm();
  const bool is_at_edge = std::ranges::any_of(
      edges, [&](const ContactEdge& edge) { return (edge.place - lowered).norm() < cell; });
  const double averaging = has_kinetics(meshed.body) ? model.problem().damage.averaging_length : 0;
  mesh::FineSpot spot = spot_at(place, 0, is_at_edge ? no_bound : fall / cells_a_fall<dim>);
  if (averaging > 0) {
    spot.size = std::max(fall, averaging) / (2 * cells_a_fall<dim>);
    spot.size = is_at_edge ? std::min(spot.size, averaging / (2 * cells_a_fall<dim>)) : spot.size;
  }
  spot.is_hot = true;
  return spot;
}

template ContactSizes contact_sizes(const Evolution<2>&, const std::vector<ContactEdge>&);
template ContactSizes contact_sizes(const Evolution<3>&, const std::vector<ContactEdge>&);
template std::optional<mesh::FineSpot> hot_spot_size(const Evolution<2>&, std::size_t, const mesh::SizeField&,
                                                     const std::vector<ContactEdge>&);
template std::optional<mesh::FineSpot> hot_spot_size(const Evolution<3>&, std::size_t, const mesh::SizeField&,
                                                     const std::vector<ContactEdge>&);

}  // namespace tribodamage::solver
