#include "solver/fem/patch_gradient.h"

#include <algorithm>
#include <optional>

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace tribodamage::solver {
namespace {

/// A patch's row has four times the entries of the cell means', which a larger mesh cannot afford.
constexpr int most_patch_nodes = 200'000;

/// The least-squares cubic through values at some nodes.
template <int dim>
class CubicPatch {
 public:
  static constexpr int terms = dim == 2 ? 10 : 20;

  CubicPatch(const mesh::Mesh<dim>& mesh, int vertex, std::vector<int> nodes)
      : nodes_(std::move(nodes)), origin_(mesh.nodes[vertex]) {
    const Eigen::Matrix<double, dim, Eigen::Dynamic> apart = mesh.coordinates(nodes_).colwise() - origin_;
    // In these coordinates a stretched patch is round.
    const Square spread = apart.lazyProduct(apart.transpose()) / static_cast<double>(nodes_.size());
    to_local_ = Square(spread.llt().matrixL()).inverse();
    Matrix values(terms, nodes_.size());
    for (Eigen::Index k = 0; k < values.cols(); ++k) {
      values.col(k) = monomials(to_local_ * apart.col(k), -1);
    }
    const Eigen::LDLT<Matrix> factors(values * values.transpose());
    if (2 * values.cols() >= 3 * terms &&
        factors.vectorD().minCoeff() > 1e-3 * factors.vectorD().maxCoeff()) {
      coefficients_ = factors.solve(values);
    }
  }

  [[nodiscard]] bool is_determined() const { return coefficients_.size() > 0; }
  [[nodiscard]] const std::vector<int>& nodes() const { return nodes_; }

  /// A row an axis, and a column a node.
  [[nodiscard]] Matrix gradient(const mesh::Point<dim>& point) const {
    Eigen::Matrix<double, dim, terms> slopes;
    for (int d = 0; d < dim; ++d) {
      slopes.row(d) = monomials(to_local_ * (point - origin_), d);
    }
    return (to_local_.transpose() * slopes).eval().lazyProduct(coefficients_);
  }

 private:
  using Square = Eigen::Matrix<double, dim, dim>;

  /// Their derivatives along `direction`, or their values if that is negative.
  static Eigen::Vector<double, terms> monomials(const mesh::Point<dim>& place, int direction) {
    std::array<std::array<double, 4>, 3> powers{{{1}, {1}, {1}}};
    for (int d = 0; d < dim; ++d) {
      const double x = place[d];
      powers[d] = d == direction ? std::array<double, 4>{0, 1, 2 * x, 3 * x * x}
                                 : std::array<double, 4>{1, x, x * x, x * x * x};
    }
    Eigen::Vector<double, terms> values;
    for (int k = 0, next = 0; k <= (dim == 3 ? 3 : 0); ++k) {
      for (int j = 0; j + k <= 3; ++j) {
        for (int i = 0; i + j + k <= 3; ++i) {
          values[next++] = powers[0][i] * powers[1][j] * powers[2][k];
        }
      }
    }
    return values;
  }

  std::vector<int> nodes_;
  mesh::Point<dim> origin_;
  Square to_local_;
  Matrix coefficients_;  ///< a column a node
};

std::vector<int> without_repeats(std::vector<int> numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::ranges::unique(numbers).begin(), numbers.end());
  return numbers;
}

/// Nothing unless the cells are simplices that close round the vertex, and fix a cubic.
template <int dim>
std::optional<CubicPatch<dim>> patch_about(const mesh::Mesh<dim>& mesh, int vertex,
                                           const std::vector<int>& cells) {
  std::vector<int> nodes;
  std::vector<int> vertices;
  for (const int cell : cells) {
    if (mesh.element(cell).simplex_directions != dim) {
      return std::nullopt;
    }
    nodes.insert(nodes.end(), mesh.cells[cell].begin(), mesh.cells[cell].end());
    std::ranges::transform(mesh.element(cell).vertices, std::back_inserter(vertices),
                           [&](int node) { return mesh.cells[cell][node]; });
  }
  // Euler's formula, for the polygon or the polyhedron of the other vertices.
  if (cells.empty() ||
      without_repeats(vertices).size() - 1 != (dim == 2 ? cells.size() : cells.size() / 2 + 2) ||
      (dim == 3 && cells.size() % 2 == 1)) {
    return std::nullopt;
  }
  CubicPatch<dim> patch(mesh, vertex, without_repeats(nodes));
  return patch.is_determined() ? std::optional(std::move(patch)) : std::nullopt;
}

}  // namespace

template <int dim>
void add_patch_gradients(const mesh::Mesh<dim>& mesh, std::vector<bool>& done,
                         std::array<Triplets, dim>& triplets) {
  if (mesh.has_mesh_lines || mesh.node_count() > most_patch_nodes) {
    return;
  }
  std::vector<std::vector<int>> cells_at(mesh.nodes.size());
  std::vector<std::vector<int>> ends_of(mesh.nodes.size());  // the vertices that a node lies at or between
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto& element = mesh.element(cell);
    for (int k = 0; k < element.size(); ++k) {
      const mesh::CellVector<dim> weights = element.linear.values(element.nodes[k]);
      std::vector<int>& ends = ends_of[mesh.cells[cell][k]];
      ends.clear();
      for (int v = 0; v < weights.size(); ++v) {
        ends.insert(ends.end(), weights[v] > 0 ? 1 : 0, mesh.cells[cell][element.vertices[v]]);
      }
      cells_at[mesh.cells[cell][k]].insert(cells_at[mesh.cells[cell][k]].end(), ends.size() == 1 ? 1 : 0,
                                           cell);
    }
  }
  std::vector<std::optional<CubicPatch<dim>>> patches(mesh.nodes.size());
  for (int node = 0; node < mesh.node_count(); ++node) {
    patches[node] = patch_about(mesh, node, cells_at[node]);
  }
  for (int node = 0; node < mesh.node_count(); ++node) {
    std::erase_if(ends_of[node], [&](int vertex) { return done[node] || !patches[vertex]; });
    for (const int vertex : ends_of[node]) {
      const Matrix gradient =
          patches[vertex]->gradient(mesh.nodes[node]) / static_cast<double>(ends_of[node].size());
      for (int axis = 0; axis < dim; ++axis) {
        scatter(triplets[axis], gradient.row(axis), std::array{node}, patches[vertex]->nodes());
      }
      done[node] = true;
    }
  }
}

template void add_patch_gradients<2>(const mesh::Mesh<2>&, std::vector<bool>&, std::array<Triplets, 2>&);
template void add_patch_gradients<3>(const mesh::Mesh<3>&, std::vector<bool>&, std::array<Triplets, 3>&);

}  // namespace tribodamage::solver
