#include "solver/elasticity/elastic_cell.h"

namespace tribodamage::solver {
namespace {

/// A Bᵀ. Only a solid cell's is large enough to repay a call to BLAS.
template <int dim, typename Factor>
Eigen::Matrix<double, Factor::RowsAtCompileTime, Factor::RowsAtCompileTime> outer_sum(const Factor& first,
                                                                                      const Factor& second) {
  if constexpr (dim == 2) {
    return first.lazyProduct(second.transpose());
  } else {
    return first * second.transpose();
  }
}

}  // namespace

template <int dim>
ElasticCell<dim>::ElasticCell(const CellValues<dim>& cell, const NodalProperties& properties,
                              bool is_axisymmetric)
    : cell_(cell), properties_(properties), is_axisymmetric_(is_axisymmetric) {
  for (int q = 0; q < nodes; ++q) {
    const CellPoint<dim>& point = cell.points[q];
    divergences_.col(q) = gradients_.col(q) = point.gradients.reshaped();
    values_.row(q) = point.values;
    weights_[q] = point.weight;
    if (is_axisymmetric) {
      divergences_.col(q).template head<nodes>() +=
          point.values / point.position.x();  // the hoop strain u / r
    }
  }
}

template <int dim>
typename ElasticCell<dim>::Tall ElasticCell<dim>::weighted(const Tall& factors,
                                                           const Vector& property) const {
  const mesh::CellVector<dim> nodal = property(cell_.nodes);
  return factors * weights_.cwiseProduct(values_.lazyProduct(nodal)).eval().asDiagonal();
}

template <int dim>
typename ElasticCell<dim>::Square ElasticCell<dim>::stiffness() const {
  const auto block = [](auto& matrix, int a, int b) {
    return matrix.template block<nodes, nodes>(a * nodes, b * nodes);
  };
  Square local = Square::Zero();
  for (int q = 0; q < nodes && is_axisymmetric_; ++q) {
    // The hoop strain has its own term 2 μ.
    const CellPoint<dim>& point = cell_.points[q];
    const mesh::CellVector<dim> hoop = point.values / point.position.x();
    const mesh::CellVector<dim> mu = properties_.mu(cell_.nodes);
    block(local, 0, 0) += 2 * point.weight * point.values.dot(mu) * hoop * hoop.transpose();
  }
  const Square shear = outer_sum<dim>(weighted(gradients_, properties_.mu), gradients_);
  const mesh::CellVector<dim> ratios =
      properties_.lambda(cell_.nodes).cwiseQuotient(properties_.mu(cell_.nodes));
  if (!is_axisymmetric_ && ratios.minCoeff() == ratios.maxCoeff()) {
    local = ratios[0] * shear;
  } else {
    local += outer_sum<dim>(weighted(divergences_, properties_.lambda), divergences_);
  }
  for (int a = 0; a < dim; ++a) {
    for (int b = 0; b < dim; ++b) {
      block(local, a, b) += block(shear, b, a);
      block(local, a, a) += block(shear, b, b);
    }
  }
  return local;
}

template <int dim>
typename ElasticCell<dim>::Tall ElasticCell<dim>::expansion() const {
  return weighted(divergences_, properties_.beta).lazyProduct(values_);
}

template class ElasticCell<2>;
template class ElasticCell<3>;

}  // namespace tribodamage::solver
