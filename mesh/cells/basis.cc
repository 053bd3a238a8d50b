#include "mesh/cells/basis.h"

#include <utility>

#include <Eigen/LU>

namespace tribodamage::mesh {

template <int dim>
Basis<dim>::Basis(std::vector<Exponents> monomials, const std::vector<Point<dim>>& nodes,
                  const std::function<double(int, const Point<dim>&)>& shape_value)
    : monomials_(std::move(monomials)) {
  const auto count = static_cast<int>(nodes.size());
  coefficients_.setIdentity(count, count);
  Eigen::MatrixXd powers(count, count);
  Eigen::MatrixXd shapes(count, count);
  for (int node = 0; node < count; ++node) {
    powers.row(node) = values(nodes[node]);
    for (int i = 0; i < count; ++i) {
      shapes(node, i) = shape_value(i, nodes[node]);
    }
  }
  // Lagrange polynomials through whole and half points have whole coefficients, so they vanish exactly at
  // other nodes.
  coefficients_ = Eigen::MatrixXd(powers.fullPivLu().solve(shapes)).transpose().array().round();
}

template <int dim>
Basis<dim> Basis<dim>::tensor_product(const Eigen::Matrix3d& line_coefficients) {
  Basis basis;
  basis.coefficients_ = line_coefficients;
  return basis;
}

template <int dim>
CellVector<dim> Basis<dim>::derivatives(const Point<dim>& reference, int direction) const {
  std::array<Eigen::Vector3d, dim> factors;
  for (int d = 0; d < dim; ++d) {
    const double x = reference[d];
    factors[d] = d == direction ? Eigen::Vector3d(0, 1, 2 * x) : Eigen::Vector3d(1, x, x * x);
  }
  if (monomials_.empty()) {
    for (Eigen::Vector3d& factor : factors) {
      const auto line = Eigen::Matrix3d::Map(coefficients_.data());
      factor = factor[0] * line.col(0) + factor[1] * line.col(1) + factor[2] * line.col(2);
    }
    CellVector<dim> products(most_cell_nodes<dim>);
#pragma GCC unroll 27
    for (int node = 0; node < most_cell_nodes<dim>; ++node) {
      products[node] = factors[0][node % 3] * (dim > 1 ? factors[1 % dim][node / 3 % 3] : 1) *
                       (dim > 2 ? factors[dim - 1][node / 9] : 1);
    }
    return products;
  }
  CellVector<dim> sums = CellVector<dim>::Zero(coefficients_.rows());
  for (Eigen::Index column = 0; const Exponents& exponents : monomials_) {
    double monomial = 1;
    for (int d = 0; d < dim; ++d) {
      monomial *= factors[d][exponents[d]];
    }
    sums += monomial * coefficients_.col(column++);
  }
  return sums;
}

template <int dim>
CellGradients<dim> Basis<dim>::gradients(const Point<dim>& reference) const {
  CellGradients<dim> all(monomials_.empty() ? most_cell_nodes<dim> : coefficients_.rows(), dim);
  for (int d = 0; d < dim; ++d) {
    all.col(d) = derivatives(reference, d);
  }
  return all;
}

template class Basis<1>;
template class Basis<2>;
template class Basis<3>;

}  // namespace tribodamage::mesh
