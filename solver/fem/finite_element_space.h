#pragma once

#include <array>
#include <memory>
#include <vector>

#include "mesh/generators/coarse_mesh.h"
#include "solver/fem/cell_values.h"
#include "solver/parallel/ranks.h"

namespace tribodamage::solver {

/// A cell of the refined triangulation.
template <int dim>
struct ActiveCell {
  int level = 0;
  int index = 0;  ///< within that level, on the rank that owns it
  int owner = 0;
  int material = 0;
  mesh::CellNodes<dim> dofs;
  std::array<std::array<double, dim>, 1U << dim> vertices{};
  std::array<int, 2 * dim> coarse_facets{};  ///< the first that each side lies in, or −1
};

/// One term of a constrained DoF's value. The master is not constrained.
struct ConstraintTerm {
  int dof = 0;
  int master = 0;
  double weight = 0;
};

/// deal.II's triangulation of a body, with the DoFs and the constraints of one scalar quadratic field.
/// Several ranks refine it together, on p4est. A mesh that is not refined is whole on each of them.
template <int dim>
class FiniteElementSpace {
 public:
  /// Throws BadInput, with no key, if deal.II cannot join the cells.
  FiniteElementSpace(const mesh::CoarseMesh<dim>& coarse, const Ranks& ranks);
  ~FiniteElementSpace();
  FiniteElementSpace(const FiniteElementSpace&) = delete;
  FiniteElementSpace& operator=(const FiniteElementSpace&) = delete;

  [[nodiscard]] bool is_distributed() const;
  [[nodiscard]] int dof_count() const;
  // These two gather those of all ranks.
  [[nodiscard]] std::vector<ActiveCell<dim>> active_cells() const;
  [[nodiscard]] std::vector<ConstraintTerm> constraint_terms() const;

  /// A cell's number in a mesh, and its level and index here.
  struct CellAddress {
    int number = 0;
    int level = 0;
    int index = 0;
  };
  /// The cells have the curved shapes that their nodes in `mesh` give them.
  void for_each_cell(const mesh::Mesh<dim>& mesh, const std::vector<CellAddress>& cells,
                     const CellVisitor<dim>& visit) const;

 private:
  struct Objects;
  std::unique_ptr<Objects> objects_;
};

}  // namespace tribodamage::solver
