#include "solver/fem/finite_element_space.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <ranges>

#include <deal.II/base/quadrature.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/tria.h>
#include <deal.II/hp/fe_collection.h>
#include <deal.II/lac/affine_constraints.h>

#include "materials/base/failure.h"
#include "mesh/cells/deal_elements.h"

namespace tribodamage::solver {
namespace {

constexpr unsigned int degree = 2;

/// An isoparametric mapping, through the nodes that it has last been given. MappingFEField cannot serve a
/// mesh of several kinds of cell.
template <int dim, typename Mapping>
class NodalMapping : public Mapping {
 public:
  template <typename Argument>
  NodalMapping(const Argument& argument, const std::vector<dealii::Point<dim>>& nodes)
      : Mapping(argument), nodes_(nodes) {}

 protected:
  [[nodiscard]] std::vector<dealii::Point<dim>> compute_mapping_support_points(
      const typename dealii::Triangulation<dim>::cell_iterator& /*cell*/) const override {
    return nodes_;
  }

 private:
  const std::vector<dealii::Point<dim>>& nodes_;
};

/// FEValues for the cells of one kind.
template <int dim>
class CellEvaluator {
 public:
  CellEvaluator(const dealii::FiniteElement<dim>& fe, mesh::CellKind kind)
      : element_(mesh::ReferenceElement<dim>::of(kind)),
        nodes_(element_.size()),
        mapping_(make_mapping(fe)),
        fe_values_(*mapping_, fe, make_quadrature(),
                   dealii::update_gradients | dealii::update_quadrature_points | dealii::update_JxW_values |
                       dealii::update_inverse_jacobians) {
    const auto points = static_cast<int>(element_.gauss.size());
    plain_.positions.resize(points);
    plain_.weights.resize(points);
    plain_.inverse_jacobians.resize(points);
    plain_.values.resize(element_.size(), points);
    plain_.gradients.resize(element_.size(), dim * points);
    for (int q = 0; q < points; ++q) {
      plain_.values.col(q) = element_.quadratic.values(element_.gauss[q].point);
      for (const int function : element_.shape_functions) {
        const dealii::Tensor<2, dim> hessian =
            fe.shape_grad_grad(function, fe_values_.get_quadrature().point(q));
        auto& copy = plain_.reference_hessians.emplace_back();
        for (int d = 0; d < dim; ++d) {
          copy.row(d) = mesh::from_deal<dim>(hessian[d]);
        }
      }
    }
  }

  const CellValues<dim>& reinit(const typename dealii::Triangulation<dim>::cell_iterator& cell,
                                const mesh::Mesh<dim>& mesh, int number) {
    plain_.nodes = mesh.cells[number];
    for (int k = 0; const int function : element_.shape_functions) {
      nodes_[function] = mesh::to_deal<dim>(mesh.nodes[plain_.nodes[k++]]);
    }
    fe_values_.reinit(cell);
    for (const unsigned int q : fe_values_.quadrature_point_indices()) {
      plain_.positions[q] = mesh::from_deal<dim>(fe_values_.quadrature_point(q));
      plain_.weights[q] = fe_values_.JxW(q) * mesh.sweep(plain_.positions[q]);
      for (int d = 0; d < dim; ++d) {
        plain_.inverse_jacobians[q].row(d) = mesh::from_deal<dim>(fe_values_.inverse_jacobian(q)[d]);
      }
      for (int k = 0; const int function : element_.shape_functions) {
        plain_.gradients.row(k++).template segment<dim>(dim * q) =
            mesh::from_deal<dim>(fe_values_.shape_grad(function, q));
      }
    }
    return plain_;
  }

 private:
  [[nodiscard]] std::unique_ptr<dealii::Mapping<dim>> make_mapping(
      const dealii::FiniteElement<dim>& fe) const {
    if (fe.reference_cell().is_hyper_cube()) {
      return std::make_unique<NodalMapping<dim, dealii::MappingQ<dim>>>(degree, nodes_);
    }
    return std::make_unique<NodalMapping<dim, dealii::MappingFE<dim>>>(fe, nodes_);
  }

  [[nodiscard]] dealii::Quadrature<dim> make_quadrature() const {
    std::vector<dealii::Point<dim>> points;
    std::vector<double> weights;
    for (const auto& [point, weight] : element_.gauss) {
      points.push_back(mesh::to_deal<dim>(point));
      weights.push_back(weight);
    }
    return {points, weights};
  }

