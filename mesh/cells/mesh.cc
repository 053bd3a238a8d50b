#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

template <int dim>
Eigen::MatrixXd Mesh<dim>::coordinates(std::span<const int> numbers) const {
  Eigen::MatrixXd columns(dim, numbers.size());
  for (int k = 0; const int node : numbers) {
    columns.col(k++) = nodes[node];
  }
  return columns;
}

template <int dim>
Point<dim> Mesh<dim>::position(const Location<dim>& at) const {
  return weighted_sum(nodes, cells[at.cell].begin(), weights(at));
}

template <int dim>
Point<dim> Mesh<dim>::position(const BoundaryFace& facet, const Point<dim - 1>& reference) const {
  return weighted_sum(nodes, facet.nodes.begin(), facet.element().quadratic.values(reference));
}

template <int dim>
Eigen::Matrix<double, dim, dim> Mesh<dim>::jacobian(const Location<dim>& at) const {
  return weighted_sum(nodes, cells[at.cell].begin(), element(at.cell).quadratic.gradients(at.reference));
}

template <int dim>
double Mesh<dim>::interpolate(const Eigen::Ref<const Eigen::VectorXd>& field, const Location<dim>& at) const {
  const CellVector<dim> shares = weights(at);
  double sum = 0;
  for (int k = 0; const int node : cells[at.cell]) {
    sum += shares[k++] * field[node];
  }
  return sum;
}

template <int dim>
typename Mesh<dim>::BoundaryFace Mesh<dim>::facet_of(int cell, int cell_side, Face side) const {
  const auto& [kind, places] = element(cell).sides[cell_side];
  BoundaryFace facet{CellNodes<dim - 1>(kind), side, cell, cell_side};
  std::ranges::transform(places, facet.nodes.begin(), [&](int place) { return cells[cell][place]; });
  return facet;
}

template <int dim>
std::vector<int> Mesh<dim>::nodes_on(Face side) const {
  std::vector<int> found;
  for (const BoundaryFace& face : boundary) {
    if (face.side == side) {
      found.insert(found.end(), face.nodes.begin(), face.nodes.end());
    }
  }
  std::ranges::sort(found);
  found.erase(std::ranges::unique(found).begin(), found.end());
  return found;
}

template struct Mesh<2>;
template struct Mesh<3>;

}  // namespace tribodamage::mesh
