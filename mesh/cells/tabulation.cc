#include "mesh/cells/tabulation.h"

#include <algorithm>

#include <deal.II/base/quadrature.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_wedge_p.h>

#include "mesh/cells/deal_elements.h"

namespace tribodamage::mesh {
namespace {

/// Of the element's polynomial space, in tensor order. Divided by the degree, they are also its nodes.
template <int dim>
std::vector<std::array<int, dim>> monomials_of(int simplex_directions, int degree) {
  std::vector<std::array<int, dim>> monomials;
  for (int index = 0; index < most_cell_nodes<dim>; ++index) {
    std::array<int, dim> exponents{};
    int in_simplex = 0;
    for (int d = 0; d < dim; ++d) {
      exponents[d] = tensor_index(index, d);
      in_simplex += d < simplex_directions ? exponents[d] : 0;
    }
    if (std::max(std::ranges::max(exponents), in_simplex) <= degree) {
      monomials.push_back(exponents);
    }
  }
  return monomials;
}

template <int dim>
Point<dim> node_of(const std::array<int, dim>& exponents) {
  return Eigen::Vector<int, dim>(exponents.data()).template cast<double>() / 2;
}

template <int dim>
void add_nodes(ReferenceElement<dim>& element, const dealii::FiniteElement<dim>& quadratic) {
  const auto monomials = monomials_of<dim>(element.simplex_directions, 2);
  element.nodes.resize(monomials.size());
  element.shape_functions.resize(monomials.size());
  for (int index = 0; index < element.size(); ++index) {
    const Point<dim> place = node_of<dim>(monomials[index]);
    int function = 0;
    while (quadratic.shape_value(function, to_deal<dim>(place)) < 0.5) {
      ++function;
    }
    const int node = element.kind == hypercube<dim> ? index : function;
    element.nodes[node] = place;
    element.shape_functions[node] = function;
  }
  if (dim > 1 && element.kind == hypercube<dim>) {
    element.quadratic =
        Basis<dim>::tensor_product(ReferenceElement<1>::of(CellKind::line).quadratic.coefficients());
    return;
  }
  element.quadratic = Basis<dim>(monomials, element.nodes, [&](int node, const Point<dim>& at) {
    return quadratic.shape_value(element.shape_functions[node], to_deal<dim>(at));
  });
}

template <int dim>
void add_vertices(ReferenceElement<dim>& element, const dealii::FiniteElement<dim>& linear) {
  std::vector<Point<dim>> places;
  for (unsigned int vertex = 0; vertex < linear.n_dofs_per_cell(); ++vertex) {
    // deal.II numbers the vertices' shape functions first.
    element.vertices.push_back(static_cast<int>(std::ranges::find(element.shape_functions, vertex) -
                                                element.shape_functions.begin()));
    element.centre += places.emplace_back(element.nodes[element.vertices.back()]) / linear.n_dofs_per_cell();
  }
  element.linear = Basis<dim>(
      monomials_of<dim>(element.simplex_directions, 1), places,
      [&](int vertex, const Point<dim>& at) { return linear.shape_value(vertex, to_deal<dim>(at)); });
}

template <int dim>
void add_sides(ReferenceElement<dim>& element, const dealii::ReferenceCell& cell) {
  for (const unsigned int face : cell.face_indices()) {
    std::vector<int> corners;
    for (const unsigned int vertex : cell.face_reference_cell(face).vertex_indices()) {
      corners.push_back(element.vertices[cell.face_to_cell_vertices(face, vertex, 1)]);
    }
    if (element.kind == hypercube<dim>) {
      std::ranges::sort(corners);
    }
    auto& side = element.sides.emplace_back();
    side.kind = corners.size() == 3 ? CellKind::triangle : hypercube<dim - 1>;
    const auto& facet = ReferenceElement<dim - 1>::of(side.kind);
    for (const Point<dim - 1>& node : facet.nodes) {
      const CellVector<dim - 1> weights = facet.linear.values(node);
      Point<dim> place = Point<dim>::Zero();
      for (int k = 0; k < weights.size(); ++k) {
        place += weights[k] * element.nodes[corners[k]];
      }
      side.nodes.push_back(element.node_at(place));
    }
  }
}

}  // namespace

template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> make_finite_element(CellKind kind, unsigned int degree) {
  if constexpr (dim == 3) {
    if (kind == CellKind::wedge) {
      return std::make_unique<dealii::FE_WedgeP<dim>>(degree);
    }
  }
  if (kind == hypercube<dim>) {
    return std::make_unique<dealii::FE_Q<dim>>(degree);
  }
  return std::make_unique<dealii::FE_SimplexP<dim>>(degree);
}

template <int dim>
ReferenceElement<dim> tabulate_element(CellKind kind) {
  ReferenceElement<dim> element{.kind = kind,
                                .simplex_directions = kind == hypercube<dim>    ? 0
                                                      : kind == CellKind::wedge ? 2
                                                                                : dim};
  const auto linear = make_finite_element<dim>(kind, 1);
  add_nodes(element, *make_finite_element<dim>(kind, 2));
  add_vertices(element, *linear);
  if constexpr (dim > 1) {
    add_sides(element, linear->reference_cell());
  }
  const dealii::Quadrature<dim> rule = linear->reference_cell().template get_gauss_type_quadrature<dim>(3);
  for (unsigned int q = 0; q < rule.size(); ++q) {
    element.gauss.push_back({from_deal<dim>(rule.point(q)), rule.weight(q)});
  }
  return element;
}

template std::unique_ptr<dealii::FiniteElement<2>> make_finite_element(CellKind, unsigned int);
template std::unique_ptr<dealii::FiniteElement<3>> make_finite_element(CellKind, unsigned int);
template ReferenceElement<1> tabulate_element(CellKind);
template ReferenceElement<2> tabulate_element(CellKind);
template ReferenceElement<3> tabulate_element(CellKind);

}  // namespace tribodamage::mesh
