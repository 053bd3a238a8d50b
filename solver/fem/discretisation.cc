#include "solver/fem/discretisation.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "mesh/cells/editing.h"

namespace tribodamage::solver {
namespace {

/// The finest cells come first, so that a node's stress is taken from the finest around it.
template <int dim>
void sort_by_place(std::vector<ActiveCell<dim>>& cells) {
  std::ranges::sort(cells, [](const ActiveCell<dim>& first, const ActiveCell<dim>& second) {
    return std::tie(second.level, first.vertices) < std::tie(first.level, second.vertices);
  });
}

/// Adds the cells and their nodes, and returns the node of each DoF. Where a hanging DoF lies on a DoF of the
/// larger cell, the two are one node.
template <int dim>
std::vector<int> add_refined_cells(mesh::Mesh<dim>& mesh, const std::vector<ActiveCell<dim>>& cells,
                                   const std::vector<ConstraintTerm>& terms,
                                   const typename mesh::CoarseMesh<dim>::Refinement& refinement,
                                   int dof_count) {
  std::vector<int> twins(dof_count);
  std::iota(twins.begin(), twins.end(), 0);
  for (const auto& [dof, master, weight] : terms) {
    twins[dof] = std::abs(weight - 1) < 1e-9 ? master : twins[dof];
  }
  std::vector<int> nodes(dof_count, -1);
  for (const ActiveCell<dim>& active : cells) {
    auto& cell = mesh.cells.emplace_back(active.dofs.kind());
    const auto& element = mesh::ReferenceElement<dim>::of(cell.kind());
    for (int k = 0; k < cell.size(); ++k) {
      int& node = nodes[twins[active.dofs[k]]];
      if (node < 0) {
        const mesh::CellVector<dim> weights = element.linear.values(element.nodes[k]);
        mesh::Point<dim> in_chart = mesh::Point<dim>::Zero();
        for (int v = 0; v < weights.size(); ++v) {
          in_chart += weights[v] * mesh::Point<dim>(active.vertices[v].data());
        }
        node = mesh.node_count();
        mesh.nodes.push_back(refinement.chart(in_chart));
      }
      cell[k] = nodes[active.dofs[k]] = node;
    }
  }
  return nodes;
}

template <int dim>
std::vector<int> nodes_of_coarse_dofs(const mesh::Mesh<dim>& mesh, const std::vector<ActiveCell<dim>>& cells,
                                      int dof_count) {
  std::vector<int> nodes(dof_count, -1);
  for (const ActiveCell<dim>& active : cells) {
    for (int k = 0; const int node : mesh.cells[active.index]) {
      if (const int known = std::exchange(nodes[active.dofs[k++]], node); known >= 0 && known != node) {
        throw std::logic_error("two cells disagree on the node of a degree of freedom");
      }
    }
  }
  return nodes;
}

/// In the order of the coarse facets. One face may be in several of those, under different names.
template <int dim>
void add_boundary(mesh::Mesh<dim>& mesh, const std::vector<ActiveCell<dim>>& cells,
                  const mesh::Mesh<dim>& coarse) {
  std::map<std::pair<int, int>, std::vector<std::pair<int, int>>> within;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int side = 0; side < 2 * dim; ++side) {
      if (const int facet = cells[cell].coarse_facets[side]; facet >= 0) {
        within[{coarse.boundary[facet].cell, coarse.boundary[facet].cell_side}].emplace_back(cell, side);
      }
    }
  }
  mesh.boundary.clear();
  for (const auto& facet : coarse.boundary) {
    for (const auto& [cell, side] : within[{facet.cell, facet.cell_side}]) {
      mesh.boundary.push_back(mesh.facet_of(cell, side, facet.side));
    }
  }
}

/// The square matrix that gives every node from the unconstrained ones.
SparseRows closed_constraints(const std::vector<ConstraintTerm>& terms, const std::vector<int>& nodes_of_dofs,
                              int node_count) {
  Triplets entries;
  std::vector<bool> is_constrained(node_count, false);
  for (const auto& [dof, master, weight] : terms) {
    if (nodes_of_dofs[dof] != nodes_of_dofs[master] && std::abs(weight) > 1e-12) {
      entries.emplace_back(nodes_of_dofs[dof], nodes_of_dofs[master], weight);
      is_constrained[nodes_of_dofs[dof]] = true;
    }
  }
  for (int node = 0; node < node_count; ++node) {
    if (!is_constrained[node]) {
      entries.emplace_back(node, node, 1);
    }
  }
  return sum_triplets(node_count, node_count, entries);
}

/// A row a node: that of its original, with each master replaced by `master_for(node, master)`.
SparseRows rows_of_originals(const SparseRows& rows, const std::vector<int>& originals,
                             const std::function<int(int, int)>& master_for) {
  Triplets entries;
  for (int node = 0; node < std::ssize(originals); ++node) {
    for (SparseRows::InnerIterator term(rows, originals[node]); term; ++term) {
      entries.emplace_back(node, master_for(node, term.index()), term.value());
    }
  }
  return sum_triplets(std::ssize(originals), std::ssize(originals), entries);
}

