#include "postproc/report/section.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tribodamage::postproc {
namespace {

using Edge = std::array<std::size_t, 2>;

struct Vertex {
  Plot::Point at{};
  double value = 0;
};

/// Where edges between nodes pass through the plane. A node in the plane counts as below it, so that just one
/// of the two cells at a face is cut.
std::vector<Vertex> crossings(const StoredGrid& grid, const std::vector<Edge>& edges, const Plane& plane,
                              std::span<const double> nodal) {
  std::vector<Vertex> found;
  for (const auto& [a, b] : edges) {
    const Place from = grid.place(a);
    const Place to = grid.place(b);
    if ((from[plane.normal] > plane.level) != (to[plane.normal] > plane.level)) {
      const double share = (plane.level - from[plane.normal]) / (to[plane.normal] - from[plane.normal]);
      const Plot::Point p = plane.project(from);
      const Plot::Point q = plane.project(to);
      found.push_back({{std::lerp(p[0], q[0], share), std::lerp(p[1], q[1], share)},
                       nodal.empty() ? 0 : std::lerp(nodal[a], nodal[b], share)});
    }
  }
  return found;
}

Plot::Cell polygon_of(const std::vector<Vertex>& vertices) {
  Plot::Cell polygon{};
  for (const Vertex& vertex : vertices) {
    polygon.outline.push_back(vertex.at);
    polygon.at[0] += vertex.at[0] / vertices.size();
    polygon.at[1] += vertex.at[1] / vertices.size();
    polygon.value += vertex.value / vertices.size();
  }
  return polygon;
}

/// Of the brick whose first node is `first`, and whose edges span `stride` nodes.
std::vector<Edge> brick_edges(std::span<const std::size_t> nodes, std::size_t first, std::size_t stride) {
  constexpr std::array<std::size_t, 3> steps{1, 3, 9};
  std::vector<Edge> edges;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (std::size_t k = 0; k < 4; ++k) {
      const std::size_t start =
          first + (stride * (((k % 2) * steps[(axis + 1) % 3]) + ((k / 2) * steps[(axis + 2) % 3])));
      edges.push_back({nodes[start], nodes[start + (stride * steps[axis])]});
    }
  }
  return edges;
}

std::vector<Plot::Cell> cut_brick(const StoredGrid& volume, std::span<const std::size_t> nodes,
                                  const Plane& plane, std::span<const double> nodal, bool splits) {
  constexpr std::array<std::size_t, 8> firsts{0, 1, 3, 4, 9, 10, 12, 13};
  std::vector<Plot::Cell> pieces;
  for (const std::size_t first : std::span(firsts).first(splits ? 8 : 1)) {
    const std::vector<Vertex> vertices =
        crossings(volume, brick_edges(nodes, first, splits ? 1 : 2), plane, nodal);
    if (vertices.size() >= 3) {
      Plot::Cell& piece = pieces.emplace_back(polygon_of(vertices));
      std::ranges::sort(piece.outline, {}, [&](const Plot::Point& corner) {
        return std::atan2(corner[1] - piece.at[1], corner[0] - piece.at[0]);
      });
    }
  }
  return pieces;
}

/// Whether `middle` is plainly off the line between the others.
bool bulges(const Plot::Point& from, const Plot::Point& middle, const Plot::Point& to) {
  const Plot::Point chord{to[0] - from[0], to[1] - from[1]};
  const double cross = (chord[0] * (middle[1] - from[1])) - (chord[1] * (middle[0] - from[0]));
  return std::abs(cross) > 2e-3 * ((chord[0] * chord[0]) + (chord[1] * chord[1]));
}

}  // namespace

void Box::include(const Place& place) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    low[axis] = std::min(low[axis], place[axis]);
    high[axis] = std::max(high[axis], place[axis]);
  }
}

void Box::include(const Box& other) {
  if (!other.is_empty()) {
    include(other.low);
    include(other.high);
  }
}

bool Box::meets(const Box& other) const {
  return std::ranges::equal(low, other.high, std::less_equal()) &&
         std::ranges::equal(other.low, high, std::less_equal());
}

Place Box::centre() const {
  return {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2};
}

