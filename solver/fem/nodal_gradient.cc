#include "solver/fem/nodal_gradient.h"

#include <algorithm>
#include <span>

#include <Eigen/LU>

#include "solver/fem/patch_gradient.h"

namespace tribodamage::solver {
namespace {

constexpr int stride_of(int direction) {
  return direction == 0 ? 1 : 3 * stride_of(direction - 1);
}

/// Follows mesh lines from hypercube to hypercube.
template <int dim>
class MeshLines {
 public:
  explicit MeshLines(const mesh::Mesh<dim>& mesh) : mesh_(mesh), cells_at_face_(mesh.nodes.size(), {-1, -1}) {
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const auto enter = [&](int node) { cells_at_face_[node][cells_at_face_[node][0] < 0 ? 0 : 1] = cell; };
      if (!mesh.cells[cell].is_hypercube()) {
        std::ranges::for_each(mesh.cells[cell], enter);
        continue;
      }
      for (int d = 0; d < dim; ++d) {
        enter(face_centre(cell, d, -1));
        enter(face_centre(cell, d, 1));
      }
    }
  }

  /// Up to five nodes of the line through a cell's node, as nearly centred on it as the boundary allows.
  /// In a mesh that need not have lines, there are none unless five run on smoothly.
  [[nodiscard]] std::vector<int> around(int cell, int node, int direction) const {
    const int stride = stride_of(direction);
    const int along = mesh::tensor_index(node, direction);
    const int* first = &mesh_.cells[cell][node - along * stride];
    std::vector<int> line{first[0], first[stride], first[2 * stride]};
    bool is_smooth = extend(line, cell, direction, 1);
    std::ranges::reverse(line);
    is_smooth = extend(line, cell, direction, -1) && is_smooth;
    if (!is_smooth || (!mesh_.has_mesh_lines && line.size() < 5)) {
      return {};
    }
    const auto count = std::min<std::ptrdiff_t>(5, std::ssize(line));
    const auto centre = std::ranges::find(line, mesh_.cells[cell][node]) - line.begin();
    const auto begin = line.begin() + std::clamp<std::ptrdiff_t>(centre - 2, 0, std::ssize(line) - count);
    return {begin, begin + count};
  }

 private:
  [[nodiscard]] int face_centre(int cell, int direction, int way) const {
    return mesh_.cells[cell][mesh::most_cell_nodes<dim> / 2 + way * stride_of(direction)];
  }

  /// Appends the two nodes that continue the line through the cell beyond one face, if there is one.
  /// Says whether it has no kink there.
  bool extend(std::vector<int>& line, int cell, int direction, int way) const {
    const int face = face_centre(cell, direction, way);
    const int next = cells_at_face_[face][cells_at_face_[face][0] == cell ? 1 : 0];
    if (next < 0 || !mesh_.cells[next].is_hypercube()) {
      return next < 0;
    }
    const auto& nodes = mesh_.cells[next];
    const auto local = [&](int node) {
      return static_cast<int>(std::ranges::find(nodes, node) - nodes.begin());
    };
    const int inward = mesh::most_cell_nodes<dim> / 2 - local(face);
    const int entry = local(line.back());
    line.insert(line.end(), {nodes[entry + inward], nodes[entry + 2 * inward]});
    const auto joint = line.end() - 3;
    const auto away_from_joint = [&](int step) {
      return mesh::Point<dim>(4 * mesh_.nodes[joint[step]] - 3 * mesh_.nodes[*joint] -
                              mesh_.nodes[joint[2 * step]])
          .normalized();
    };
    constexpr double most_kink = 0.03;  // radians
    return mesh_.has_mesh_lines || (away_from_joint(1) + away_from_joint(-1)).norm() < most_kink;
  }

  const mesh::Mesh<dim>& mesh_;
  std::vector<std::array<int, 2>> cells_at_face_;  ///< by the face's centre node
};

/// The slopes, at `node`, of the Lagrange polynomials in the distance along the line.
template <int dim>
std::array<double, 5> slopes_along(const mesh::Mesh<dim>& mesh, std::span<const int> line, int node) {
  std::array<double, 5> distance{};
  for (std::size_t i = 1; i < line.size(); ++i) {
    distance[i] = distance[i - 1] + (mesh.nodes[line[i]] - mesh.nodes[line[i - 1]]).norm();
  }
  const auto own = static_cast<std::size_t>(std::ranges::find(line, node) - line.begin());
  std::array<double, 5> slopes{};
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (i == own) {
      continue;
    }
    slopes[i] = 1 / (distance[i] - distance[own]);
    for (std::size_t j = 0; j < line.size(); ++j) {
      slopes[i] *= j == i || j == own ? 1 : (distance[own] - distance[j]) / (distance[i] - distance[j]);
    }
    slopes[own] -= slopes[i];
  }
  return slopes;
}

