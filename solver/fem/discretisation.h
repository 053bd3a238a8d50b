#pragma once

#include <vector>

#include "solver/fem/finite_element_space.h"
#include "solver/fem/partition.h"
#include "solver/linalg/assembly.h"

namespace tribodamage::solver {

/// A body's finite elements, with plain arrays of its nodes and DoFs for the code that does not include
/// deal.II.
///
/// A coarse mesh that is not refined keeps its numbers. A refined one has its finest cells first, and is
/// numbered alike on any number of ranks. Further nodes follow for the materials that meet on an interface.
template <int dim>
class Discretisation {
 public:
  /// All ranks call it together. Throws BadInput.
  explicit Discretisation(const mesh::CoarseMesh<dim>& coarse, const Ranks& ranks = {});

  [[nodiscard]] const FiniteElementSpace<dim>& space() const { return space_; }
  [[nodiscard]] const mesh::Mesh<dim>& mesh() const { return mesh_; }
  [[nodiscard]] const Partition& partition() const { return partition_; }
  /// Of a continuous field.
  [[nodiscard]] const DofMap& dofs() const { return dofs_; }
  /// Of a field that may jump from one material to the next.
  [[nodiscard]] DofMap dofs_within_materials() const;
  /// As CoarseMesh::from_file.
  [[nodiscard]] const std::vector<mesh::Weights>& from_file() const { return from_file_; }

  /// The nodes of the locally owned cells.
  [[nodiscard]] CellList owned_cells() const;
  /// Of those cells, in `moved`: this mesh, or a copy with its nodes elsewhere.
  void for_each_cell(const mesh::Mesh<dim>& moved, const CellVisitor<dim>& visit) const {
    space_.for_each_cell(moved, addresses_, visit);
  }

 private:
  /// `closed` gives every node from the unconstrained ones.
  [[nodiscard]] DofMap dof_map(const SparseRows& closed) const;

  FiniteElementSpace<dim> space_;
  mesh::Mesh<dim> mesh_;
  std::vector<int> originals_;  ///< of each node: itself, or the one on an interface that it repeats
  Partition partition_;
  std::vector<typename FiniteElementSpace<dim>::CellAddress> addresses_;
  DofMap dofs_;
  std::vector<mesh::Weights> from_file_;
};

}  // namespace tribodamage::solver