double Box::longest() const {
  return std::max({size(0), size(1), size(2)});
}

StoredGrid::StoredGrid(const ResultsReader& stored, std::string grid_path)
    : run(&stored),
      path(std::move(grid_path)),
      points(stored.numbers(path + "/mesh/points")),
      offsets(stored.indices(path + "/mesh/offsets")),
      connectivity(stored.indices(path + "/mesh/connectivity")) {}

std::span<const std::size_t> StoredGrid::nodes(std::size_t cell) const {
  return std::span(connectivity).subspan(offsets[cell], offsets[cell + 1] - offsets[cell]);
}

Place StoredGrid::place(std::size_t node) const {
  return {points[3 * node], points[(3 * node) + 1], points[(3 * node) + 2]};
}

Place StoredGrid::middle(std::size_t cell) const {
  return place(nodes(cell)[nodes(cell).size() / 2]);
}

Box StoredGrid::box(std::size_t cell) const {
  Box bounds;
  for (const std::size_t node : nodes(cell)) {
    bounds.include(place(node));
  }
  return bounds;
}

std::vector<double> StoredGrid::cell_values(const std::string& name) const {
  std::vector<double> values = run->numbers(path + "/cell_data/" + name);
  values.resize(cells());
  return values;
}

std::vector<Plot::Cell> cut_cell(const StoredGrid& volume, std::size_t cell, const Plane& plane,
                                 std::span<const double> nodal, double split_above) {
  const std::span<const std::size_t> nodes = volume.nodes(cell);
  const Box box = volume.box(cell);
  const bool splits = !nodal.empty() && box.longest() > split_above;
  if (plane.cuts) {
    const bool is_cut = box.low[plane.normal] <= plane.level && box.high[plane.normal] > plane.level;
    return is_cut ? cut_brick(volume, nodes, plane, nodal, splits) : std::vector<Plot::Cell>();
  }
  const auto at = [&](std::size_t k) { return plane.project(volume.place(nodes[k])); };
  std::vector<Plot::Cell> pieces;
  if (!splits) {
    Plot::Cell& whole =
        pieces.emplace_back(Plot::Cell{.at = at(4), .value = nodal.empty() ? 0 : nodal[nodes[4]]});
    for (const auto& [from, middle, to] :
         std::to_array<std::array<std::size_t, 3>>({{0, 1, 2}, {2, 5, 8}, {8, 7, 6}, {6, 3, 0}})) {
      whole.outline.push_back(at(from));
      if (bulges(at(from), at(middle), at(to))) {
        whole.outline.push_back(at(middle));
      }
    }
    return pieces;
  }
  for (const std::size_t first : {0, 1, 3, 4}) {
    std::vector<Vertex> corners;
    for (const std::size_t k : {first, first + 1, first + 4, first + 3}) {
      corners.push_back({at(k), nodal[nodes[k]]});
    }
    pieces.push_back(polygon_of(corners));
  }
  return pieces;
}

std::vector<Segment> cut_sheet(const StoredGrid& sheet, std::size_t cell, const Plane& plane) {
  const std::span<const std::size_t> nodes = sheet.nodes(cell);
  std::vector<Segment> segments;
  if (!plane.cuts) {
    for (std::size_t k = 1; k < nodes.size(); ++k) {
      segments.push_back({plane.project(sheet.place(nodes[k - 1])), plane.project(sheet.place(nodes[k]))});
    }
    return segments;
  }
  const auto cut_triangle = [&](std::size_t a, std::size_t b, std::size_t c) {
    const auto ends =
        crossings(sheet, {{nodes[a], nodes[b]}, {nodes[b], nodes[c]}, {nodes[c], nodes[a]}}, plane, {});
    if (ends.size() == 2) {
      segments.push_back({std::min(ends[0].at, ends[1].at), std::max(ends[0].at, ends[1].at)});
    }
  };
  if (nodes.size() == 3) {
    cut_triangle(0, 1, 2);
    return segments;
  }
  for (const std::size_t first : {0, 1, 3, 4}) {
    cut_triangle(first, first + 1, first + 4);
    cut_triangle(first, first + 4, first + 3);
  }
  return segments;
}

}  // namespace tribodamage::postproc
