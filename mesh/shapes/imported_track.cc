#include "mesh/shapes/imported_track.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <set>

#include <Eigen/QR>

namespace tribodamage::mesh {
namespace {

/// Of a body's size: how far a node may lie from the fitted surface.
constexpr double misfit = 1e-4;

/// x, y (zero in 2D) and the normal coordinate.
Eigen::Vector3d point_of(const ImportedBody& part, int node) {
  const auto [x, y, z] = part.mesh.nodes[node];
  return part.mesh.dimension == 3 ? Eigen::Vector3d(x, y, z) : Eigen::Vector3d(x, 0, y);
}

/// Arc, y and depth.
Eigen::Vector3d place_of(const ImportedBody& part, const Track& track, int node) {
  const Eigen::Vector3d point = point_of(part, node);
  const auto [arc, depth] = track.arc_and_depth({point[0], point[2]}, point[1]);
  return {arc, point[1], depth};
}

/// Chebyshev's polynomials of y, in which a profile is fitted.
struct ProfileTerms {
  Range across;
  int count = 1;

  [[nodiscard]] Eigen::VectorXd at(double y) const {
    const double share =
        count > 1 ? std::clamp(2 * (y - across[0]) / (across[1] - across[0]) - 1, -1.0, 1.0) : 0;
    return Eigen::VectorXd::NullaryExpr(
        count, [&](Eigen::Index k) { return std::cos(static_cast<double>(k) * std::acos(share)); });
  }
};

/// A straight surface is n = P(y), and a round one x² + n² = 2 x₀ x + 2 n₀ n + P(y). Both are linear in
/// their unknowns. `points` has a row a node. A round surface is taken to be convex.
Track fit_surface(const Eigen::MatrixX3d& points, const ProfileTerms& terms, bool is_round, double inward) {
  const Eigen::RowVector3d mean = points.colwise().mean();
  const double size = (points.rowwise() - mean).norm() / std::sqrt(static_cast<double>(points.rows()));
  const Eigen::ArrayXd x = (points.col(0).array() - mean[0]) / size;
  const Eigen::ArrayXd n = (points.col(2).array() - mean[2]) / size;
  Eigen::MatrixXd system(points.rows(), terms.count + 2);
  for (Eigen::Index row = 0; row < points.rows(); ++row) {
    system.row(row) << terms.at(points(row, 1)).transpose(), 2 * x[row], 2 * n[row];
  }
  const Eigen::VectorXd fitted =
      system.leftCols(terms.count + (is_round ? 2 : 0))
          .completeOrthogonalDecomposition()
          .solve(is_round ? Eigen::VectorXd(x.square() + n.square()) : n.matrix().eval());
  const Eigen::Vector2d centre = is_round ? Eigen::Vector2d(fitted.tail<2>()) : Eigen::Vector2d::Zero();
  // The surface's distance outward, from the axis or from the mean level.
  const auto outward = [=](double y) {
    const double profile = terms.at(y).dot(fitted.head(terms.count));
    return size * (is_round ? std::sqrt(std::max(0.0, profile + centre.squaredNorm())) : -inward * profile);
  };
  const bool holds_origin = terms.across[0] <= 0 && terms.across[1] >= 0;
  const double at_tip = outward(holds_origin ? 0 : mean[1]);
  return {.tip = {is_round ? mean[0] + size * centre[0] : 0, mean[2] + size * centre[1] - inward * at_tip},
          .inward = inward,
          .curvature = is_round ? 1 / at_tip : 0,
          .full_depth = std::numeric_limits<double>::infinity(),
          .across = terms.across,
          .drop = [=](double y) { return at_tip - outward(y); }};
}

/// The same surface, with the material outside it.
Track as_bore(Track track) {
  track.tip[1] += 2 * track.inward / track.curvature;
  track.curvature *= -1;
  track.drop = [convex = track.drop](double y) { return -convex(y); };
  return track;
}

Range depths_of(const ImportedBody& part, const Track& track) {
  Range depths = no_range;
  for (const ImportedCell& cell : part.mesh.cells) {
    for (const int node : cell.nodes) {
      widen(depths, place_of(part, track, node)[2] + track.drop_at(point_of(part, node)[1]));
    }
  }
  return depths;
}

/// Of the nodes that two materials share. Of those at one depth, only the first.
std::vector<double> joint_depths(const ImportedBody& part, const Track& track) {
  std::map<int, std::set<int>> materials;
  for (std::size_t cell = 0; cell < part.cell_materials.size(); ++cell) {
    for (const int node : part.mesh.cells[cell].nodes) {
      materials[node].insert(part.cell_materials[cell]);
    }
  }
  std::vector<double> depths;
  for (const auto& [node, around] : materials) {
    if (around.size() > 1) {
      depths.push_back(place_of(part, track, node)[2]);
    }
  }
  std::ranges::sort(depths);
  const auto repeats =
      std::ranges::unique(depths, [](double first, double next) { return next - first < 0.01 * next; });
  depths.erase(repeats.begin(), repeats.end());
  return depths;
}

}  // namespace

std::optional<Track> find_track(const ImportedBody& part, bool is_upper) {
  std::set<int> nodes;
  for (const std::vector<int>& facet : part.faces.at(is_upper ? Face::bottom : Face::top)) {
    nodes.insert(facet.begin(), facet.end());
  }
  Eigen::MatrixX3d points(nodes.size(), 3);
  for (int row = 0; const int node : nodes) {
    points.row(row++) = point_of(part, node);
  }
  const double size = (points.colwise().maxCoeff() - points.colwise().minCoeff()).norm();
  std::set<long> levels;
  for (const double y : points.col(1)) {
    levels.insert(std::lround(y / size / misfit));
  }
  const ProfileTerms terms{{points.col(1).minCoeff(), points.col(1).maxCoeff()},
                           std::min(static_cast<int>(levels.size()), 13)};

  for (const bool is_round : {false, true}) {
    Track track = fit_surface(points, terms, is_round, is_upper ? 1 : -1);
    if (!std::ranges::all_of(
            nodes, [&](int node) { return std::abs(place_of(part, track, node)[2]) <= misfit * size; })) {
      continue;
    }
    if (const auto [outside, inside] = depths_of(part, track); is_round && -outside > inside) {
      track = as_bore(track);
    }
    track.full_depth = depths_of(part, track)[1];
    track.arcs = no_range;
    for (const int node : nodes) {
      widen(track.arcs, place_of(part, track, node)[0]);
    }
    if (const double half_turn = std::numbers::pi / std::abs(track.curvature);
        track.arcs[1] - track.arcs[0] > 1.7 * half_turn) {
      track.arcs = {-half_turn, half_turn};
    }
    track.interfaces = joint_depths(part, track);
    return track.full_depth > misfit * size ? std::optional(track) : std::nullopt;
  }
  return std::nullopt;
}

bool is_layered(const ImportedBody& part) {
  const std::vector<double>& interfaces = part.track.value().interfaces;
  if (!interfaces.empty() && interfaces.front() < misfit * part.track->full_depth / 100) {
    return false;
  }
  // Each layer has one material, which is not that of the next.
  std::vector<int> materials(interfaces.size() + 1, -1);
  for (std::size_t cell = 0; cell < part.cell_materials.size(); ++cell) {
    Range depths = no_range;
    for (const int node : part.mesh.cells[cell].nodes) {
      widen(depths, place_of(part, *part.track, node)[2]);
    }
    int& material =
        materials[std::ranges::lower_bound(interfaces, (depths[0] + depths[1]) / 2) - interfaces.begin()];
    if (material >= 0 && material != part.cell_materials[cell]) {
      return false;
    }
    material = part.cell_materials[cell];
  }
  return interfaces.empty() ||
         (std::ranges::count(materials, -1) == 0 && std::ranges::adjacent_find(materials) == materials.end());
}

Layout layout_on_track(const ImportedBody& part) {
  const Track& track = part.track.value();
  const auto extent_of = [&](const std::vector<int>& nodes, int direction) {
    Range range = no_range;
    for (const int node : nodes) {
      widen(range, place_of(part, track, node)[direction]);
    }
    return range;
  };
  // Along and across, the stress changes fastest at the surface.
  std::array<std::vector<Range>, 3> extents;
  for (const std::vector<int>& facet : part.faces.at(track.inward > 0 ? Face::bottom : Face::top)) {
    extents[0].push_back(extent_of(facet, 0));
    extents[1].push_back(extent_of(facet, 1));
  }
  for (const ImportedCell& cell : part.mesh.cells) {
    extents[2].push_back(extent_of(cell.nodes, 2));
  }
  std::vector<double> levels = track.interfaces;
  levels.insert(levels.begin(), 0);
  levels.push_back(track.full_depth);
  const bool is_solid = part.mesh.dimension == 3;
  return {.arcs = line_within({track.arcs[0], track.arcs[1]}, extents[0], is_solid ? 1 : 1.5,
                              is_solid ? 60 : 400),
          .depths = line_within(levels, extents[2], is_solid ? 1 : 1.5, is_solid ? 24 : 80),
          .across = is_solid ? line_within({track.across[0], track.across[1]}, extents[1], 1, 30) : Line()};
}

}  // namespace tribodamage::mesh
