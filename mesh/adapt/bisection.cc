#include "mesh/adapt/bisection.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>
#include <random>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include <Eigen/LU>

#include "materials/base/failure.h"

namespace tribodamage::mesh {
namespace {

/// A new node is a mean of older ones, and so is its key, in the integers modulo a prime. So cells that reach
/// one point by different cuts find the same key.
using NodeKey = std::uint64_t;
constexpr NodeKey key_prime = (NodeKey{1} << 61U) - 1;

NodeKey mean_key(NodeKey first, NodeKey second) {
  const NodeKey sum = (first + second) % key_prime;
  return (sum + (sum % 2) * key_prime) / 2;
}

const std::vector<CellEdge> no_edges;

template <int dim>
class Bisection {
 public:
  Bisection(const Mesh<dim>& mesh, const SizeField& sizes, double refinement)
      : mesh_(mesh),
        refinement_(refinement),
        spots_(sizes.spots),
        metric_(metric_of(sizes).topLeftCorner<dim, dim>()) {
    std::mt19937_64 random;
    std::vector<NodeKey> keys(mesh.nodes.size());
    std::ranges::generate(keys, [&] { return random() % key_prime; });
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      Piece& piece = pieces_.emplace_back(Piece{mesh.cells[cell].kind(), cell});
      for (int vertex = 0; const int node : mesh.element(cell).vertices) {
        piece.corners[vertex] = mesh.element(cell).nodes[node];
        piece.vertices[vertex] = node_at(keys[mesh.cells[cell][node]], cell, piece.corners[vertex]);
        ++vertex;
      }
    }
    for (FineSpot& spot : spots_) {
      const Point<dim> centre = metric_ * Point<dim>(spot.centre.data());
      std::ranges::copy(centre, spot.centre.begin());
      if (spot.is_hot) {
        spot.size = std::min(spot.size, 0.55 * own_size_at(centre));
      }
    }
  }

  /// Each cell becomes the cones from its first vertex over its other faces, which are cut from their own.
  void cut_into_simplices() {
    for (const Piece& whole : std::exchange(pieces_, {})) {
      const auto& element = ReferenceElement<dim>::of(whole.kind);
      const auto number = [&](int vertex) { return whole.vertices[vertex]; };
      std::vector<int> all(element.vertices.size());
      std::iota(all.begin(), all.end(), 0);
      const int apex = std::ranges::min(all, {}, number);
      for (const auto& side : element.sides) {
        std::vector<int> face;
        for (const int node : ReferenceElement<dim - 1>::of(side.kind).vertices) {
          face.push_back(static_cast<int>(std::ranges::find(element.vertices, side.nodes[node]) -
                                          element.vertices.begin()));
        }
        if (std::ranges::count(face, apex) > 0) {
          continue;
        }
        if (face.size() < 4) {
          face.push_back(apex);
          add_simplex(whole, face);
          continue;
        }
        // In tensor order, vertices k and 3 − k are opposite.
        const auto first =
            static_cast<std::size_t>(std::ranges::min_element(face, {}, number) - face.begin());
        for (const std::size_t beside : {first ^ 1U, first ^ 2U}) {
          add_simplex(whole, {face[first], face[beside], face[3 - first], apex});
        }
      }
    }
  }

  /// Says whether it has ended within so many cells.
  bool refine(std::size_t most_cells) {
    while (halve_edges()) {
      for (std::size_t before = 0; std::exchange(before, pieces_.size()) != pieces_.size();) {
        for (std::size_t index = 0; index < pieces_.size();) {
          if (pieces_.size() > most_cells) {
            return false;
          }
          const CellEdge* edge = edge_to_cut(pieces_[index]);
          edge != nullptr ? cut(index, *edge) : void(++index);
        }
      }
    }
    return true;
  }

