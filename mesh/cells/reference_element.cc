#include "mesh/cells/reference_element.h"

#include <algorithm>

#include "mesh/cells/tabulation.h"

namespace tribodamage::mesh {

template <int dim>
const ReferenceElement<dim>& ReferenceElement<dim>::of(CellKind kind) {
  // deal.II takes milliseconds to set up an element, so each waits until it is needed.
  switch (kind) {
    case CellKind::triangle:
    case CellKind::tetrahedron: {
      static const ReferenceElement simplex = tabulate_element<dim>(kind);
      return simplex;
    }
    case CellKind::wedge: {
      static const ReferenceElement wedge = tabulate_element<dim>(kind);
      return wedge;
    }
    default: {
      static const ReferenceElement cube = tabulate_element<dim>(kind);
      return cube;
    }
  }
}

template <int dim>
int ReferenceElement<dim>::node_at(const Point<dim>& reference) const {
  const auto found =
      std::ranges::find_if(nodes, [&](const Point<dim>& node) { return (node - reference).norm() < 1e-9; });
  return found == nodes.end() ? -1 : static_cast<int>(found - nodes.begin());
}

template <int dim>
Point<dim> ReferenceElement<dim>::clamped(const Point<dim>& reference) const {
  Point<dim> inside = reference.cwiseMax(0);
  // Onto the slanted face: the positive coordinates give up equal shares of their excess.
  for (int pass = 0; pass < simplex_directions; ++pass) {
    double excess = -1;
    int positive = 0;
    for (int d = 0; d < std::min(simplex_directions, dim); ++d) {
      excess += inside[d];
      positive += inside[d] > 0 ? 1 : 0;
    }
    for (int d = 0; d < std::min(simplex_directions, dim) && excess > 0; ++d) {
      inside[d] = std::max(0.0, inside[d] - excess / positive);
    }
  }
  return inside.cwiseMin(1);
}

template <int dim>
std::vector<typename ReferenceElement<dim>::Child> ReferenceElement<dim>::children(int parts) const
    requires(dim < 3) {
  std::vector<Child> all;
  for (int row = 0; row < (dim == 2 ? parts : 1); ++row) {
    for (int column = 0; column < parts; ++column) {
      const Point<dim> corner = Point<2>(column, row).head<dim>() / parts;
      // A square beyond the slanted edge stands for the turned triangle at its mirror image.
      all.push_back(simplex_directions > 0 && row + column >= parts
                        ? Child{Point<dim>::Ones() - corner, -1.0 / parts}
                        : Child{corner, 1.0 / parts});
    }
  }
  return all;
}

template <int dim>
CellVector<dim> ReferenceElement<dim>::hats(const Point<dim>& reference) const requires(dim < 3) {
  CellVector<dim> weights(size());
  for (int node = 0; node < size(); ++node) {
    const Point<dim> apart = 2 * (reference - nodes[node]);
    weights[node] = simplex_directions > 0
                        ? std::max(0.0, 1 - std::max(apart.cwiseAbs().maxCoeff(), std::abs(apart.sum())))
                        : (1 - apart.array().abs()).max(0).prod();
  }
  return weights;
}

template struct ReferenceElement<1>;
template struct ReferenceElement<2>;
template struct ReferenceElement<3>;

}  // namespace tribodamage::mesh
