#include "mesh/shapes/imported_track.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <set>

#include <Eigen/Geometry>
#include <Eigen/QR>

#include "mesh/import/outer_facets.h"
#include "mesh/import/pieces.h"
#include "mesh/shapes/track_profile.h"

namespace tribodamage::mesh {
namespace {

/// Of a body's size: how far a node may lie from the fitted surface.
constexpr double misfit = 1e-4;

/// Of the steepest slope across a track that is part of its profile: 80°.
constexpr double steepest_sine = 0.985;
/// Of a body's depth: how far its profile may drop. Depths shrink with it, and must not vanish.
constexpr double deepest_drop = 0.999;

/// x, y (zero in 2D) and the normal coordinate.
Eigen::Vector3d in_track_axes(const ImportedBody& part, const std::array<double, 3>& point) {
  const auto [x, y, z] = point;
  return part.mesh.dimension == 3 ? Eigen::Vector3d(x, y, z) : Eigen::Vector3d(x, 0, y);
}

Eigen::Vector3d point_of(const ImportedBody& part, int node) {
  return in_track_axes(part, part.mesh.nodes[node]);
}

/// Arc, y and depth.
Eigen::Vector3d place_of(const ImportedBody& part, const Track& track, int node) {
  const Eigen::Vector3d point = point_of(part, node);
  const auto [arc, depth] = track.arc_and_depth({point[0], point[2]}, point[1]);
  return {arc, point[1], depth};
}

/// The working surface, apart from its walls, which are too steep for a height against y.
struct Tread {
  struct Node {
    Eigen::Vector3d point;
    int side = 0;  ///< as a ProfilePoint's
  };
  struct Facet {
    Eigen::Vector3d centre;
    Eigen::Vector3d normal;
    std::vector<int> nodes;
  };
  std::vector<Node> nodes;
  std::vector<Facet> facets;
  std::vector<int> order;  ///< of the nodes, across the track
};

Tread tread_of(const ImportedBody& part, const std::vector<OuterFacet>& facets,
               const std::function<bool(const OuterFacet&)>& is_wall, bool with_middles, double tolerance) {
  std::set<int> on_walls;
  for (const OuterFacet& facet : facets) {
    if (is_wall(facet)) {
      on_walls.insert(facet.corners.begin(), facet.corners.end());
      on_walls.insert(facet.middles.begin(), facet.middles.end());
    }
  }
  Tread tread;
  std::map<std::pair<int, int>, int> numbers;  // by node and side
  for (const OuterFacet& facet : facets) {
    if (is_wall(facet)) {
      continue;
    }
    Tread::Facet& added = tread.facets.emplace_back(
        Tread::Facet{in_track_axes(part, facet.centre), in_track_axes(part, facet.normal)});
    std::vector<int> nodes = with_middles ? facet.middles : std::vector<int>();
    nodes.insert(nodes.end(), facet.corners.begin(), facet.corners.end());
    for (const int node : nodes) {
      const Eigen::Vector3d point = point_of(part, node);
      const int side = !on_walls.contains(node) ? 0 : added.centre[1] > point[1] ? 1 : -1;
      const auto [found, is_new] = numbers.try_emplace({node, side}, tread.nodes.size());
      if (is_new) {
        tread.nodes.push_back({point, side});
      }
      added.nodes.push_back(found->second);
    }
  }
  tread.order.resize(tread.nodes.size());
  std::iota(tread.order.begin(), tread.order.end(), 0);
  std::ranges::stable_sort(tread.order, {}, [&](int node) {
    return tread.nodes[node].point[1] + tread.nodes[node].side * tolerance;
  });
  return tread;
}

/// A round surface is x² + n² = 2 x₀ x + 2 n₀ n + P(y). These are 2x, 2n and x² + n² on narrow bands of y,
/// less the parabola that P is taken to be on each.
std::vector<Eigen::MatrixX3d> band_equations(const Tread& tread, const Eigen::Vector3d& origin, double size) {
  constexpr std::ptrdiff_t least_nodes = 8;
  const auto y_of = [&](int node) { return tread.nodes[node].point[1] / size; };
  std::vector<Eigen::MatrixX3d> bands;
  for (auto first = tread.order.begin(); first != tread.order.end();) {
    auto end = std::next(first);
    while (end != tread.order.end() && tread.nodes[*end].side == tread.nodes[*first].side &&
           (end - first < least_nodes || y_of(*end) - y_of(*std::prev(end)) < misfit / 100)) {
      ++end;
    }
    const double width = std::max(y_of(*std::prev(end)) - y_of(*first), misfit);
    Eigen::MatrixXd powers(end - first, 3);
    Eigen::MatrixXd terms(end - first, 3);
    for (int row = 0; row < terms.rows(); ++row) {
      const Eigen::Vector3d point = (tread.nodes[first[row]].point - origin) / size;
      const double across = (y_of(first[row]) - y_of(*first)) / width;
      powers.row(row) << 1, across, across * across;
      terms.row(row) << 2 * point[0], 2 * point[2], point[0] * point[0] + point[2] * point[2];
    }
    Eigen::ColPivHouseholderQR<Eigen::MatrixXd> parabola(powers);
    terms.applyOnTheLeft(parabola.householderQ().transpose());
    bands.emplace_back(terms.bottomRows(terms.rows() - parabola.setThreshold(1e-6).rank()));
    first = end;
  }
  return bands;
}

/// Its x and normal coordinate. Bands with a large residual, as across an edge, lose their weight.
Eigen::Vector2d axis_of(const Tread& tread, double size) {
  constexpr int reweightings = 30;
  constexpr double least_residual = 1e-7;
  Eigen::Vector3d mean = Eigen::Vector3d::Zero();
  for (const Tread::Node& node : tread.nodes) {
    mean += node.point / static_cast<double>(tread.nodes.size());
  }
  const std::vector<Eigen::MatrixX3d> bands = band_equations(tread, mean, size);
  Eigen::Vector2d centre = Eigen::Vector2d::Zero();
  for (int pass = 0; pass <= reweightings; ++pass) {
    Eigen::Matrix3d gram = Eigen::Matrix3d::Zero();
    for (const Eigen::MatrixX3d& band : bands) {
      const double residual = pass == 0 ? 1 : (band.leftCols<2>() * centre - band.col(2)).norm();
      gram += band.transpose().lazyProduct(band) / std::max(residual, least_residual);
    }
    centre = gram.topLeftCorner<2, 2>().inverse() * gram.topRightCorner<2, 1>();
  }
  return Eigen::Vector2d(mean[0], mean[2]) + size * centre;
}

std::optional<TrackProfile> profile_of(const Tread& tread,
                                       const std::function<double(const Eigen::Vector3d&)>& height_of,
                                       double tolerance) {
  std::vector<ProfilePoint> points;
  points.reserve(tread.nodes.size());
  for (const auto& [point, side] : tread.nodes) {
    points.push_back({.y = point[1], .height = height_of(point), .side = side});
  }
  for (const Tread::Facet& facet : tread.facets) {
    Range across = no_range;
    std::ranges::for_each(facet.nodes, [&](int node) { widen(across, points[node].y); });
    for (const int from : facet.nodes) {
      for (const int to : facet.nodes) {
        // A chord that runs nearly along the track says little of the slope across it.
        if (const double step = points[to].y - points[from].y; step > (across[1] - across[0]) / 4) {
          const double slope = (points[to].height - points[from].height) / step;
          std::ranges::for_each(facet.nodes, [&](int node) { widen(points[node].slopes, slope); });
        }
      }
    }
  }
  std::vector<ProfilePoint> ordered;
  ordered.reserve(points.size());
  for (const int node : tread.order) {
    ordered.push_back(points[node]);
    ordered.back().slopes = points[node].slopes == no_range ? Range{} : points[node].slopes;
  }
  return TrackProfile::through(ordered, tolerance);
}

/// With its tip, its curvature and its profile. Nothing if the tread is not of that form.
std::optional<Track> track_of(const Tread& tread, bool is_round, double inward, double size) {
  const Eigen::Vector2d axis = is_round ? axis_of(tread, size) : Eigen::Vector2d::Zero();
  const auto arm = [&](const Eigen::Vector3d& point) {
    return Eigen::Vector3d(point[0] - axis[0], 0, point[2] - axis[1]);
  };
  double facing_out = 0;
  for (const Tread::Facet& facet : tread.facets) {
    facing_out += facet.normal.dot(arm(facet.centre));
  }
  // In a bore the radius counts as negative, so that a height is always outward.
  const double sign = facing_out > 0 ? 1 : -1;
  const auto profile = profile_of(
      tread,
      [&](const Eigen::Vector3d& point) { return is_round ? sign * arm(point).norm() : -inward * point[2]; },
      misfit * size);
  if (!profile) {
    return std::nullopt;
  }
  Range across = no_range;
  double mean = 0;
  for (const Tread::Node& node : tread.nodes) {
    widen(across, node.point[1]);
    mean += node.point[1] / static_cast<double>(tread.nodes.size());
  }
  const double at_tip = profile->at(across[0] <= 0 && across[1] >= 0 ? 0 : mean);
  return Track{.tip = {axis[0], axis[1] - inward * at_tip},
               .inward = inward,
               .curvature = is_round ? 1 / at_tip : 0,
               .full_depth = std::numeric_limits<double>::infinity(),
               .across = across,
               .drop = [at_tip, table = std::make_shared<TrackProfile>(*profile)](double y) {
                 return at_tip - table->at(y);
               }};
}

/// Tries a straight track, and then a round one. The nodes on the cells' edges count if they fit too.
std::optional<Track> fit_surface(const ImportedBody& part, const std::vector<OuterFacet>& facets,
                                 double inward, double size) {
  for (const bool is_round : {false, true}) {
    const auto is_wall = [&](const OuterFacet& facet) {
      const Eigen::Vector3d normal = in_track_axes(part, facet.normal);
      // The flank of a rail may be undercut.
      const bool overhangs = !is_round && part.mesh.dimension == 3 && inward * normal[2] > 0 &&
                             std::abs(normal[0]) < std::abs(normal[1]) / 2;
      return std::abs(normal[1]) > steepest_sine || overhangs;
    };
    for (const bool with_middles : {true, false}) {
      const Tread tread = tread_of(part, facets, is_wall, with_middles, misfit * size);
      if (auto track = track_of(tread, is_round, inward, size)) {
        return track;
      }
    }
  }
  return std::nullopt;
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

/// Of the nodes where two materials meet. Of those at one depth, only the first.
std::vector<double> joint_depths(const ImportedBody& part, const Pieces& pieces, const Track& track) {
  std::map<int, std::set<int>> materials;
  for (std::size_t cell = 0; cell < part.cell_materials.size(); ++cell) {
    for (const int node : part.mesh.cells[cell].nodes) {
      materials[node].insert(part.cell_materials[cell]);
    }
  }
  for (const FacingPair& pair : materials.empty() ? std::vector<FacingPair>() : pieces.facing_pairs()) {
    for (const int node : pair.touches ? pair.facets[0] : FacetNodes()) {
      materials[node].insert(part.cell_materials[pair.cells[1]]);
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
  const std::vector<FacetNodes>& listed = part.faces.at(is_upper ? Face::bottom : Face::top);
  const std::set working(listed.begin(), listed.end());
  const Pieces pieces(part.mesh);
  std::vector<OuterFacet> facets = outer_facets(part.mesh, pieces.facets());
  std::erase_if(facets, [&](const OuterFacet& facet) { return !working.contains(facet.name); });
  std::set<int> nodes;
  Eigen::AlignedBox3d box;
  for (const OuterFacet& facet : facets) {
    nodes.insert(facet.corners.begin(), facet.corners.end());
    std::ranges::for_each(facet.corners, [&](int node) { box.extend(point_of(part, node)); });
  }
  const double size = box.diagonal().norm();
  std::optional<Track> found = fit_surface(part, facets, is_upper ? 1 : -1, size);
  if (!found) {
    return std::nullopt;
  }
  Track& track = *found;
  track.full_depth = depths_of(part, track)[1];
  track.drop = [drop = track.drop, most = deepest_drop * track.full_depth](double y) {
    return std::min(drop(y), most);
  };
  track.arcs = no_range;
  for (const int node : nodes) {
    widen(track.arcs, place_of(part, track, node)[0]);
  }
  if (const double half_turn = std::numbers::pi / std::abs(track.curvature);
      track.arcs[1] - track.arcs[0] > 1.7 * half_turn) {
    track.arcs = {-half_turn, half_turn};
  }
  track.interfaces = joint_depths(part, pieces, track);
  return track.full_depth > misfit * size ? found : std::nullopt;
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
