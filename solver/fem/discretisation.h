#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

#include "mesh/cells/mesh.h"
#include "solver/fem/partition.h"

namespace tribodamage::solver {

/// A cell's shape functions at one point.
template <int dim>
struct CellPoint {
  mesh::Point<dim> position;
  double weight = 0;  ///< the volume that it stands for
  mesh::CellVector<dim> values;
  Eigen::Matrix<double, mesh::nodes_per_cell<dim>, dim> gradients;
  Eigen::Matrix<double, dim, dim> inverse_jacobian;  ///< row d is ∇ξ_d
  /// Column d is ∂²N/∂ξ_d².
  Eigen::Matrix<double, mesh::nodes_per_cell<dim>, dim> reference_curvatures;
};

template <int dim>
struct CellValues {
  std::array<int, mesh::nodes_per_cell<dim>> nodes{};
  std::array<CellPoint<dim>, mesh::nodes_per_cell<dim>> points;
};

/// A quadrature point of the boundary, with the shape functions of its cell.
template <int dim>
struct BoundaryPoint {
  mesh::Point<dim> position;
  mesh::Point<dim> normal;  ///< outward
  double weight = 0;        ///< the area that it stands for
  std::array<int, mesh::nodes_per_cell<dim>> nodes{};
  mesh::CellVector<dim> values;
};

/// deal.II's quadratic elements on a mesh, handed out as plain arrays in the mesh's node numbers.
/// In plane strain, volumes and areas are per unit thickness.
template <int dim>
class Discretisation {
 public:
  using Visitor = std::function<void(const CellValues<dim>&)>;

  explicit Discretisation(const mesh::Mesh<dim>& mesh) : Discretisation(mesh, Partition(mesh)) {}
  /// On one rank's cells alone.
  Discretisation(const mesh::Mesh<dim>& mesh, Partition partition);
  ~Discretisation();
  Discretisation(const Discretisation&) = delete;
  Discretisation& operator=(const Discretisation&) = delete;

  [[nodiscard]] const mesh::Mesh<dim>& mesh() const { return mesh_; }
  [[nodiscard]] const Partition& partition() const { return partition_; }
  void for_each_cell_at_gauss_points(const Visitor& visit) const;
  [[nodiscard]] std::vector<BoundaryPoint<dim>> boundary_points(mesh::Face side) const;

  /// For a cache key: it is made from its mesh alone.
  void add_to(auto& key) const { key.add(mesh_); }

 private:
  struct Elements;
  const mesh::Mesh<dim>& mesh_;
  Partition partition_;
  std::unique_ptr<Elements> elements_;
};

}  // namespace tribodamage::solver