  const mesh::ReferenceElement<dim>& element_;
  std::vector<dealii::Point<dim>> nodes_;  ///< in the order of the shape functions
  std::unique_ptr<dealii::Mapping<dim>> mapping_;
  dealii::FEValues<dim> fe_values_;
  CellValues<dim> plain_;
};

template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> empty_triangulation(const Ranks& ranks) {
  // p4est balances across vertices too, so this gives the same cells on any number of ranks.
  constexpr auto smoothing = dealii::Triangulation<dim>::limit_level_difference_at_vertices;
  if (ranks.is_alone()) {
    return std::make_unique<dealii::Triangulation<dim>>(smoothing);
  }
  static std::once_flag silenced;
  std::call_once(silenced, [] { p4est_init(nullptr, SC_LP_SILENT); });
  ranks.agree();
  return std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(
      MPI_Comm_f2c(ranks.communicator()), smoothing);
}

}  // namespace

template <int dim>
struct FiniteElementSpace<dim>::Objects {
  Objects(const mesh::CoarseMesh<dim>& coarse, const Ranks& all_ranks)
      : ranks(coarse.refinement ? all_ranks : Ranks()), triangulation(empty_triangulation<dim>(ranks)) {
    make_grid(coarse);
    if (coarse.refinement) {
      refine_grid(*coarse.refinement);
    }
    setup_dofs(coarse.mesh);
    make_constraints(coarse);
  }

  void make_grid(const mesh::CoarseMesh<dim>& coarse) {
    const mesh::Mesh<dim>& mesh = coarse.mesh;
    std::vector<dealii::Point<dim>> vertices;
    std::vector<int> vertex_at_node(mesh.nodes.size(), -1);
    std::vector<dealii::CellData<dim>> cells(mesh.cells.size());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      cells[cell].vertices.clear();
      for (const int corner : mesh.element(cell).vertices) {
        const int node = mesh.cells[cell][corner];
        if (vertex_at_node[node] < 0) {
          vertex_at_node[node] = static_cast<int>(vertices.size());
          vertices.push_back(mesh::to_deal<dim>(mesh.nodes[node]));
        }
        cells[cell].vertices.push_back(vertex_at_node[node]);
      }
      cells[cell].material_id = coarse.cell_materials.empty() ? 0 : coarse.cell_materials[cell];
    }
    try {
      triangulation->create_triangulation(vertices, cells, {});
    } catch (const dealii::ExceptionBase&) {
      throw BadInput(
          "", "a cell is inverted between its corners, though its curved edges hide that. Mesh it again");
    }
    // Children inherit a face's id: 1 + the number of the first coarse facet there.
    for (int index = static_cast<int>(mesh.boundary.size());
         const auto& facet : mesh.boundary | std::views::reverse) {
      const typename dealii::Triangulation<dim>::cell_iterator cell(triangulation.get(), 0, facet.cell);
      cell->face(facet.cell_side)->set_boundary_id(index--);
    }
  }

  void refine_grid(const typename mesh::CoarseMesh<dim>::Refinement& refinement) {
    for (;;) {
      bool is_flagged = false;
      for (const auto& cell : triangulation->active_cell_iterators()) {
        std::array<mesh::Point<dim>, 1U << dim> vertices;
        for (const unsigned int v : cell->vertex_indices()) {
          vertices[v] = mesh::from_deal<dim>(cell->vertex(v));
        }
        if (cell->is_locally_owned() && refinement.is_too_large(vertices)) {
          cell->set_refine_flag();
          is_flagged = true;
        }
      }
      if (!ranks.any(is_flagged)) {
        return;
      }
      triangulation->execute_coarsening_and_refinement();
    }
  }

  void setup_dofs(const mesh::Mesh<dim>& coarse) {
    for (const auto& cell : coarse.cells) {
      if (std::ranges::count(kinds, cell.kind()) == 0) {
        kinds.push_back(cell.kind());
        elements.push_back(*mesh::make_finite_element<dim>(cell.kind(), degree));
      }
    }
    dof_handler.reinit(*triangulation);
    // Only hypercubes are refined, so a mesh of several kinds has its coarse cells.
    for (const auto& cell : dof_handler.active_cell_iterators()) {
      if (kinds.size() > 1) {
        cell->set_active_fe_index(index_of(coarse.cells[cell->index()].kind()));
      }
    }
    dof_handler.distribute_dofs(elements);
  }

  void make_constraints(const mesh::CoarseMesh<dim>& coarse) {
    if (!ranks.is_alone()) {
      constraints.reinit(dealii::DoFTools::extract_locally_relevant_dofs(dof_handler));
    }
    if (triangulation->n_global_levels() > 1) {
      dealii::DoFTools::make_hanging_node_constraints(dof_handler, constraints);
    }
    if (!coarse.ties.empty()) {
      constrain_ties(coarse);
    }
    for (const auto& cell : dof_handler.active_cell_iterators()) {
      if (coarse.is_first_order && cell->is_locally_owned()) {
        constrain_to_vertices(dofs_of(cell));
      }
    }
    constraints.close();
  }

  void constrain_ties(const mesh::CoarseMesh<dim>& coarse) {
    std::vector<int> dof_at_node(coarse.mesh.nodes.size());
    for (const auto& cell : dof_handler.active_cell_iterators()) {
      for (int k = 0; const int dof : dofs_of(cell)) {
        dof_at_node[coarse.mesh.cells[cell->index()][k++]] = dof;
      }
    }
    for (const auto& [node, masters] : coarse.ties) {
      constraints.add_line(dof_at_node[node]);
      for (const auto& [master, weight] : masters) {
        constraints.add_entry(dof_at_node[node], dof_at_node[master], weight);
      }
    }
  }

