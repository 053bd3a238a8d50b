#include "solver/fem/discretisation.h"

#include <algorithm>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q_cache.h>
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

}  // namespace

template <int dim>
struct Discretisation<dim>::Elements {
  static constexpr int node_count = mesh::nodes_per_cell<dim>;

  dealii::Triangulation<dim> triangulation;
  dealii::FE_Q<dim> element{degree};
  dealii::MappingQCache<dim> mapping{degree};
  /// Of each cell, in the order of the element's shape functions.
  std::vector<std::array<int, node_count>> nodes;

  /// Cells may be collapsed, or hang on larger ones, so each has vertices of its own. Its shape is all in the
  /// mapping, and the mesh's node numbers join it to its neighbours.
  Elements(const mesh::Mesh<dim>& mesh, const std::vector<int>& own_cells) {
    std::vector<dealii::Point<dim>> vertices;
    std::vector<dealii::CellData<dim>> cells(own_cells.size());
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      for (const unsigned int vertex : dealii::GeometryInfo<dim>::vertex_indices()) {
        cells[cell].vertices[vertex] = vertices.size();
        vertices.push_back(dealii::GeometryInfo<dim>::unit_cell_vertex(vertex));
      }
    }
    triangulation.create_triangulation(vertices, cells, {});
    std::array<int, node_count> tensor_numbers{};
    for (int i = 0; i < node_count; ++i) {
      for (int d = dim - 1; d >= 0; --d) {
        tensor_numbers[i] = 3 * tensor_numbers[i] +
                            static_cast<int>(std::lround(2 * element.get_unit_support_points()[i][d]));
      }
    }
    for (const int cell : own_cells) {
      std::ranges::transform(tensor_numbers, nodes.emplace_back().begin(),
                             [&](int number) { return mesh.cells[cell][number]; });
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

  void for_each_cell(const mesh::Mesh<dim>& mesh, const Visitor& visit) const {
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
        point.weight = values.JxW(q) * mesh.sweep(point.position);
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
Discretisation<dim>::Discretisation(const mesh::Mesh<dim>& mesh, Partition partition)
    : mesh_(mesh),
      partition_(std::move(partition)),
      elements_(std::make_unique<Elements>(mesh, partition_.cells.numbers())) {}

template <int dim>
Discretisation<dim>::~Discretisation() = default;

template <int dim>
void Discretisation<dim>::for_each_cell_at_gauss_points(const Visitor& visit) const {
  elements_->for_each_cell(mesh_, visit);
}

template <int dim>
std::vector<BoundaryPoint<dim>> Discretisation<dim>::boundary_points(mesh::Face side) const {
  std::vector<int> on_side;
  for (const auto& facet : mesh_.boundary) {
    if (facet.side == side) {
      on_side.push_back(facet.centre());
    }
  }
  std::ranges::sort(on_side);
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
      if (!std::ranges::binary_search(
              on_side, point.nodes[element.face_to_cell_index(element.n_dofs_per_face() - 1, face)])) {
        continue;
      }
      values.reinit(cell, face);
      for (const unsigned int q : values.quadrature_point_indices()) {
        point.position = from_deal<dim>(values.quadrature_point(q));
        point.normal = from_deal<dim>(values.normal_vector(q));
        point.weight = values.JxW(q) * mesh_.sweep(point.position);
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
template class Discretisation<3>;

}  // namespace tribodamage::solver
