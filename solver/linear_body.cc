#include "solver/linear_body.h"

#include <algorithm>

#include "solver/faces.h"

namespace tribodamage::solver {

template <int dim>
LinearBody<dim>::LinearBody(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
                            const SparseMatrix& transfer, double speed, Meter& meter)
    : mesh_(elements.mesh()),
      meter_(meter),
      ambient_(problem.ambient_temperature),
      bulk_temperature_(bulk_temperature(problem, body)),
      expands_(body.material.thermal_expansion != 0),
      elastic_(meter.time("assembly", [&] { return ElasticSystem<dim>(problem, body, elements); })),
      recovery_(meter.time("assembly", [&] { return StressRecovery<dim>(body.material, mesh_); })) {
  const Eigen::Index points = transfer.cols();
  const Vector inverse_areas = (transfer.transpose() * Vector::Ones(transfer.rows())).cwiseInverse();
  nodes_to_points_ = inverse_areas.asDiagonal() * transfer.transpose();

  Triplets forces;
  const SparseRows by_node = transfer;
  for (int unknown = 0; unknown < elastic_.free().size(); ++unknown) {
    const int node = unknown % mesh_.node_count();
    const int component = unknown / mesh_.node_count();
    if (elastic_.free()[unknown] != 0 && by_node.row(node).nonZeros() > 0) {
      for (SparseRows::InnerIterator entry(by_node, node); entry; ++entry) {
        forces.emplace_back(surface_unknowns_.size(), component * points + entry.col(), entry.value());
      }
      surface_unknowns_.push_back(unknown);
    }
  }
  traction_to_forces_ = sum_triplets(std::ssize(surface_unknowns_), dim * points, forces);
  unknowns_to_points_ =
      Vector(inverse_areas.replicate<dim, 1>()).asDiagonal() * traction_to_forces_.transpose();

  elastic_factor_ = meter.time("factorisation", [&] {
    return std::make_unique<SparseCholesky>(elastic_.take_stiffness(), surface_unknowns_);
  });
  meter.count(&Cost::factorisations);
  if (problem.heat.enabled) {
    const auto& heat = meter.time(
        "assembly", [&]() -> auto& { return heat_.emplace(problem, body, elements, speed); });
    heat_factor_ = meter.time("factorisation", [&] { return std::make_unique<SparseLu>(heat.matrix()); });
    meter.count(&Cost::factorisations);
    flux_to_nodes_ = heat.free().asDiagonal() * transfer;
  }
}

template <int dim>
SurfaceOperator LinearBody<dim>::reduce() const {
  return meter_.time("reduction", [&] {
    SurfaceOperator reduced;
    reduced.compliance =
        unknowns_to_points_ * Matrix(elastic_factor_->inverse_on_last() * traction_to_forces_);
    const Eigen::Index points = heat_ ? flux_to_nodes_.cols() : 0;
    reduced.resistance.resize(points, points);
    reduced.expansion.resize(dim * points, expands_ ? points : 0);
    constexpr Eigen::Index batch = 32;  // bounds the memory of the whole-body fields
    for (Eigen::Index first = 0; first < points; first += batch) {
      const Eigen::Index count = std::min(batch, points - first);
      const Matrix rise = heat_factor_->solve(flux_to_nodes_.middleCols(first, count));
      reduced.resistance.middleCols(first, count) = nodes_to_points_ * rise;
      if (expands_) {
        reduced.expansion.middleCols(first, count) =
            unknowns_to_points_ * elastic_factor_->solve_on_last(elastic_.expansion_load(rise));
      }
    }
    return reduced;
  });
}

template <int dim>
Vector LinearBody<dim>::temperature_rise(const Conditions& when, const Vector& heat_flux) const {
  if (heat_) {
    return heat_factor_->solve(heat_->load(when) + flux_to_nodes_ * heat_flux);
  }
  return Vector::NullaryExpr(mesh_.node_count(), [&](Eigen::Index node) {
    return bulk_temperature_(placed<dim>(when, mesh_.nodes[node])) - ambient_;
  });
}

template <int dim>
Vector LinearBody<dim>::nodal_forces(const Conditions& when, const Vector& rise) const {
  return elastic_.pressure_load(when) + elastic_.expansion_load(rise);
}

template <int dim>
SurfaceResponse LinearBody<dim>::unloaded_surface(const Conditions& when) const {
  return meter_.time("fields", [&] {
    const Vector rise = temperature_rise(when, Vector::Zero(nodes_to_points_.rows()));
    return SurfaceResponse{unknowns_to_points_ * elastic_factor_->solve_on_last(nodal_forces(when, rise)),
                           nodes_to_points_ * rise};
  });
}

template <int dim>
Fields LinearBody<dim>::fields(const Conditions& when, const SurfaceLoads& loads) const {
  return meter_.time("fields", [&] {
    const Vector rise = temperature_rise(when, loads.heat_flux);
    Vector forces = nodal_forces(when, rise);
    forces(surface_unknowns_) += traction_to_forces_ * loads.traction;
    Fields solved;
    solved.displacement = elastic_factor_->solve(forces).reshaped(mesh_.node_count(), dim);
    solved.temperature = rise.array() + ambient_;
    solved.stress = recovery_.stress(solved.displacement, rise);
    return solved;
  });
}

template class LinearBody<2>;

}  // namespace tribodamage::solver
