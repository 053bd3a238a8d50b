#include "solver/fem/discretisation.h"

#include <algorithm>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q_cache.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria.h>

namespace tribodamage::solver {
namespace {

constexpr int degree = 2;

template <int dim>
dealii::Point<dim> to_deal(const mesh::Point<dim>& point) {
  dealii::Point<dim> converted;
  std::copy_n(point.data(), dim, converted.begin_raw());
  return converted;
}

template <int dim>
mesh::Point<dim> from_deal(const dealii::Tensor<1, dim>& tensor) {
  mesh::Point<dim> converted;
  for (int d = 0; d < dim; ++d) {
    converted[d] = tensor[d];
  }
  return converted;
}

/// The tensor-order node at a cell's vertex.
template <int dim>
int node_at_vertex(unsigned int vertex) {
  int node = 0;
  for (int d = 0, stride = 2; d < dim; ++d, stride *= 3) {
    node += static_cast<int>((vertex >> d) & 1U) * stride;
  }
  return node;
}

}  // namespace

template <int dim>
struct Discretisation<dim>::Elements {
  static constexpr int node_count = mesh::nodes_per_cell<dim>;

  dealii::Triangulation<dim> triangulation;
  dealii::FE_Q<dim> element{degree};
  dealii::MappingQCache<dim> mapping{degree};
  /// Of each cell, in the order of the element's shape functions.
  std::vector<std::array<int, node_count>> nodes;

  explicit Elements(const mesh::Mesh<dim>& mesh) {
    std::vector<dealii::Point<dim>> vertices;
    std::vector<int> vertex_of_node(mesh.nodes.size(), -1);
    std::vector<dealii::CellData<dim>> cells(mesh.cells.size());
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      for (const unsigned int vertex : dealii::GeometryInfo<dim>::vertex_indices()) {
        const int node = mesh.cells[cell][node_at_vertex<dim>(vertex)];
        if (vertex_of_node[node] < 0) {
          vertex_of_node[node] = static_cast<int>(vertices.size());
          vertices.push_back(to_deal<dim>(mesh.nodes[node]));
        }
        cells[cell].vertices[vertex] = vertex_of_node[node];
      }
    }
    const auto as_given = cells;
    dealii::GridTools::consistently_order_cells(cells);
    triangulation.create_triangulation(vertices, cells, {});
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      nodes.push_back(turned_nodes(mesh.cells[cell], as_given[cell].vertices, cells[cell].vertices));
    }
    // MappingQ numbers its support points as FE_Q does.
    mapping.initialize(triangulation, [&](const typename dealii::Triangulation<dim>::cell_iterator& cell) {
      std::vector<dealii::Point<dim>> points;
      for (const int node : nodes[cell->index()]) {
        points.push_back(to_deal<dim>(mesh.nodes[node]));
      }
      return points;
    });
  }

  /// deal.II turns cells so that neighbours agree on their edges. A node's tensor number is linear
  /// in its reference position, so it follows from the numbers at the turned vertices.
  [[nodiscard]] std::array<int, node_count> turned_nodes(const typename mesh::Mesh<dim>::Cell& cell,
                                                         const std::vector<unsigned int>& given,
                                                         const std::vector<unsigned int>& turned) const {
    std::array<int, node_count> ordered{};
    for (int i = 0; i < node_count; ++i) {
      double number = 0;
      for (const unsigned int vertex : dealii::GeometryInfo<dim>::vertex_indices()) {
        const auto before =
            static_cast<unsigned int>(std::ranges::find(given, turned[vertex]) - given.begin());
        number += node_at_vertex<dim>(before) * dealii::GeometryInfo<dim>::d_linear_shape_function(
                                                    element.get_unit_support_points()[i], vertex);
      }
      ordered[i] = cell[std::lround(number)];
    }
    return ordered;
  }

  void for_each_cell(const Visitor& visit) const {
    const dealii::QGauss<dim> quadrature(degree + 1);
    dealii::FEValues<dim> values(mapping, element, quadrature,
                                 dealii::update_gradients | dealii::update_quadrature_points |
                                     dealii::update_JxW_values | dealii::update_inverse_jacobians);
    CellValues<dim> plain;
    for (int q = 0; q < node_count; ++q) {
      for (int i = 0; i < node_count; ++i) {
        plain.points[q].values[i] = element.shape_value(i, quadrature.point(q));
        const auto hessian = element.shape_grad_grad(i, quadrature.point(q));
        for (int d = 0; d < dim; ++d) {
          plain.points[q].reference_curvatures(i, d) = hessian[d][d];
        }
      }
    }
    for (const auto& cell : triangulation.cell_iterators()) {
      values.reinit(cell);
      plain.nodes = nodes[cell->index()];
      for (int q = 0; q < node_count; ++q) {
        CellPoint<dim>& point = plain.points[q];
        point.position = from_deal<dim>(values.quadrature_point(q));
        point.weight = values.JxW(q);
        for (int d = 0; d < dim; ++d) {
          point.inverse_jacobian.row(d) = from_deal<dim>(values.inverse_jacobian(q)[d]);
        }
        for (int i = 0; i < node_count; ++i) {
          point.gradients.row(i) = from_deal<dim>(values.shape_grad(i, q));
        }
      }
      visit(plain);
    }
  }
};

template <int dim>
Discretisation<dim>::Discretisation(const mesh::Mesh<dim>& mesh)
    : mesh_(mesh), elements_(std::make_unique<Elements>(mesh)) {}

template <int dim>
Discretisation<dim>::~Discretisation() = default;

template <int dim>
void Discretisation<dim>::for_each_cell_at_gauss_points(const Visitor& visit) const {
  elements_->for_each_cell(visit);
}

template <int dim>
std::vector<BoundaryPoint<dim>> Discretisation<dim>::boundary_points(mesh::Face side) const {
  const std::vector<int> on_side = mesh_.nodes_on(side);
  const auto& element = elements_->element;
  dealii::FEFaceValues<dim> values(elements_->mapping, element, dealii::QGauss<dim - 1>(degree + 1),
                                   dealii::update_values | dealii::update_quadrature_points |
                                       dealii::update_JxW_values | dealii::update_normal_vectors);
  std::vector<BoundaryPoint<dim>> points;
  for (const auto& cell : elements_->triangulation.cell_iterators()) {
    for (const unsigned int face : cell->face_indices()) {
      BoundaryPoint<dim> point;
      point.nodes = elements_->nodes[cell->index()];
      // A face's last shape function is the one at its centre.
      if (!cell->at_boundary(face) ||
          !std::ranges::binary_search(
              on_side, point.nodes[element.face_to_cell_index(element.n_dofs_per_face() - 1, face)])) {
        continue;
      }
      values.reinit(cell, face);
      for (const unsigned int q : values.quadrature_point_indices()) {
        point.position = from_deal<dim>(values.quadrature_point(q));
        point.normal = from_deal<dim>(values.normal_vector(q));
        point.weight = values.JxW(q);
        for (int i = 0; i < Elements::node_count; ++i) {
          point.values[i] = values.shape_value(i, q);
        }
        points.push_back(point);
      }
    }
  }
  return points;
}

template class Discretisation<2>;

}  // namespace tribodamage::solver
