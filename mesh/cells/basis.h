#pragma once

#include <array>
#include <functional>
#include <vector>

#include "mesh/cells/cell_kind.h"
#include "mesh/shapes/parabola.h"

namespace tribodamage::mesh {

/// A value for each node of a cell.
template <int dim>
using CellVector = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, most_cell_nodes<dim>>;

/// A row a node, and a column a direction.
template <int dim>
using CellGradients = Eigen::Matrix<double, Eigen::Dynamic, dim, Eigen::ColMajor, most_cell_nodes<dim>>;

/// An element's shape functions as a table of their coefficients, to be evaluated at any point. deal.II
/// evaluates them one at a time, which is too slow to locate and sample millions of points.
template <int dim>
class Basis {
 public:
  using Exponents = std::array<int, dim>;

  Basis() = default;
  /// `shape_value(i, point)` must lie in the span of the monomials. `nodes` has a point for each function.
  Basis(std::vector<Exponents> monomials, const std::vector<Point<dim>>& nodes,
        const std::function<double(int, const Point<dim>&)>& shape_value);
  /// The products of a quadratic line's functions, in tensor order.
  [[nodiscard]] static Basis tensor_product(const Eigen::Matrix3d& line_coefficients);

  [[nodiscard]] CellVector<dim> values(const Point<dim>& reference) const {
    return derivatives(reference, -1);
  }
  [[nodiscard]] CellGradients<dim> gradients(const Point<dim>& reference) const;
  /// A row a function, and a column a monomial.
  [[nodiscard]] const Eigen::MatrixXd& coefficients() const { return coefficients_; }

 private:
  /// The values, if `direction` is negative.
  [[nodiscard]] CellVector<dim> derivatives(const Point<dim>& reference, int direction) const;

  std::vector<Exponents> monomials_;  ///< none for a tensor product
  Eigen::MatrixXd coefficients_;
};

}  // namespace tribodamage::mesh
