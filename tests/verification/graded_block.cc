#include "tests/verification/graded_block.h"

#include <algorithm>
#include <map>
#include <utility>

namespace tribodamage::solver::testing {
namespace {

using Point = std::array<double, 3>;
using Cell = std::vector<int>;
using Place = std::array<int, 3>;

/// Quadrilaterals or hexahedra, with their corners numbered x + 2y + 4z.
struct Boxes {
  std::vector<Point> nodes;
  std::vector<Cell> cells;
};

/// Equal boxes between two places of a lattice, wrapped in ever larger copies of their outline. A side at 0
/// stays bare and flat.
class NestedBoxes {
 public:
  NestedBoxes(const GradedBlock::Plan& plan, int dimension, const Place& from, Draws& draws)
      : plan_(plan), dimension_(dimension), from_(from), draws_(draws) {
    const double ratio = plan.size / (plan.fine_cells * plan.cell);
    const double stretch = plan.family == CellFamily::wedges ? 2 : dimension == 3 ? 1.4 : 1;
    const double growth = 1 + stretch * draws.uniform(1, 1.3) / plan.fine_cells;
    shells_ = static_cast<int>(std::lround(std::log(ratio) / std::log(growth)));
    growth_ = std::pow(ratio, 1.0 / shells_);
    for (int k = from[2]; k < (dimension == 3 ? plan.fine_cells : 1); ++k) {
      for (int j = from[1]; j < plan.fine_cells; ++j) {
        for (int i = from[0]; i < plan.fine_cells; ++i) {
          add_with_shells({i, j, k});
        }
      }
    }
  }

  Boxes boxes;

 private:
  int node(const Place& place, int shell) {
    const auto [found, is_new] = numbers_.try_emplace({place, shell}, boxes.nodes.size());
    if (is_new) {
      Point& at = boxes.nodes.emplace_back();
      // In cells. The skew boxes of a solid's shells bear less, before their tetrahedra fold.
      const double jitter = dimension_ == 3 && shell > 0 ? 0.07 : 0.13;
      for (int d = 0; d < dimension_; ++d) {
        const bool stays = shell == shells_ || (place[d] == 0 && from_[d] == 0);
        const double index = place[d] + (stays ? 0 : draws_.uniform(-jitter, jitter));
        at[d] = shell == shells_ ? index / plan_.fine_cells * plan_.size
                                 : index * plan_.cell * std::pow(growth_, shell);
      }
    }
    return found->second;
  }

  /// A box of the core, or with `side` ±1 the one in that shell beyond its side along `axis`.
  void add(const Place& first, int axis = -1, int side = 0, int shell = 0) {
    Cell cell;
    for (int corner = 0; corner < (dimension_ == 3 ? 8 : 4); ++corner) {
      Place step{corner % 2, corner / 2 % 2, corner / 4};
      const bool is_outer = side != 0 && std::exchange(step[axis], side > 0) == (side > 0 ? 1 : 0);
      cell.push_back(node({first[0] + step[0], first[1] + step[1], first[2] + step[2]}, shell + is_outer));
    }
    boxes.cells.push_back(cell);
  }

  void add_with_shells(const Place& first) {
    add(first);
    for (int axis = 0; axis < dimension_; ++axis) {
      const int side = (first[axis] + 1 == plan_.fine_cells) - (first[axis] == -plan_.fine_cells);
      for (int shell = 0; side != 0 && shell < shells_; ++shell) {
        add(first, axis, side, shell);
      }
    }
  }

