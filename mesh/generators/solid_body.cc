#include "mesh/generators/solid_body.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numbers>
#include <unordered_map>

#include <boost/container_hash/hash.hpp>

#include "mesh/cells/editing.h"

namespace tribodamage::mesh {
namespace {

/// Along, across and down, in halves of the finest cell.
using Lattice = std::array<std::int64_t, 3>;

constexpr int centre = nodes_per_cell<3> / 2;
constexpr int divided = -1;  ///< the cell of an octant that has children

struct Octant {
  std::int64_t size = 2;
  Lattice corner{};
  std::int64_t most_across = 0;  ///< a cell is no wider than a thin body

  auto operator<=>(const Octant&) const = default;

  [[nodiscard]] std::int64_t span(std::size_t direction) const {
    return direction == 1 ? std::min(size, most_across) : size;
  }

  /// The third direction points to +z.
  [[nodiscard]] Lattice node(int index, bool is_upper) const {
    const int down = is_upper ? tensor_index(index, 2) : 2 - tensor_index(index, 2);
    return {corner[0] + size / 2 * tensor_index(index, 0), corner[1] + span(1) / 2 * tensor_index(index, 1),
            corner[2] + size / 2 * down};
  }
};

class Octree {
 public:
  Octree(const Shape& shape, const SolidSizes& sizes)
      : shape_(shape), sizes_(sizes), unit_(sizes.finest / 2) {
    const double side = shape.radius / std::numbers::sqrt2;
    extent_ = shape.is_round() ? Point<3>(side, side, shape.radius)
                               : Point<3>(shape.length / 2, shape.width / 2, shape.height);
    extent_[1] = shape.kind == ShapeKind::cylinder ? shape.width / 2 : extent_[1];
    units_ = {unit_, unit_ * sizes.elongation, unit_};
    const auto greatest_within = [&](int d) {
      std::int64_t size = 2;
      while (2 * units_[d] * static_cast<double>(size) <= extent_[d]) {
        size *= 2;
      }
      return size;
    };
    root_.size = std::min(greatest_within(0), greatest_within(2));
    root_.most_across = greatest_within(1);
    if (shape.kind != ShapeKind::cylinder && sizes.elongation == 1) {
      root_.size = root_.span(1);
    }
    for (int d = 0; d < 3; ++d) {
      const std::int64_t span = root_.span(d);
      end_[d] = span *
                std::max<std::int64_t>(1, std::llround(extent_[d] / (units_[d] * static_cast<double>(span))));
    }
    begin_ = {-end_[0], shape.is_halved ? 0 : -end_[1], 0};
    for (std::int64_t k = 0; k < end_[2]; k += root_.size) {
      for (std::int64_t j = begin_[1]; j < end_[1]; j += root_.span(1)) {
        for (std::int64_t i = begin_[0]; i < end_[0]; i += root_.size) {
          refine({root_.size, {i, j, k}, root_.most_across});
        }
      }
    }
  }