  Subdivision<dim> subdivision() {
    std::ranges::stable_sort(pieces_, {}, &Piece::parent);
    Subdivision<dim> made;
    for (const Piece& piece : pieces_) {
      const auto& element = ReferenceElement<dim>::of(piece.kind);
      auto& cell = made.mesh.cells.emplace_back(piece.kind);
      for (int k = 0; k < cell.size(); ++k) {
        const CellVector<dim> weights = element.linear.values(element.nodes[k]);
        std::vector<NodeKey> keys;
        Point<dim> reference = Point<dim>::Zero();
        for (int vertex = 0; vertex < weights.size(); ++vertex) {
          if (weights[vertex] > 0) {
            keys.push_back(keys_[piece.vertices[vertex]]);
            reference += weights[vertex] * piece.corners[vertex];
          }
        }
        for (std::size_t next = 0; next + 1 < keys.size(); next += 2) {
          keys.push_back(mean_key(keys[next], keys[next + 1]));
        }
        cell[k] = node_at(keys.back(), piece.parent, reference);
      }
      made.parents.push_back(piece.parent);
      made.corners.push_back(piece.corners);
    }
    made.mesh.nodes = std::move(positions_);
    return made;
  }

 private:
  struct Piece {
    CellKind kind = hypercube<dim>;
    int parent = 0;
    std::array<int, 1U << dim> vertices{};
    std::array<Point<dim>, 1U << dim> corners{};
    bool is_small_enough = false;
  };

  int node_at(NodeKey key, int parent, const Point<dim>& reference) {
    const auto [found, is_new] = numbers_.try_emplace(key, static_cast<int>(keys_.size()));
    if (is_new) {
      keys_.push_back(key);
      // From a node of its own, so that a plane face stays exactly plane.
      const auto& nodes = mesh_.cells[parent];
      const CellVector<dim> weights = mesh_.weights({parent, reference});
      Eigen::Index nearest = 0;
      weights.maxCoeff(&nearest);
      Point<dim> offset = Point<dim>::Zero();
      for (int k = 0; k < nodes.size(); ++k) {
        offset += (std::abs(weights[k]) > 1e-13 ? weights[k] : 0) *
                  (mesh_.nodes[nodes[k]] - mesh_.nodes[nodes[nearest]]);
      }
      positions_.push_back(mesh_.nodes[nodes[nearest]] + offset);
    }
    return found->second;
  }

  void add_simplex(const Piece& whole, std::vector<int> vertices) {
    Eigen::Matrix<double, dim, dim> edges;
    for (int k = 0; k < dim; ++k) {
      edges.col(k) = whole.corners[vertices[k + 1]] - whole.corners[vertices[0]];
    }
    if (edges.determinant() < 0) {
      std::swap(vertices[0], vertices[1]);
    }
    Piece& piece =
        pieces_.emplace_back(Piece{dim == 2 ? CellKind::triangle : CellKind::tetrahedron, whole.parent});
    for (int k = 0; k <= dim; ++k) {
      piece.vertices[k] = whole.vertices[vertices[k]];
      piece.corners[k] = whole.corners[vertices[k]];
    }
  }

  [[nodiscard]] NodeKey key_of(const Piece& piece, const CellEdge& edge) const {
    return mean_key(keys_[piece.vertices[edge.from]], keys_[piece.vertices[edge.to]]);
  }

  [[nodiscard]] double length_of(const Piece& piece, const CellEdge& edge) const {
    return (metric_ * (positions_[piece.vertices[edge.from]] - positions_[piece.vertices[edge.to]])).norm();
  }

  /// The longest edge of the cell whose centre is nearest to a point.
  [[nodiscard]] double own_size_at(const Point<dim>& point) const {
    const Piece& own = *std::ranges::min_element(pieces_, {}, [&](const Piece& piece) {
      return (metric_ * mesh_.centre(piece.parent) - point).norm();
    });
    return length_of(own, longest_edge(own));
  }

  [[nodiscard]] const CellEdge& longest_edge(const Piece& piece) const {
    return *std::ranges::max_element(edges_of<dim>(piece.kind), {},
                                     [&](const CellEdge& edge) { return length_of(piece, edge); });
  }

