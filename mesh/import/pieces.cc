#include "mesh/import/pieces.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <span>

#include <Eigen/Geometry>
#include <boost/pending/disjoint_sets.hpp>

#include "mesh/import/mesh_builder.h"
#include "mesh/import/outer_facets.h"

namespace tribodamage::mesh {
namespace {

using Eigen::Vector3d;

/// A gap that counts as none: of the smaller facet, and of the mesh, whose file may have only six digits.
constexpr double gap_per_facet = 2e-3;
constexpr double gap_per_mesh = 2e-6;
/// Facets at a smaller angle, in radians, lie in one plane.
constexpr double flat_angle = 2e-3;
/// A chord of width w that turns by θ to the next lies θw/8 from its circle, and a triangle θw/3 from its
/// sphere.
constexpr double bulge_per_turn = 0.4;

Vector3d vector_of(const std::array<double, 3>& point) {
  return Vector3d(point.data());
}

/// The facets at each edge of the boundary. In 2D an edge is one node, given twice.
std::map<std::pair<int, int>, std::vector<int>> facets_by_edge(const std::vector<OuterFacet>& facets) {
  std::map<std::pair<int, int>, std::vector<int>> edges;
  for (int index = 0; const OuterFacet& facet : facets) {
    const std::size_t count = facet.corners.size();
    for (std::size_t k = 0; k < count; ++k) {
      edges[std::minmax(facet.corners[k], facet.corners[count == 2 ? k : (k + 1) % count])].push_back(index);
    }
    ++index;
  }
  std::erase_if(edges, [](const auto& edge) { return edge.second.size() != 2; });
  return edges;
}

/// How far a curved surface may lie from each facet. Facets in one plane count as one plate, so that dividing
/// them changes nothing.
std::vector<double> bulges_of(const ImportedMesh& mesh, const std::vector<OuterFacet>& facets) {
  const auto edges = facets_by_edge(facets);
  const auto turn_between = [&](const std::vector<int>& two) {
    return std::acos(
        std::clamp(vector_of(facets[two[0]].normal).dot(vector_of(facets[two[1]].normal)), -1.0, 1.0));
  };
  boost::disjoint_sets_with_storage<> plates(facets.size());
  for (const auto& [edge, two] : edges) {
    if (turn_between(two) < flat_angle) {
      plates.union_set(two[0], two[1]);
    }
  }
  std::vector<std::set<int>> rims(facets.size());
  for (const auto& [edge, two] : edges) {
    if (plates.find_set(two[0]) != plates.find_set(two[1])) {
      rims[plates.find_set(two[0])].insert({edge.first, edge.second});
      rims[plates.find_set(two[1])].insert({edge.first, edge.second});
    }
  }
  std::vector<double> bulges(facets.size(), 0);
  for (const auto& [edge, two] : edges) {
    const double turn = turn_between(two);
    if (turn < flat_angle || turn > sharp_angle) {
      continue;
    }
    const Vector3d start = vector_of(mesh.nodes[edge.first]);
    const Vector3d along = (vector_of(mesh.nodes[edge.second]) - start).normalized();
    std::array<double, 2> widths{};
    for (const int side : {0, 1}) {
      for (const int node : rims[plates.find_set(two[side])]) {
        const Vector3d arm = vector_of(mesh.nodes[node]) - start;
        widths[side] = std::max(widths[side], (arm - arm.dot(along) * along).norm());
      }
    }
    for (const int facet : two) {
      double& bulge = bulges[plates.find_set(facet)];
      bulge = std::max(bulge, bulge_per_turn * turn * std::min(widths[0], widths[1]));
    }
  }
  std::vector<double> of_facets(facets.size());
  for (int facet = 0; facet < std::ssize(facets); ++facet) {
    of_facets[facet] = bulges[plates.find_set(facet)];
  }
  return of_facets;
}

/// Whether a point lies over a facet, and within `tolerance` of it.
bool lies_on(const ImportedMesh& mesh, const OuterFacet& facet, const Vector3d& point, double tolerance) {
  const Vector3d normal = vector_of(facet.normal);
  const Vector3d centre = vector_of(facet.centre);
  const std::size_t count = facet.corners.size();
  for (std::size_t k = 0; k < count; ++k) {
    const Vector3d corner = vector_of(mesh.nodes[facet.corners[k]]);
    const Vector3d edge = vector_of(mesh.nodes[facet.corners[(k + 1) % count]]) - corner;
    const Vector3d across = count == 2 ? edge : normal.cross(edge);
    if (across.dot(point - corner) / across.dot(centre - corner) < -1e-6) {
      return false;
    }
  }
  return std::abs(normal.dot(point - centre)) <= tolerance;
}

/// Whether the centre of `facet`, or a point just inside one of its corners, lies on `other`.
bool rests_on(const ImportedMesh& mesh, const OuterFacet& facet, const OuterFacet& other, double tolerance) {
  const Vector3d centre = vector_of(facet.centre);
  return lies_on(mesh, other, centre, tolerance) || std::ranges::any_of(facet.corners, [&](int node) {
           return lies_on(mesh, other, 0.8 * vector_of(mesh.nodes[node]) + 0.2 * centre, tolerance);
         });
}

/// Finds the boxes that meet, by halving the list of them.
class BoxPairs {
 public:
  explicit BoxPairs(const std::vector<Eigen::AlignedBox3d>& boxes) : boxes_(boxes) {
    std::vector<int> all(boxes.size());
    std::iota(all.begin(), all.end(), 0);
    search_within(all);
  }