  /// The finest cells come first, so that a node's stress is taken from the finest around it.
  Mesh<3> mesh() {
    Mesh<3> mesh;
    std::unordered_map<Lattice, int, boost::hash<Lattice>> numbers(10 * leaves_.size());
    std::vector<std::pair<Lattice, std::int64_t>> places;  // with the size of the first cell there
    std::ranges::sort(leaves_);
    for (const Octant& octant : leaves_) {
      cells_by_centre_[octant.node(centre, true)] = mesh.cell_count();
      Mesh<3>::Cell& cell = mesh.cells.emplace_back();
      for (int k = 0; k < nodes_per_cell<3>; ++k) {
        const auto [found, is_new] = numbers.try_emplace(octant.node(k, shape_.is_upper), mesh.node_count());
        cell[k] = found->second;
        if (is_new) {
          mesh.nodes.push_back(position(found->first));
          places.emplace_back(found->first, octant.size);
        }
      }
      add_faces(mesh, octant);
    }
    // A node follows a cell whose own nodes are placed already.
    std::map<std::pair<std::int64_t, Lattice>, std::pair<int, Location<3>>> hanging;
    for (int node = 0; node < mesh.node_count(); ++node) {
      const auto& [place, size] = places[node];
      const int cell = coarsest_at(place, size);
      const Octant& host = leaves_[cell];
      Point<3> reference;
      bool is_own = true;
      for (int d = 0; d < 3; ++d) {
        reference[d] = static_cast<double>(place[d] - host.corner[d]) / static_cast<double>(host.span(d));
        is_own = is_own && (place[d] - host.corner[d]) % (host.span(d) / 2) == 0;
      }
      reference[2] = shape_.is_upper ? reference[2] : 1 - reference[2];
      if (!is_own) {
        hanging.insert({{-host.size, place}, {node, {cell, reference}}});
      }
    }
    for (const auto& [order, entry] : hanging) {
      const auto& [node, location] = entry;
      mesh.nodes[node] = mesh.position(location);
      Weights& masters = mesh.constraints.emplace_back(Constraint{node}).masters;
      const CellVector<3> weights = shape_values<3>(location.reference);
      for (int k = 0; k < nodes_per_cell<3>; ++k) {
        if (weights[k] != 0) {
          masters[mesh.cells[location.cell][k]] = weights[k];
        }
      }
    }
    return mesh;
  }

 private:
  // NOLINTNEXTLINE(misc-no-recursion): it halves the octant
  void refine(const Octant& octant) {
    Point<3> nearest;
    for (int d = 0; d < 3; ++d) {
      nearest[d] = unit_ * static_cast<double>(std::clamp<std::int64_t>(0, octant.corner[d],
                                                                        octant.corner[d] + octant.span(d)));
    }
    const double wanted = std::min(sizes_.at(nearest.head<2>().norm(), nearest[2]), sizes_.largest);
    if (octant.size == 2 || unit_ * static_cast<double>(octant.size) <= wanted * (1 + 1e-9)) {
      leaves_.push_back(octant);
      return;
    }
    cells_by_centre_[octant.node(centre, true)] = divided;
    for (const int index : {0, 1, 3, 4, 9, 10, 12, 13}) {
      if (tensor_index(index, 1) == 0 || octant.span(1) == octant.size) {
        refine({octant.size / 2, octant.node(index, true), octant.most_across});
      }
    }
  }

  /// The first cell of one size that touches a place, if any does. Where the place is on a border, the octant
  /// before it counts too. Sets `has_larger` if one of those octants lies within a larger cell.
  [[nodiscard]] int cell_at(const Lattice& place, std::int64_t size, bool& has_larger) const {
    Octant holding{size, {}, root_.most_across};
    unsigned int borders = 0;
    for (unsigned int d = 0; d < 3; ++d) {
      holding.corner[d] = place[d] - ((place[d] - begin_[d]) & (holding.span(d) - 1));  // a power of two
      borders |= holding.corner[d] == place[d] ? 1U << d : 0;
    }
    int cell = divided;
    for (unsigned int way = 0; way <= borders; ++way) {
      Octant octant = holding;
      bool is_inside = (way & ~borders) == 0;
      for (unsigned int d = 0; d < 3; ++d) {
        octant.corner[d] -= ((way >> d) & 1U) * octant.span(d);
        is_inside = is_inside && octant.corner[d] >= begin_[d] && octant.corner[d] < end_[d];
      }
      if (!is_inside) {
        continue;
      }
      if (const auto found = cells_by_centre_.find(octant.node(centre, true));
          found == cells_by_centre_.end()) {
        has_larger = true;
      } else if (cell == divided) {
        cell = found->second;
      }
    }
    return cell;
  }

  /// `size` is that of some cell at the place.
  [[nodiscard]] int coarsest_at(const Lattice& place, std::int64_t size) const {
    for (;; size *= 2) {
      bool has_larger = false;
      if (const int cell = cell_at(place, size, has_larger); !has_larger) {
        return cell;
      }
    }
  }