  void constrain_to_vertices(const mesh::CellNodes<dim>& dofs) {
    const auto& element = mesh::ReferenceElement<dim>::of(dofs.kind());
    for (int k = 0; k < dofs.size(); ++k) {
      if (constraints.is_constrained(dofs[k]) || std::ranges::count(element.vertices, k) > 0) {
        continue;
      }
      constraints.add_line(dofs[k]);
      const mesh::CellVector<dim> weights = element.linear.values(element.nodes[k]);
      for (int v = 0; v < weights.size(); ++v) {
        if (weights[v] > 0) {
          constraints.add_entry(dofs[k], dofs[element.vertices[v]], weights[v]);
        }
      }
    }
  }

  [[nodiscard]] unsigned int index_of(mesh::CellKind kind) const {
    return static_cast<unsigned int>(std::ranges::find(kinds, kind) - kinds.begin());
  }

  /// In the order of the ReferenceElement's nodes.
  [[nodiscard]] mesh::CellNodes<dim> dofs_of(
      const typename dealii::DoFHandler<dim>::active_cell_iterator& cell) const {
    mesh::CellNodes<dim> dofs(kinds[cell->active_fe_index()]);
    std::vector<dealii::types::global_dof_index> indices(dofs.size());
    cell->get_dof_indices(indices);
    std::ranges::transform(mesh::ReferenceElement<dim>::of(dofs.kind()).shape_functions, dofs.begin(),
                           [&](int function) { return static_cast<int>(indices[function]); });
    return dofs;
  }

  Ranks ranks;  ///< that share the triangulation
  std::unique_ptr<dealii::Triangulation<dim>> triangulation;
  std::vector<mesh::CellKind> kinds;  ///< of each of the elements
  dealii::hp::FECollection<dim> elements;
  dealii::DoFHandler<dim> dof_handler;
  dealii::AffineConstraints<double> constraints;
};

template <int dim>
FiniteElementSpace<dim>::FiniteElementSpace(const mesh::CoarseMesh<dim>& coarse, const Ranks& ranks)
    : objects_(std::make_unique<Objects>(coarse, ranks)) {}

template <int dim>
FiniteElementSpace<dim>::~FiniteElementSpace() = default;

template <int dim>
bool FiniteElementSpace<dim>::is_distributed() const {
  return !objects_->ranks.is_alone();
}

template <int dim>
int FiniteElementSpace<dim>::dof_count() const {
  return static_cast<int>(objects_->dof_handler.n_dofs());
}

template <int dim>
std::vector<ActiveCell<dim>> FiniteElementSpace<dim>::active_cells() const {
  std::vector<ActiveCell<dim>> owned;
  for (const auto& cell : objects_->dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned()) {
      continue;
    }
    ActiveCell<dim>& plain =
        owned.emplace_back(ActiveCell<dim>{.level = cell->level(),
                                           .index = cell->index(),
                                           .owner = objects_->ranks.index(),
                                           .material = static_cast<int>(cell->material_id()),
                                           .dofs = objects_->dofs_of(cell)});
    for (const unsigned int v : cell->vertex_indices()) {
      std::ranges::copy(mesh::from_deal<dim>(cell->vertex(v)), plain.vertices[v].begin());
    }
    plain.coarse_facets.fill(-1);
    for (const unsigned int face : cell->face_indices()) {
      if (cell->face(face)->at_boundary()) {
        plain.coarse_facets[face] = static_cast<int>(cell->face(face)->boundary_id()) - 1;
      }
    }
  }
  return objects_->ranks.all_gather(owned);
}

template <int dim>
std::vector<ConstraintTerm> FiniteElementSpace<dim>::constraint_terms() const {
  std::vector<ConstraintTerm> owned;
  for (const auto& line : objects_->constraints.get_lines()) {
    for (const auto& [master, weight] : line.entries) {
      if (objects_->dof_handler.locally_owned_dofs().is_element(line.index)) {
        owned.push_back({static_cast<int>(line.index), static_cast<int>(master), weight});
      }
    }
  }
  return objects_->ranks.all_gather(owned);
}

template <int dim>
void FiniteElementSpace<dim>::for_each_cell(const mesh::Mesh<dim>& mesh,
                                            const std::vector<CellAddress>& cells,
                                            const CellVisitor<dim>& visit) const {
  std::map<mesh::CellKind, CellEvaluator<dim>> evaluators;
  for (const auto& [number, level, index] : cells) {
    const mesh::CellKind kind = mesh.cells[number].kind();
    CellEvaluator<dim>& evaluator =
        evaluators.try_emplace(kind, objects_->elements[objects_->index_of(kind)], kind).first->second;
    visit(evaluator.reinit({objects_->triangulation.get(), level, index}, mesh, number));
  }
}

template class FiniteElementSpace<2>;
template class FiniteElementSpace<3>;

}  // namespace tribodamage::solver