  std::vector<std::array<int, 2>> found;

 private:
  [[nodiscard]] Eigen::AlignedBox3d bounds(std::span<const int> some) const {
    Eigen::AlignedBox3d box;
    std::ranges::for_each(some, [&](int index) { box.extend(boxes_[index]); });
    return box;
  }

  [[nodiscard]] std::array<std::span<int>, 2> halves(std::span<int> some) const {
    Eigen::Index axis = 0;
    bounds(some).sizes().maxCoeff(&axis);
    std::ranges::nth_element(some, some.begin() + std::ssize(some) / 2, {},
                             [&](int index) { return boxes_[index].center()[axis]; });
    return {some.first(some.size() / 2), some.subspan(some.size() / 2)};
  }

  [[nodiscard]] std::span<int> meeting(std::span<int> some, const Eigen::AlignedBox3d& box) const {
    const auto others =
        std::ranges::partition(some, [&](int index) { return boxes_[index].intersects(box); });
    return some.first(some.size() - others.size());
  }

  // NOLINTBEGIN(misc-no-recursion): each call halves a list
  void search_within(std::span<int> some) {
    if (some.size() > 1) {
      const auto [low, high] = halves(some);
      search_within(low);
      search_within(high);
      search_between(low, high);
    }
  }

  void search_between(std::span<int> first, std::span<int> second) {
    first = meeting(first, bounds(second));
    second = meeting(second, bounds(first));
    if (first.size() > second.size()) {
      std::swap(first, second);
    }
    if (first.size() > 1) {
      for (const std::span<int> half : halves(second)) {
        search_between(first, half);
      }
    } else if (!first.empty()) {
      for (const int other : meeting(second, boxes_[first[0]])) {
        found.push_back({first[0], other});
      }
    }
  }
  // NOLINTEND(misc-no-recursion)

  const std::vector<Eigen::AlignedBox3d>& boxes_;
};

}  // namespace

Pieces::Pieces(const ImportedMesh& mesh) : mesh_(&mesh), facets_(mesh), of_cell_(mesh.cells.size()) {
  boost::disjoint_sets_with_storage<> sets(mesh.cells.size());
  for (const auto& [first, second] : facets_.neighbours()) {
    sets.union_set(first, second);
  }
  std::vector<int> numbers(mesh.cells.size(), -1);
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    int& number = numbers[sets.find_set(cell)];
    of_cell_[cell] = number = number < 0 ? count_++ : number;
  }
}

std::vector<FacingPair> Pieces::facing_pairs() const {
  if (count_ < 2) {
    return {};
  }
  const ImportedMesh& mesh = *mesh_;
  const std::vector<OuterFacet> facets = outer_facets(mesh, facets_);
  const std::vector<double> bulges = bulges_of(mesh, facets);
  const double rounding = gap_per_mesh * size_of(mesh);
  std::vector<Eigen::AlignedBox3d> boxes(facets.size());
  for (std::size_t index = 0; index < facets.size(); ++index) {
    const Vector3d margin = Vector3d::Constant(bulges[index] + gap_per_facet * facets[index].size + rounding);
    for (const int node : facets[index].corners) {
      boxes[index].extend(vector_of(mesh.nodes[node]) - margin).extend(vector_of(mesh.nodes[node]) + margin);
    }
  }
  const auto pieces_of = [&](const FacingPair& pair) {
    return std::pair<int, int>(std::minmax(of_cell_[pair.cells[0]], of_cell_[pair.cells[1]]));
  };
  std::vector<FacingPair> pairs;
  std::set<std::pair<int, int>> touching;
  const BoxPairs near(boxes);
  for (const auto& [i, j] : near.found) {
    const OuterFacet& first = facets[i];
    const OuterFacet& second = facets[j];
    if (of_cell_[first.cell] == of_cell_[second.cell] ||
        -vector_of(first.normal).dot(vector_of(second.normal)) < std::cos(sharp_angle)) {
      continue;
    }
    const double tolerance =
        bulges[i] + bulges[j] + gap_per_facet * std::min(first.size, second.size) + rounding;
    pairs.push_back({{first.cell, second.cell},
                     {first.name, second.name},
                     tolerance,
                     rests_on(mesh, first, second, tolerance) || rests_on(mesh, second, first, tolerance)});
    if (pairs.back().touches) {
      touching.insert(pieces_of(pairs.back()));
    }
  }
  std::erase_if(pairs, [&](const FacingPair& pair) { return !touching.contains(pieces_of(pair)); });
  return pairs;
}

}  // namespace tribodamage::mesh