  /// Lengths are true near the origin, and stretch farther out so that whole roots fill the box.
  [[nodiscard]] Point<3> position(const Lattice& place) const {
    Point<3> share;
    for (int d = 0; d < 3; ++d) {
      const double of_lattice = static_cast<double>(place[d]) / static_cast<double>(end_[d]);
      const double slope = units_[d] * static_cast<double>(end_[d]) / extent_[d];
      share[d] = of_lattice * std::lerp(slope, 1.0, std::abs(of_lattice));
    }
    const double skin = sizes_.skin / extent_[2];
    share[2] += skin > 0 ? (1 - sizes_.thinning) * skin * std::expm1(-share[2] / skin) * (1 - share[2]) : 0;
    Point<3> point = share.cwiseProduct(extent_);
    if (shape_.is_round()) {
      const bool is_sphere = shape_.kind == ShapeKind::sphere;
      const Point<3> cube(share[0], is_sphere ? share[1] : 0, 1 - share[2]);
      const double y = point[1];
      const double radius = shape_.radius - (is_sphere ? 0 : track_.drop_at(y));
      for (int d = 0; d < 3; ++d) {
        const double first = std::pow(cube[(d + 1) % 3], 2);
        const double second = std::pow(cube[(d + 2) % 3], 2);
        point[d] = radius * cube[d] * std::sqrt(1 - (first + second) / 2 + first * second / 3);
      }
      point[1] = is_sphere ? point[1] : y;
      point[2] = shape_.radius - point[2];
    }
    point[2] *= shape_.is_upper ? 1 : -1;
    return point;
  }

  void add_faces(Mesh<3>& mesh, const Octant& octant) const {
    constexpr std::array sides{Face::left, Face::right, Face::front, Face::back};
    for (int side = 0; side < 6; ++side) {
      const int d = side / 2;
      const bool is_end = (side % 2 == 1) == (d < 2 || shape_.is_upper);
      if (is_end ? octant.corner[d] + octant.span(d) != end_[d] : octant.corner[d] != begin_[d]) {
        continue;
      }
      Face face = d == 2 && is_end ? shape_.far_face() : shape_.near_face();
      if (side == 2 && shape_.is_halved) {
        face = Face::mirror;
      } else if (d == 1 ? shape_.kind != ShapeKind::sphere : d == 0 && !shape_.is_round()) {
        face = sides.at(side);
      }
      mesh.boundary.push_back({facet_nodes<3>(mesh.cells.back(), side), face});
    }
  }

  const Shape& shape_;
  const SolidSizes& sizes_;
  Track track_ = shape_.track().value();
  double unit_;
  Point<3> units_;  ///< of the lattice near the origin, along each axis
  Point<3> extent_;
  Octant root_;
  Lattice begin_{};
  Lattice end_{};
  std::vector<Octant> leaves_;
  std::unordered_map<Lattice, int, boost::hash<Lattice>> cells_by_centre_;
};

}  // namespace

Mesh<3> make_solid(const Shape& shape, const SolidSizes& sizes) {
  return Octree(shape, sizes).mesh();
}

Mesh<3> make_box(const Line& along, const Line& across, const Line& depths) {
  Mesh<3> mesh;
  const auto row = static_cast<int>(along.size());
  const int level = row * static_cast<int>(across.size());
  for (int k = 0; k < std::ssize(depths); ++k) {
    for (int j = 0; j < std::ssize(across); ++j) {
      for (int i = 0; i < row; ++i) {
        mesh.nodes.emplace_back(along[i], across[j], -depths[k]);
        if (i % 2 == 1 && j % 2 == 1 && k % 2 == 1) {
          Mesh<3>::Cell& cell = mesh.cells.emplace_back();
          for (int node = 0; node < nodes_per_cell<3>; ++node) {
            cell[node] = mesh.node_count() - 2 + tensor_index(node, 0) + row * (tensor_index(node, 1) - 1) +
                         level * (1 - tensor_index(node, 2));
          }
        }
      }
    }
  }
  return mesh;
}

}  // namespace tribodamage::mesh