  [[nodiscard]] bool is_too_long(const Piece& piece, const CellEdge& edge) const {
    // Neighbours must agree, so the ends are taken in one order.
    const auto [first, second] = std::minmax(piece.vertices[edge.from], piece.vertices[edge.to]);
    const Point<dim> start = metric_ * positions_[first];
    const Point<dim> along = metric_ * positions_[second] - start;
    const double length = along.norm();
    return std::ranges::any_of(spots_, [&](const FineSpot& spot) {
      const Point<dim> apart = Point<dim>(spot.centre.data()) - start;
      const double share = std::clamp(apart.dot(along) / along.squaredNorm(), 0.0, 1.0);
      const double growth = spot.size_at((apart - share * along).norm()) - spot.size;
      // Cells that grew faster could hide a spot within them.
      return length > spot.size / refinement_ + growth / std::max(refinement_, 0.5);
    });
  }

  /// Puts a node in the middle of the edges that are too long, and says whether there are any. An edge waits
  /// while a simplex at it has a much longer one, which is halved instead, so that no sliver is made.
  bool halve_edges() {
    constexpr double much_longer = 1.6;
    std::unordered_set<NodeKey> wanted;
    for (Piece& piece : pieces_) {
      for (const CellEdge& edge :
           std::exchange(piece.is_small_enough, true) ? no_edges : edges_of<dim>(piece.kind)) {
        if (is_too_long(piece, edge)) {
          wanted.insert(key_of(piece, edge));
          piece.is_small_enough = false;
        }
      }
    }
    std::unordered_set<NodeKey> waiting;
    for (std::size_t before = 0; std::exchange(before, wanted.size()) != wanted.size();) {
      for (const Piece& piece : pieces_) {
        for (const CellEdge& edge : piece.kind == hypercube<dim> ? no_edges : edges_of<dim>(piece.kind)) {
          if (!wanted.contains(key_of(piece, edge))) {
            continue;
          }
          if (const CellEdge& longest = longest_edge(piece);
              length_of(piece, longest) > much_longer * length_of(piece, edge)) {
            waiting.insert(key_of(piece, edge));
            wanted.insert(key_of(piece, longest));
          }
        }
      }
    }
    for (const Piece& piece : pieces_) {
      for (const CellEdge& edge : edges_of<dim>(piece.kind)) {
        if (const NodeKey key = key_of(piece, edge); wanted.contains(key) && !waiting.contains(key)) {
          node_at(key, piece.parent, (piece.corners[edge.from] + piece.corners[edge.to]) / 2);
        }
      }
    }
    return !wanted.empty();
  }

  /// The longest that has a node in its middle. Cells with one face agree on that order.
  [[nodiscard]] const CellEdge* edge_to_cut(const Piece& piece) const {
    const CellEdge* chosen = nullptr;
    const auto rank = [&](const CellEdge& edge) {
      return std::pair(length_of(piece, edge), key_of(piece, edge));
    };
    for (const CellEdge& edge : edges_of<dim>(piece.kind)) {
      if (numbers_.contains(key_of(piece, edge)) && (chosen == nullptr || rank(edge) > rank(*chosen))) {
        chosen = &edge;
      }
    }
    return chosen;
  }

  void cut(std::size_t index, const CellEdge& across) {
    pieces_[index].is_small_enough = false;
    const Piece whole = pieces_[index];
    Piece& second = pieces_.emplace_back(whole);
    Piece& first = pieces_[index];
    for (const CellEdge& edge : edges_of<dim>(whole.kind)) {
      if (are_parallel<dim>(whole.kind, edge, across)) {
        const Point<dim> middle = (whole.corners[edge.from] + whole.corners[edge.to]) / 2;
        first.corners[edge.to] = second.corners[edge.from] = middle;
        first.vertices[edge.to] = second.vertices[edge.from] =
            node_at(key_of(whole, edge), whole.parent, middle);
      }
    }
  }

