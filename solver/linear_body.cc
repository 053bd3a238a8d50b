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
      bulk_stress_(body.bulk_stress.value_or(0)),
      material_(body.material),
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
            unknowns_to_points_ *
            elastic_factor_->solve_on_last(elastic_.expansion_load(rise.transpose())).transpose();
      }
    }
    return reduced;
  });
}

template <int dim>
Matrix LinearBody<dim>::temperature_rise(std::span<const Conditions> when,
                                         std::span<const SurfaceLoads> loads) const {
  if (!heat_ && bulk_temperature_.is_constant()) {
    return Matrix::Constant(std::ssize(when), mesh_.node_count(), bulk_temperature_({}) - ambient_);
  }
  Matrix rise(when.size(), mesh_.node_count());
  for (int i = 0; i < rise.rows(); ++i) {
    if (heat_) {
      rise.row(i) =
          heat_factor_->solve(heat_->load(when[i]) + flux_to_nodes_ * loads[i].heat_flux).transpose();
    } else {
      std::ranges::transform(mesh_.nodes, rise.row(i).begin(), [&](const mesh::Point<dim>& node) {
        return bulk_temperature_(placed<dim>(when[i], node)) - ambient_;
      });
    }
  }
  return rise;
}

template <int dim>
Matrix LinearBody<dim>::nodal_forces(std::span<const Conditions> when, const Matrix& rise) const {
  Matrix forces =
      expands_ ? elastic_.expansion_load(rise) : Matrix::Zero(rise.rows(), elastic_.free().size());
  for (int i = 0; i < forces.rows() && elastic_.has_pressure(); ++i) {
    forces.row(i) += elastic_.pressure_load(when[i]);
  }
  return forces;
}

/// The uniform strain of the bulk stress. The held face is taken to stretch with it.
template <int dim>
Matrix LinearBody<dim>::bulk_displacement(const Conditions& when) const {
  const double ratio = material_.poissons_ratio;
  mesh::Point<dim> strain = mesh::Point<dim>::Constant(dim == 2 ? -ratio / (1 - ratio) : -ratio);
  strain[0] = 1;
  strain *= bulk_stress_(when) / (dim == 2 ? material_.plane_strain_modulus() : material_.youngs_modulus);
  return Matrix::NullaryExpr(mesh_.node_count(), dim, [&](Eigen::Index node, Eigen::Index d) {
    return strain[d] * mesh_.nodes[node][d];
  });
}

template <int dim>
SurfaceResponse LinearBody<dim>::unloaded_surface(const Conditions& when) const {
  return meter_.time("fields", [&] {
    const SurfaceLoads none{.heat_flux = Vector::Zero(nodes_to_points_.rows())};
    const Matrix rise = temperature_rise({&when, 1}, {&none, 1});
    SurfaceResponse response{Matrix(nodes_to_points_ * bulk_displacement(when)).reshaped(),
                             nodes_to_points_ * rise.transpose()};
    if (expands_ || elastic_.has_pressure()) {
      response.displacement +=
          unknowns_to_points_ * elastic_factor_->solve_on_last(nodal_forces({&when, 1}, rise)).transpose();
    }
    return response;
  });
}

template <int dim>
Deformation LinearBody<dim>::deform(std::span<const Conditions> when,
                                    std::span<const SurfaceLoads> loads) const {
  return meter_.time("fields", [&] {
    Deformation deformation{.temperature_rise = temperature_rise(when, loads),
                            .bulk_stress = Vector(when.size())};
    Matrix forces = nodal_forces(when, deformation.temperature_rise);
    for (int i = 0; i < forces.rows(); ++i) {
      forces(i, surface_unknowns_) += Vector(traction_to_forces_ * loads[i].traction).transpose();
      deformation.bulk_stress[i] = bulk_stress_(when[i]);
    }
    deformation.displacement = elastic_factor_->solve(std::move(forces));
    return deformation;
  });
}

template <int dim>
Fields LinearBody<dim>::fields(const Conditions& when, const SurfaceLoads& loads) const {
  return meter_.time("fields", [&] {
    const Deformation deformation = deform({&when, 1}, {&loads, 1});
    Fields solved{deformation.displacement.reshaped(mesh_.node_count(), dim) + bulk_displacement(when),
                  deformation.temperature_rise.transpose().array() + ambient_,
                  StressField(mesh_.node_count(), 6)};
    StressField stress;
    for (int node = 0; node < mesh_.node_count(); ++node) {
      recovery_.at_node(deformation, node, stress);
      solved.stress.row(node) = stress;
    }
    return solved;
  });
}

template class LinearBody<2>;

}  // namespace tribodamage::solver
