#include "solver/heat/thermal_body.h"

#include <algorithm>

namespace tribodamage::solver {
namespace {

constexpr Eigen::Index batch = 32;  // bounds the memory of the whole-body fields

}  // namespace

template <int dim>
ThermalBody<dim>::ThermalBody(std::shared_ptr<const HeatSystem<dim>> system, double seconds,
                              const SparseMatrix& transfer, Meter& meter)
    : system_(std::move(system)),
      seconds_(seconds),
      transfer_(transfer),
      meter_(meter),
      factor_(
          meter.time("factorisation", [&] { return std::make_unique<SparseLu>(system_->matrix(seconds)); })) {
  meter.count(&Cost::factorisations);
}

template <int dim>
Vector ThermalBody<dim>::unheated(const Conditions& when, const Quantity& bulk_temperature,
                                  const Vector& start) const {
  return meter_.time("heat", [&]() -> Vector {
    Vector load = system_->load(when, bulk_temperature);
    if (start.size() > 0) {
      load += system_->capacity().cwiseProduct(start) / seconds_;
    }
    return load.isZero(0) ? load : Vector(factor_->solve(load));
  });
}

template <int dim>
Vector ThermalBody<dim>::relaxed(const Vector& disturbance) const {
  return meter_.time("heat", [&]() -> Vector {
    return factor_->solve(system_->capacity().cwiseProduct(disturbance) / seconds_);
  });
}

template <int dim>
Vector ThermalBody<dim>::heated_by_flux(const Vector& flux) const {
  return heated_at_nodes(transfer_ * flux);
}

template <int dim>
Vector ThermalBody<dim>::heated_at_nodes(const Vector& heat) const {
  return meter_.time("heat", [&]() -> Vector {
    const Vector load = system_->inflow().leftCols(heat.size()) * heat;
    return load.isZero(0) ? load : Vector(factor_->solve(load));
  });
}

template <int dim>
const SurfaceOperator& ThermalBody<dim>::reduced(const ElasticBody<dim>& elastic) {
  if (reduced_.compliance.size() > 0) {
    return reduced_;
  }
  meter_.time("reduction", [&] {
    const Eigen::Index points = transfer_.cols();
    const SparseMatrix loads = system_->inflow() * transfer_;
    const SparseMatrix to_points = nodes_to_points(transfer_);
    reduced_ = {elastic.compliance(), Matrix(points, points),
                Matrix(elastic.compliance().rows(), elastic.expands() ? points : 0)};
    for (Eigen::Index first = 0; first < points; first += batch) {
      const Eigen::Index count = std::min(batch, points - first);
      const Matrix rise = factor_->solve(loads.middleCols(first, count)).topRows(transfer_.rows());
      reduced_.resistance.middleCols(first, count) = to_points * rise;
      if (elastic.expands()) {
        reduced_.expansion.middleCols(first, count) = elastic.expansion(rise.transpose());
      }
    }
  });
  return reduced_;
}

template <int dim>
const Matrix& ThermalBody<dim>::nodal_resistance(Eigen::Index nodes) {
  if (nodal_resistance_.rows() != nodes) {
    nodal_resistance_.resize(nodes, nodes);
    meter_.time("reduction", [&] {
      for (Eigen::Index first = 0; first < nodes; first += batch) {
        const Eigen::Index count = std::min(batch, nodes - first);
        nodal_resistance_.middleCols(first, count) =
            factor_->solve(system_->inflow().middleCols(first, count)).topRows(nodes);
      }
    });
  }
  return nodal_resistance_;
}

template class ThermalBody<2>;
template class ThermalBody<3>;

}  // namespace tribodamage::solver