  GradedBlock::Plan plan_;
  int dimension_;
  Place from_;
  Draws& draws_;
  int shells_ = 0;
  double growth_ = 0;
  std::map<std::pair<Place, int>, int> numbers_;
};

/// Each box is cut along a random diagonal with this probability.
std::vector<Cell> plane_cells(const std::vector<Cell>& boxes, double cut_share, Draws& draws) {
  std::vector<Cell> cells;
  for (const Cell& box : boxes) {
    Cell ring{box[0], box[1], box[3], box[2]};
    std::ranges::rotate(ring, ring.begin() + draws.below(4));
    if (draws.chance(cut_share)) {
      cells.push_back({ring[0], ring[1], ring[2]});
      cells.push_back({ring[0], ring[2], ring[3]});
    } else {
      cells.push_back(ring);
    }
  }
  return cells;
}

/// The nodes get random ranks. Each box and each face is cut from its lowest one, so neighbours agree.
std::vector<Cell> cut_into_tetrahedra(const Boxes& boxes, Draws& draws) {
  static constexpr std::array<std::array<int, 4>, 6> inward_faces{
      {{0, 1, 3, 2}, {4, 6, 7, 5}, {0, 4, 5, 1}, {2, 3, 7, 6}, {0, 2, 6, 4}, {1, 5, 7, 3}}};
  std::vector<double> ranks(boxes.nodes.size());
  std::ranges::generate(ranks, [&] { return draws.uniform(0, 1); });
  const auto rank = [&](int node) { return ranks[node]; };
  std::vector<Cell> cells;
  for (const Cell& box : boxes.cells) {
    const int apex = std::ranges::min(box, {}, rank);
    for (std::array<int, 4> face : inward_faces) {
      std::ranges::transform(face, face.begin(), [&](int corner) { return box[corner]; });
      std::ranges::rotate(face, std::ranges::min_element(face, {}, rank));
      if (face[0] != apex) {
        cells.push_back({face[0], face[1], face[2], apex});
        cells.push_back({face[0], face[2], face[3], apex});
      }
    }
  }
  return cells;
}

/// Sweeps a plane mesh through layers that grow with depth.
void sweep(GradedBlock& block, const GradedBlock::Plan& plan) {
  std::vector<double> depths{0};
  while (depths.back() < plan.size) {
    const double next = depths.back() + std::max(plan.cell, 0.9 * depths.back());
    depths.push_back(1.3 * next > plan.size ? plan.size : next);
  }
  const std::vector<Point> nodes = std::exchange(block.nodes, {});
  const std::vector<Cell> cells = std::exchange(block.cells, {});
  const int count = static_cast<int>(nodes.size());
  for (int layer = 0; std::cmp_less(layer, depths.size()); ++layer) {
    for (const Point& at : nodes) {
      block.nodes.push_back({at[0], at[1], depths[layer]});
    }
    for (std::size_t i = 0; layer > 0 && i < cells.size(); ++i) {
      Cell& cell = block.cells.emplace_back();
      for (const int level : {layer - 1, layer}) {
        for (const int node : cells[i]) {
          cell.push_back(node + level * count);
        }
      }
    }
  }
}

/// Pairs of corners.
std::vector<std::array<int, 2>> edges_of(int corners, int dimension) {
  if (dimension == 3 && corners == 4) {
    return {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
  }
  const int ring = dimension == 3 ? corners / 2 : corners;
  std::vector<std::array<int, 2>> edges(corners);
  for (int i = 0; i < corners; ++i) {
    edges[i] = {i, i / ring * ring + (i + 1) % ring};
  }
  for (int i = ring; i < corners; ++i) {
    edges.push_back({i - ring, i});
  }
  return edges;
}

void add_middles(GradedBlock& block, int dimension) {
  std::map<std::pair<int, int>, int> middles;
  for (Cell& cell : block.cells) {
    for (const auto& [first, second] : edges_of(static_cast<int>(cell.size()), dimension)) {
      const auto [found, is_new] =
          middles.try_emplace(std::minmax(cell[first], cell[second]), block.nodes.size());
      if (is_new) {
        Point middle{};
        std::ranges::transform(block.nodes[cell[first]], block.nodes[cell[second]], middle.begin(),
                               [](double one, double other) { return (one + other) / 2; });
        block.nodes.push_back(middle);
      }
      cell.push_back(found->second);
    }
  }
}

}  // namespace

const char* name_of(CellFamily family) {
  static constexpr std::array names{"triangles",  "quadrilaterals", "mixed",
                                    "tetrahedra", "hexahedra",      "wedges"};
  return names.at(static_cast<int>(family));
}

int dimension_of(CellFamily family) {
  return family < CellFamily::tetrahedra ? 2 : 3;
}

GradedBlock::GradedBlock(const Plan& plan, Draws& draws) {
  using enum CellFamily;
  const int dimension = dimension_of(plan.family);
  const Place from{plan.is_half ? 0 : -plan.fine_cells, dimension == 3 ? -plan.fine_cells : 0, 0};
  const Boxes boxes = NestedBoxes(plan, plan.family == wedges ? 2 : dimension, from, draws).boxes;
  nodes = boxes.nodes;
  if (plan.family == tetrahedra) {
    cells = cut_into_tetrahedra(boxes, draws);
  } else if (plan.family == hexahedra) {
    for (const Cell& box : boxes.cells) {
      cells.push_back({box[0], box[1], box[3], box[2], box[4], box[5], box[7], box[6]});
    }
  } else {
    cells = plane_cells(boxes.cells,
                        plan.family == mixed            ? 0.4
                        : plan.family == quadrilaterals ? 0
                                                        : 1,
                        draws);
  }
  if (plan.family == wedges) {
    sweep(*this, plan);
  }
  if (plan.order == 2) {
    add_middles(*this, dimension);
  }
}

}  // namespace tribodamage::solver::testing