/// For the nodes that are not `done`: the mean over their cells of each one's gradient, carried out linearly
/// from the two-point Gauss rule, where it is most accurate.
template <int dim>
void add_cell_means(const mesh::Mesh<dim>& mesh, const std::vector<bool>& done,
                    std::array<Triplets, dim>& triplets) {
  const double shrinkage = 1 / std::sqrt(3.0);  // takes a hypercube's vertices to those points
  std::vector<int> counts(mesh.nodes.size(), 0);
  for (const auto& cell : mesh.cells) {
    std::ranges::for_each(cell, [&](int node) { ++counts[node]; });
  }
  std::vector<mesh::CellGradients<dim>> at_points;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto& nodes = mesh.cells[cell];
    if (std::ranges::all_of(nodes, [&](int node) { return done[node]; })) {
      continue;
    }
    const auto& element = mesh.element(cell);
    at_points.clear();
    for (const int vertex : element.vertices) {
      const mesh::Point<dim> at = element.centre + shrinkage * (element.nodes[vertex] - element.centre);
      at_points.emplace_back(
          element.quadratic.gradients(at).lazyProduct(mesh.jacobian({cell, at}).inverse().eval()));
    }
    for (int k = 0; k < nodes.size(); ++k) {
      if (done[nodes[k]]) {
        continue;
      }
      const mesh::CellVector<dim> weights =
          element.linear.values(element.centre + (element.nodes[k] - element.centre) / shrinkage);
      mesh::CellGradients<dim> sum = mesh::CellGradients<dim>::Zero(nodes.size(), dim);
      for (int q = 0; q < weights.size(); ++q) {
        sum += weights[q] / counts[nodes[k]] * at_points[q];
      }
      for (int axis = 0; axis < dim; ++axis) {
        scatter(triplets[axis], sum.col(axis).transpose(), std::array{nodes[k]}, nodes);
      }
    }
  }
}

}  // namespace

template <int dim>
std::array<SparseRows, dim> nodal_gradient(const mesh::Mesh<dim>& mesh, const std::vector<int>& wanted) {
  const MeshLines<dim> mesh_lines(mesh);
  std::array<Triplets, dim> triplets;
  std::vector<bool> done(mesh.nodes.size(), true);
  for (const int node : wanted) {
    done[node] = false;
  }
  for (int index = 0; index < mesh.cell_count() * mesh::most_cell_nodes<dim>; ++index) {
    const int cell = index / mesh::most_cell_nodes<dim>;
    const int local = index % mesh::most_cell_nodes<dim>;
    const int node = mesh.cells[cell][local];
    if (!mesh.cells[cell].is_hypercube() || done[node]) {
      continue;
    }
    done[node] = true;
    std::array<std::vector<int>, dim> lines;
    std::array<std::array<double, 5>, dim> slopes{};
    Eigen::Matrix<double, dim, dim> tangents = decltype(tangents)::Zero();  // a row a line
    for (int d = 0; d < dim; ++d) {
      lines[d] = mesh_lines.around(cell, local, d);
      slopes[d] = slopes_along(mesh, lines[d], node);
      for (std::size_t i = 0; i < lines[d].size(); ++i) {
        tangents.row(d) += slopes[d][i] * (mesh.nodes[lines[d][i]] - mesh.nodes[node]);
      }
    }
    // A line may be missing, and where a box is mapped to a sphere its edges flatten out.
    if (std::abs(tangents.determinant()) < 0.2) {
      done[node] = false;
      continue;
    }
    const Eigen::Matrix<double, dim, dim> to_axes = tangents.inverse();
    for (int entry = 0; entry < dim * dim; ++entry) {
      const int axis = entry / dim;
      const int d = entry % dim;
      for (std::size_t i = 0; i < lines[d].size() && to_axes(axis, d) != 0; ++i) {
        triplets[axis].emplace_back(node, lines[d][i], to_axes(axis, d) * slopes[d][i]);
      }
    }
  }
  add_patch_gradients<dim>(mesh, done, triplets);
  add_cell_means<dim>(mesh, done, triplets);
  std::array<SparseRows, dim> gradient;
  for (int axis = 0; axis < dim; ++axis) {
    gradient[axis] = sum_triplets(mesh.node_count(), mesh.node_count(), triplets[axis]);
  }
  return gradient;
}

template std::array<SparseRows, 2> nodal_gradient<2>(const mesh::Mesh<2>&, const std::vector<int>&);
template std::array<SparseRows, 3> nodal_gradient<3>(const mesh::Mesh<3>&, const std::vector<int>&);

}  // namespace tribodamage::solver
