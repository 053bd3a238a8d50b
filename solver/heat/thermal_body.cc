#include "solver/heat/thermal_body.h"

#include <algorithm>

#include "solver/base/reuse.h"
#include "solver/problem/accuracy.h"

namespace tribodamage::solver {
namespace {

constexpr Eigen::Index batch = 32;  // bounds the memory of the whole-body fields

}  // namespace

template <int dim>
struct ThermalBody<dim>::Responses {
  const ThermalBody& heat;
  const ElasticBody<dim>& elastic;

  /// What they make of one irregular field stands for them. Maps that differ anywhere differ in that
  /// (Freivalds' check).
  [[nodiscard]] std::array<Matrix, 2> signature(const SparseMatrix& inflow) const {
    const auto field = [](Eigen::Index size) {
      return Matrix(Vector::LinSpaced(size, 1, 1000).array().square().sin() + 2);
    };
    return {heat.solve(field(inflow.rows()), 0), elastic.expansion(field(inflow.cols()).transpose())};
  }
  std::array<Matrix, 2> known =
      Reuse::current() != nullptr ? signature(heat.system_->inflow()) : std::array<Matrix, 2>();

  void add_to(CacheKey& key) const { key.add_all(known, elastic.compliance(), elastic.expands()); }

  [[nodiscard]] SurfaceOperator reduction(const SparseMatrix& loads, const SparseMatrix& transfer) const {
    const Eigen::Index points = transfer.cols();
    const SparseMatrix to_points = nodes_to_points(transfer);
    SurfaceOperator reduced{elastic.compliance(), Matrix(points, points),
                            Matrix(elastic.compliance().rows(), elastic.expands() ? points : 0)};
    for (Eigen::Index first = 0; first < points; first += batch) {
      const Eigen::Index count = std::min(batch, points - first);
      const Matrix solved = heat.solve(loads.middleCols(first, count), 0);
      const auto rise = solved.topRows(transfer.rows());
      reduced.resistance.middleCols(first, count) = to_points * rise;
      if (elastic.expands()) {
        reduced.expansion.middleCols(first, count) = elastic.expansion(rise.transpose());
      }
    }
    return reduced;
  }
};

template <int dim>
ThermalBody<dim>::ThermalBody(const Problem& problem, std::shared_ptr<const HeatSystem<dim>> system,
                              double seconds, const SparseMatrix& transfer, Meter& meter)
    : system_(std::move(system)),
      seconds_(seconds),
      transfer_(transfer),
      meter_(meter),
      accuracy_(field_accuracy(problem)),
      solver_(make_linear_system(problem.run.solver, system_->matrix(seconds), meter)) {}

template <int dim>
Matrix ThermalBody<dim>::solve(const Matrix& loads, double tolerance) const {
  if (loads.isZero(0)) {
    return Matrix::Zero(system_->to_nodes().rows(), loads.cols());
  }
  return system_->to_nodes() * solver_->solve_columns(loads, tolerance);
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
      load += system_->stored_heat(start) / seconds_;
    }
    return solve_sum(load);
  });
}

template <int dim>
Vector ThermalBody<dim>::relaxed(const Vector& disturbance) const {
  return meter_.time("heat",
                     [&]() -> Vector { return solve_sum(system_->stored_heat(disturbance) / seconds_); });
}

template <int dim>
Vector ThermalBody<dim>::heated_by_flux(const Vector& flux) const {
  return heated_by_flux(flux, accuracy_);
}

template <int dim>
Vector ThermalBody<dim>::heated_by_flux(const Vector& flux, double tolerance) const {
  return meter_.time(
      "heat", [&]() -> Vector { return solve(system_->inflow() * Vector(transfer_ * flux), tolerance); });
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
    reduced_ =
        reused([](const Responses& responses, const auto&... given) { return responses.reduction(given...); },
               Responses{*this, elastic}, loads, transfer_);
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
            solve(system_->inflow().middleCols(first, count), accuracy_).topRows(nodes);
      }
    });
  }
  return nodal_resistance_;
}

template class ThermalBody<2>;
template class ThermalBody<3>;

}  // namespace tribodamage::solver
