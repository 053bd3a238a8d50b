#pragma once

#include <memory>

#include <deal.II/fe/fe.h>

#include "mesh/cells/basis.h"

namespace tribodamage::mesh {

// deal.II's side of the elements. Its headers are slow to compile, so no header may include this one.

template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> make_finite_element(CellKind kind, unsigned int degree);

template <int dim>
dealii::Point<dim> to_deal(const Point<dim>& point) {
  dealii::Point<dim> converted;
  for (int d = 0; d < dim; ++d) {
    converted[d] = point[d];
  }
  return converted;
}

template <int dim>
Point<dim> from_deal(const dealii::Tensor<1, dim>& tensor) {
  Point<dim> converted;
  for (int d = 0; d < dim; ++d) {
    converted[d] = tensor[d];
  }
  return converted;
}

}  // namespace tribodamage::mesh