  const Mesh<dim>& mesh_;
  double refinement_;
  std::vector<FineSpot> spots_;  ///< in the metric
  Eigen::Matrix<double, dim, dim> metric_;
  std::vector<Piece> pieces_;
  std::vector<Point<dim>> positions_;
  std::vector<NodeKey> keys_;
  std::unordered_map<NodeKey, int> numbers_;
};

template <int dim>
bool has_inverted_cell(const Mesh<dim>& mesh) {
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const double middle = mesh.edges(cell).determinant();
    for (const int vertex : mesh.element(cell).vertices) {
      if (middle <= 0 ||
          mesh.jacobian({cell, mesh.element(cell).nodes[vertex]}).determinant() < 0.05 * middle) {
        return true;
      }
    }
  }
  return false;
}

template <int dim>
std::vector<CellEdge> find_edges(CellKind kind) {
  const auto& element = ReferenceElement<dim>::of(kind);
  std::vector<CellEdge> edges;
  for (int node = 0; node < element.size(); ++node) {
    const CellVector<dim> weights = element.linear.values(element.nodes[node]);
    std::vector<int> ends;
    for (int vertex = 0; vertex < weights.size(); ++vertex) {
      ends.insert(ends.end(), weights[vertex] > 0 ? 1 : 0, vertex);
    }
    if (ends.size() == 2) {
      edges.push_back({ends[0], ends[1], node});
    }
  }
  return edges;
}

}  // namespace

template <int dim>
const std::vector<CellEdge>& edges_of(CellKind kind) {
  if (kind == hypercube<dim>) {
    static const std::vector<CellEdge> cube = find_edges<dim>(kind);
    return cube;
  }
  if (kind == CellKind::wedge) {
    static const std::vector<CellEdge> wedge = find_edges<dim>(kind);
    return wedge;
  }
  static const std::vector<CellEdge> simplex = find_edges<dim>(kind);
  return simplex;
}

template <int dim>
bool are_parallel(CellKind kind, const CellEdge& first, const CellEdge& second) {
  const auto& element = ReferenceElement<dim>::of(kind);
  const auto along = [&](const CellEdge& edge) {
    return Point<dim>(element.nodes[element.vertices[edge.to]] - element.nodes[element.vertices[edge.from]]);
  };
  return along(first) == along(second);
}

template <int dim>
Subdivision<dim> bisected(const Mesh<dim>& mesh, const SizeField& sizes, double refinement) {
  // Beyond this many more cells, cuts that run through the whole mesh cost more than simplices do.
  const std::size_t affordable = dim == 2 ? mesh.cells.size() + 4000 : mesh.cells.size() / 2 + 1500;
  constexpr std::size_t most_added_cells = 5'000'000;
  const auto refined = [&](bool as_simplices, std::size_t added) -> std::optional<Subdivision<dim>> {
    Bisection<dim> bisection(mesh, sizes, refinement);
    if (as_simplices) {
      bisection.cut_into_simplices();
    }
    return bisection.refine(mesh.cells.size() + added) ? std::optional(bisection.subdivision())
                                                       : std::nullopt;
  };
  const auto count = [&](CellKind kind) {
    return std::ranges::count(mesh.cells, kind, &CellNodes<dim>::kind);
  };
  const bool may_keep_kind = count(hypercube<dim>) > 0 && count(CellKind::wedge) == 0;
  std::optional<Subdivision<dim>> made = may_keep_kind ? refined(false, affordable) : std::nullopt;
  if (!made) {
    made = refined(true, 5 * mesh.cells.size() + most_added_cells);
    // A simplex cannot follow a cell that is both curved and skewed.
    if (made && may_keep_kind && has_inverted_cell(made->mesh)) {
      made = refined(false, most_added_cells);
    }
  }
  if (!made) {
    throw BadInput(
        "",
        "refining it would add over five million cells. Lower mesh.refinement, or set mesh.adapt = false");
  }
  return *std::move(made);
}

template const std::vector<CellEdge>& edges_of<2>(CellKind);
template const std::vector<CellEdge>& edges_of<3>(CellKind);
template bool are_parallel<2>(CellKind, const CellEdge&, const CellEdge&);
template bool are_parallel<3>(CellKind, const CellEdge&, const CellEdge&);
template Subdivision<2> bisected(const Mesh<2>&, const SizeField&, double);
template Subdivision<3> bisected(const Mesh<3>&, const SizeField&, double);

}  // namespace tribodamage::mesh
