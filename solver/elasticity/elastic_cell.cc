#include "solver/elasticity/elastic_cell.h"

namespace tribodamage::solver {
namespace {

/// ∂aNi, with a column a point.
template <int dim>
Matrix gradients_by_point(const CellValues<dim>& cell) {
  Matrix gradients(dim * cell.node_count(), cell.point_count());
  for (int q = 0; q < cell.point_count(); ++q) {
    for (int i = 0; i < cell.node_count(); ++i) {
      gradients.col(q).segment<dim>(dim * i) = cell.gradients.row(i).template segment<dim>(dim * q);
    }
  }
  return gradients;
}

/// The hoop strain u / r, in the same form.
template <int dim>
Matrix hoop_strains(const CellValues<dim>& cell) {
  Matrix hoops = Matrix::Zero(dim * cell.node_count(), cell.point_count());
  for (int q = 0; q < cell.point_count(); ++q) {
    for (int i = 0; i < cell.node_count(); ++i) {
      hoops(dim * i, q) = cell.values(i, q) / cell.positions[q].x();
    }
  }
  return hoops;
}

/// ∫ c A Bᵀ, for a nodal field c.
template <int dim>
Matrix integral(const CellValues<dim>& cell, const Vector& field, const Matrix& first, const Matrix& second) {
  const Vector factors = cell.interpolated(field).cwiseProduct(cell.weights);
  return Matrix(first * factors.asDiagonal()) * second.transpose();
}

}  // namespace

template <int dim>
Matrix cell_stiffness(const CellValues<dim>& cell, const NodalProperties& properties, bool is_axisymmetric) {
  const Matrix gradients = gradients_by_point(cell);
  const Matrix shear = integral(cell, properties.mu, gradients, gradients);
  const auto ratio_at = [&](int node) { return properties.lambda[node] / properties.mu[node]; };
  Matrix local;
  if (is_axisymmetric) {
    const Matrix hoops = hoop_strains(cell);
    const Matrix divergences = gradients + hoops;
    local = integral(cell, properties.lambda, divergences, divergences) +
            2 * integral(cell, properties.mu, hoops, hoops);
  } else if (std::ranges::all_of(cell.nodes,
                                 [&](int node) { return ratio_at(node) == ratio_at(cell.nodes[0]); })) {
    local = ratio_at(cell.nodes[0]) * shear;
  } else {
    local = integral(cell, properties.lambda, gradients, gradients);
  }
  for (int column = 0; column < local.cols(); column += dim) {
    for (int row = 0; row < local.rows(); row += dim) {
      const auto of_nodes = shear.block<dim, dim>(row, column);
      local.block<dim, dim>(row, column) +=
          of_nodes.transpose() + of_nodes.trace() * Eigen::Matrix<double, dim, dim>::Identity();
    }
  }
  return local;
}

template <int dim>
Matrix cell_expansion(const CellValues<dim>& cell, const NodalProperties& properties, bool is_axisymmetric) {
  Matrix divergences = gradients_by_point(cell);
  if (is_axisymmetric) {
    divergences += hoop_strains(cell);
  }
  return integral(cell, properties.beta, cell.values, divergences);
}

template Matrix cell_stiffness(const CellValues<2>&, const NodalProperties&, bool);
template Matrix cell_stiffness(const CellValues<3>&, const NodalProperties&, bool);
template Matrix cell_expansion(const CellValues<2>&, const NodalProperties&, bool);
template Matrix cell_expansion(const CellValues<3>&, const NodalProperties&, bool);

}  // namespace tribodamage::solver