/// The square matrix that gives every DoF of a field which is linear in each cell, from those at the
/// vertices.
template <int dim>
SparseRows linear_field(const mesh::Mesh<dim>& mesh, const std::vector<int>& originals,
                        const DofLevel& dofs) {
  Triplets entries;
  std::vector<bool> is_between(dofs.size(), false);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto& element = mesh.element(cell);
    for (int k = 0; k < element.size(); ++k) {
      const int node = mesh.cells[cell][k];
      const int dof = dofs.number_at(node);
      // A node that is tied to a single other leaves that one's place to the other piece.
      if (dof < 0 || is_between[dof] || originals[dofs.places[dof]] != originals[node] ||
          std::ranges::count(element.vertices, k) > 0) {
        continue;
      }
      is_between[dof] = true;
      const mesh::CellVector<dim> weights = element.linear.values(element.nodes[k]);
      for (int v = 0; v < weights.size(); ++v) {
        const int vertex = mesh.cells[cell][element.vertices[v]];
        for (SparseRows::InnerIterator term(dofs.spread, vertex); term && weights[v] > 0; ++term) {
          entries.emplace_back(dof, term.index(), weights[v] * term.value());
        }
      }
    }
  }
  for (int dof = 0; dof < dofs.size(); ++dof) {
    if (!is_between[dof]) {
      entries.emplace_back(dof, dof, 1);
    }
  }
  // A vertex may itself lie between those of a cell that is one level coarser, or of one that it is tied to,
  // but of no other.
  const SparseMatrix once = sum_triplets(dofs.size(), dofs.size(), entries);
  return SparseMatrix(once * once);
}

}  // namespace

template <int dim>
Discretisation<dim>::Discretisation(const mesh::CoarseMesh<dim>& coarse, const Ranks& ranks)
    : space_(coarse, ranks),
      mesh_(coarse.refinement ? mesh::Mesh<dim>() : coarse.mesh),
      from_file_(coarse.from_file) {
  std::vector<ActiveCell<dim>> cells = space_.active_cells();
  const std::vector<ConstraintTerm> terms = space_.constraint_terms();
  if (coarse.refinement) {
    sort_by_place(cells);
  }
  const std::vector<int> nodes_of_dofs =
      coarse.refinement ? add_refined_cells(mesh_, cells, terms, *coarse.refinement, space_.dof_count())
                        : nodes_of_coarse_dofs(mesh_, cells, space_.dof_count());
  const SparseRows closed = closed_constraints(terms, nodes_of_dofs, mesh_.node_count());
  if (coarse.refinement) {
    // A hanging node lies on the larger cell, and not on the true shape, or the mesh would have gaps.
    auto positions = Matrix::Map(mesh_.nodes.front().data(), dim, mesh_.node_count());
    positions = Matrix(positions * closed.transpose());
  }
  add_boundary(mesh_, cells, coarse.mesh);

  originals_.resize(mesh_.nodes.size());
  std::iota(originals_.begin(), originals_.end(), 0);
  const auto of_cells = [&](int ActiveCell<dim>::*member) {
    std::vector<int> values(cells.size());
    std::ranges::transform(cells, values.begin(), member);
    return values;
  };
  for (const int original : coarse.cell_materials.empty()
                                ? std::vector<int>()
                                : mesh::split_materials(mesh_, of_cells(&ActiveCell<dim>::material))) {
    originals_.push_back(original);
    if (!from_file_.empty()) {
      from_file_.push_back(coarse.from_file[original]);
    }
  }

  partition_ = space_.is_distributed() ? Partition(mesh_, ranks, of_cells(&ActiveCell<dim>::owner))
                                       : Partition(mesh_, ranks);
  for (const int cell : partition_.cells.numbers()) {
    addresses_.push_back({cell, cells[cell].level, cells[cell].index});
  }
  dofs_ = dof_map(rows_of_originals(closed, originals_, [](int /*node*/, int master) { return master; }));
}

template <int dim>
DofMap Discretisation<dim>::dof_map(const SparseRows& closed) const {
  const Ranks& ranks = partition_.ranks();
  DofMap map{DofLevel(closed, partition_.node_owners, ranks.count()), ranks};
  std::vector<int> owners(map.size());
  std::ranges::transform(map.places, owners.begin(), [&](int node) { return partition_.node_owners[node]; });
  map.linear = DofLevel(linear_field(mesh_, originals_, map), owners, ranks.count());
  for (const int node : mesh_.elimination_order) {
    if (const int dof = map.number_at(node); dof >= 0 && map.places[dof] == node) {
      map.elimination_order.push_back(dof);
    }
  }
  return map;
}

template <int dim>
DofMap Discretisation<dim>::dofs_within_materials() const {
  std::map<std::pair<int, int>, int> repeats;  // by material and original
  for (int node = 0; node < mesh_.node_count(); ++node) {
    if (originals_[node] != node) {
      repeats[{mesh_.material_at(node), originals_[node]}] = node;
    }
  }
  const auto master_for = [&](int node, int dof) {
    const auto repeat = repeats.find({mesh_.material_at(node), dofs_.places[dof]});
    return repeat == repeats.end() ? dofs_.places[dof] : repeat->second;
  };
  // A node that is tied to another material is its own only master.
  std::vector<bool> is_untied(mesh_.nodes.size());
  for (int node = 0; node < mesh_.node_count(); ++node) {
    is_untied[node] = std::ranges::any_of(columns_in(dofs_.spread, node), [&](int dof) {
      return mesh_.material_at(master_for(node, dof)) != mesh_.material_at(node);
    });
  }
  return dof_map(rows_of_originals(dofs_.spread, originals_, [&](int node, int dof) {
    return is_untied[node] ? node : master_for(node, dof);
  }));
}

template <int dim>
CellList Discretisation<dim>::owned_cells() const {
  CellList cells;
  for (const int cell : partition_.cells.numbers()) {
    cells.emplace_back(mesh_.cells[cell].begin(), mesh_.cells[cell].end());
  }
  return cells;
}

template class Discretisation<2>;
template class Discretisation<3>;

}  // namespace tribodamage::solver
