#include "solver/heat/thermal_body.h"

#include <algorithm>

#include "solver/base/reuse.h"

namespace tribodamage::solver {
namespace {

constexpr Eigen::Index batch = 32;  // bounds the memory of the whole-body fields

/// What the reduction needs of a body: two linear maps, of fields at its nodes.
template <int dim>
struct Responses {
  const SparseLu& heat;
  const ElasticBody<dim>& elastic;
  /// What they make of one irregular field. Maps that differ anywhere differ in that (Freivalds' check).
  std::array<Matrix, 2> signature;

  Responses(const SparseLu& factor, const ElasticBody<dim>& body, Eigen::Index unknowns, Eigen::Index nodes)
      : heat(factor), elastic(body) {
    if (Reuse::current() != nullptr) {
      const Matrix field = Vector::LinSpaced(unknowns, 1, 1000).array().square().sin() + 2;
      signature = {heat.solve(field), elastic.expansion(field.topRows(nodes).transpose())};
    }
  }

  void add_to(CacheKey& key) const { key.add_all(signature, elastic.compliance(), elastic.expands()); }
};

template <int dim>
SurfaceOperator reduction(const Responses<dim>& responses, const SparseMatrix& loads,
                          const SparseMatrix& transfer) {
  const ElasticBody<dim>& elastic = responses.elastic;
  const Eigen::Index points = transfer.cols();
  const SparseMatrix to_points = nodes_to_points(transfer);
  SurfaceOperator reduced{elastic.compliance(), Matrix(points, points),
                          Matrix(elastic.compliance().rows(), elastic.expands() ? points : 0)};
  for (Eigen::Index first = 0; first < points; first += batch) {
    const Eigen::Index count = std::min(batch, points - first);
    const Matrix rise = responses.heat.solve(loads.middleCols(first, count)).topRows(transfer.rows());
    reduced.resistance.middleCols(first, count) = to_points * rise;
    if (elastic.expands()) {
      reduced.expansion.middleCols(first, count) = elastic.expansion(rise.transpose());
    }
  }
  return reduced;
}

}  // namespace

template <int dim>
ThermalBody<dim>::ThermalBody(std::shared_ptr<const HeatSystem<dim>> system, double seconds,
                              const SparseMatrix& transfer, Meter& meter, double accuracy)
    : system_(std::move(system)), seconds_(seconds), transfer_(transfer), meter_(meter), accuracy_(accuracy) {
  if (system_->levels()) {
    meter.time("assembly", [&] {
      iterated_ =
          std::make_unique<IteratedHeat>(system_->levels(), system_->free(), system_->matrix(seconds), meter);
    });
    return;
  }
  meter.time("factorisation", [&] { factor_ = std::make_unique<SparseLu>(system_->matrix(seconds)); });
  meter.count(&Cost::factorisations);
}

template <int dim>
Vector ThermalBody<dim>::solve(const Vector& load, double tolerance) const {
  if (load.isZero(0)) {
    return load;
  }
  return factor_ ? Vector(factor_->solve(load)) : iterated_->solve(load, tolerance);
}

template <int dim>
Vector ThermalBody<dim>::solve_sum(Vector load) const {
  system_->ranks().add_up(values_of(load));
  return solve(load, accuracy_);
}

template <int dim>
Vector ThermalBody<dim>::unheated(const Conditions& when, const Quantity& bulk_temperature,
                                  const Vector& start) const {
  return meter_.time("heat", [&]() -> Vector {
    Vector load = system_->load(when, bulk_temperature);
    if (start.size() > 0) {
      load += system_->capacity().cwiseProduct(start) / seconds_;
    }
    return solve_sum(load);
  });
}

template <int dim>
Vector ThermalBody<dim>::relaxed(const Vector& disturbance) const {
  return meter_.time("heat", [&]() -> Vector {
    return solve_sum(system_->capacity().cwiseProduct(disturbance) / seconds_);
  });
}

template <int dim>
Vector ThermalBody<dim>::heated_by_flux(const Vector& flux) const {
  return heated_by_flux(flux, accuracy_);
}

template <int dim>
Vector ThermalBody<dim>::heated_by_flux(const Vector& flux, double tolerance) const {
  return meter_.time("heat", [&] { return solve(system_->inflow() * Vector(transfer_ * flux), tolerance); });
}

template <int dim>
Vector ThermalBody<dim>::heated_at_nodes(const Vector& heat) const {
  return meter_.time(
      "heat", [&]() -> Vector { return solve(system_->inflow().leftCols(heat.size()) * heat, accuracy_); });
}

template <int dim>
const SurfaceOperator& ThermalBody<dim>::reduced(const ElasticBody<dim>& elastic) {
  if (reduced_.compliance.size() > 0) {
    return reduced_;
  }
  meter_.time("reduction", [&] {
    const SparseMatrix loads = system_->inflow() * transfer_;
    reduced_ = reused([](const auto&... given) { return reduction(given...); },
                      Responses<dim>(*factor_, elastic, loads.rows(), transfer_.rows()), loads, transfer_);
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
