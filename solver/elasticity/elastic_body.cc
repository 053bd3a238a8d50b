#include "solver/elasticity/elastic_body.h"

#include <algorithm>

#include "solver/linalg/floating_system.h"
#include "solver/problem/accuracy.h"

namespace tribodamage::solver {
namespace {

Vector inverse_areas_of(const SparseMatrix& transfer) {
  return (transfer.transpose() * Vector::Ones(transfer.rows())).cwiseInverse();
}

template <int dim>
mesh::Point<dim> strain_per_tension(const materials::Material& material) {
  const double ratio = material.poissons_ratio;
  mesh::Point<dim> strain = mesh::Point<dim>::Constant(dim == 2 ? -ratio / (1 - ratio) : -ratio);
  strain[0] = 1;
  return strain / (dim == 2 ? material.plane_strain_modulus() : material.youngs_modulus);
}

template <int dim>
Matrix uniform_stretch(const mesh::Mesh<dim>& mesh, const mesh::Point<dim>& strain) {
  return Matrix::NullaryExpr(mesh.node_count(), dim, [&](Eigen::Index node, Eigen::Index d) {
    return strain[d] * mesh.nodes[node][d];
  });
}

}  // namespace

SparseMatrix nodes_to_points(const SparseMatrix& transfer) {
  return inverse_areas_of(transfer).asDiagonal() * transfer.transpose();
}

template <int dim>
ElasticBody<dim>::ElasticBody(const Problem& problem, const Body& body, const Elements<dim>& elements,
                              const NodalProperties& properties, const SparseMatrix& transfer,
                              const Matrix& directions, const Vector& arms, Meter& meter)
    : mesh_(elements.mesh),
      dofs_(elements.dofs()),
      relevant_(elements.partition().nodes),
      meter_(meter),
      ambient_(problem.ambient_temperature),
      accuracy_(field_accuracy(problem)),
      bulk_stress_(body.bulk_stress.value_or(0)),
      strain_per_bulk_stress_(strain_per_tension<dim>(body.base_material())),
      system_(
          meter.time("assembly", [&] { return ElasticSystem<dim>(problem, body, elements, properties); })),
      points_(transfer.cols()) {
  const Eigen::Index points = transfer.cols();
  const int kinds = directions.size() > 0 ? static_cast<int>(directions.cols() / points) : 2;
  const Matrix stretched = nodes_to_points(transfer) * uniform_stretch(mesh_, strain_per_bulk_stress_);
  points_per_bulk_stress_ =
      directions.size() > 0
          ? Vector(stretched.replicate(kinds, 1).cwiseProduct(directions.transpose()).rowwise().sum())
          : Vector(stretched(Eigen::all, std::array{0, dim - 1}).reshaped());

  Triplets forces;
  const SparseRows by_dof = SparseMatrix(SparseMatrix(dofs_.spread.transpose()) * transfer);
  for (int unknown = 0; unknown < system_.free().size(); ++unknown) {
    const int dof = unknown % dofs_.size();
    const int component = unknown / dofs_.size();
    const std::size_t before = forces.size();
    for (SparseRows::InnerIterator entry(by_dof, dof); entry && system_.free()[unknown] != 0; ++entry) {
      for (int kind = 0; kind < kinds; ++kind) {
        const Eigen::Index column = kind * points + entry.col();
        const double along_axis = component == kind * (dim - 1) ? 1 : 0;
        if (const double share = directions.size() > 0 ? directions(component, column) : along_axis;
            std::abs(share) > 1e-7) {
          forces.emplace_back(surface_unknowns_.size(), column, share * entry.value());
        }
      }
    }
    if (forces.size() > before) {
      surface_unknowns_.push_back(unknown);
    }
  }
  traction_to_forces_ = sum_triplets(std::ssize(surface_unknowns_), kinds * points, forces);
  unknowns_to_points_ =
      Vector(inverse_areas_of(transfer).replicate(kinds, 1)).asDiagonal() * traction_to_forces_.transpose();

  const Matrix modes = problem.contact ? system_.rigid_modes() : Matrix();
  floats_ = modes.cols() > 0;
  solver_ = make_floating_system(problem.run.solver, system_.stiffness(surface_unknowns_), modes,
                                 floats_ ? system_.volumes() : Vector(), meter);
  recovery_ = meter.time("assembly", [&] {
    return std::make_unique<StressRecovery<dim>>(properties, mesh_, relevant_.numbers(), dofs_,
                                                 solver_->positions());
  });
  meter.time("reduction", [&] {
    if (const Matrix inverse = solver_->inverse_on_surface(); inverse.size() > 0) {
      compliance_ = unknowns_to_points_ * Matrix(inverse * traction_to_forces_);
    }
  });
  if constexpr (dim == 2) {
    if (arms.size() > 0) {
      torsion_ = std::make_unique<Torsion>(problem, body, elements, properties, transfer, arms, meter);
      compliance_.topLeftCorner(points, points) = torsion_->compliance();
    }
  }
}

template <int dim>
Vector ElasticBody<dim>::apply_compliance(const Vector& traction, double tolerance) const {
  return meter_.time("fields", [&]() -> Vector {
    Vector load = Vector::Zero(system_.free().size());
    load(surface_unknowns_) = traction_to_forces_ * traction;
    return unknowns_to_points_ * solver_->solve_on_surface(load.transpose(), tolerance).transpose();
  });
}

template <int dim>
Matrix ElasticBody<dim>::expansion(const Matrix& rise, double tolerance) const {
  if (!expands()) {
    return Matrix::Zero(unknowns_to_points_.rows(), rise.rows());
  }
  return unknowns_to_points_ * solver_->solve_on_surface(system_.expansion_load(rise), tolerance).transpose();
}

template <int dim>
Vector ElasticBody<dim>::unloaded_displacement(const Conditions& when) const {
  Vector displacement = bulk_stress_(when) * points_per_bulk_stress_;
  if (system_.has_pressure()) {
    displacement += unknowns_to_points_ *
                    solver_->solve_on_surface(system_.pressure_load(when).transpose(), accuracy_).transpose();
  }
  return displacement;
}

template <int dim>
void ElasticBody<dim>::displace(std::span<const ElasticLoad> loads, const TemperatureRise& temperature_rise,
                                Batch& displacement) const {
  const auto count = std::ssize(loads);
  const std::vector<int>& positions = solver_->positions();
  displacement.reset(count, std::ssize(positions));
  int first = static_cast<int>(positions.size()) - 1;
  const bool has_thermal_load =
      expands() && (temperature_rise.nodal.size() > 0 || temperature_rise.uniform != 0);
  if (has_thermal_load || system_.has_pressure()) {
    Matrix forces = Matrix::Zero(count, std::ssize(positions));
    if (has_thermal_load && temperature_rise.nodal.size() > 0) {
      forces = system_.expansion_load(temperature_rise.nodal);
    } else if (has_thermal_load) {
      forces = system_.expansion_load(Matrix::Constant(1, mesh_.node_count(), temperature_rise.uniform))
                   .replicate(count, 1);
    }
    for (int i = 0; i < count && system_.has_pressure(); ++i) {
      forces.row(i) += system_.pressure_load(loads[i].when);
    }
    for (Eigen::Index unknown = 0; const int position : positions) {
      std::copy_n(&forces(0, unknown++), count, displacement.at(position));
    }
    first = 0;
  }
  for (int i = 0; i < count; ++i) {
    const Vector forces = traction_to_forces_ * loads[i].traction;
    for (int k = 0; const int unknown : surface_unknowns_) {
      displacement.at(positions[unknown])[i] += forces[k++];
      first = std::min(first, positions[unknown]);
    }
  }
  solver_->solve_batch(displacement, count, first, accuracy_);
}

template <int dim>
Stresses ElasticBody<dim>::stresses(std::span<const ElasticLoad> loads,
                                    const TemperatureRise& temperature_rise, bool with_tensors) const {
  Batch displacement;
  displace(loads, temperature_rise, displacement);
  return recovered(loads, displacement, temperature_rise, with_tensors);
}

template <int dim>
Stresses ElasticBody<dim>::recovered(std::span<const ElasticLoad> loads, const Batch& displacement,
                                     const TemperatureRise& temperature_rise, bool with_tensors) const {
  Vector bulk(loads.size());
  std::ranges::transform(loads, bulk.begin(), std::cref(bulk_stress_), &ElasticLoad::when);
  Stresses stresses = recovery_->recover(displacement, temperature_rise, bulk, with_tensors);
  if (torsion_) {
    torsion_->add_to(stresses,
                     Matrix::NullaryExpr(bulk.size(), points_, [&](Eigen::Index instant, Eigen::Index point) {
                       return loads[instant].traction[point];
                     }));
  }
  return stresses;
}

template <int dim>
Fields ElasticBody<dim>::fields(const ElasticLoad& load, const TemperatureRise& temperature_rise) const {
  return meter_.time("fields", [&] {
    const double bulk = bulk_stress_(load.when);
    Batch displacement;
    displace({&load, 1}, temperature_rise, displacement);
    Fields solved{bulk * uniform_stretch(mesh_, strain_per_bulk_stress_),
                  Vector::Constant(relevant_.size(), ambient_ + temperature_rise.uniform),
                  StressField::Zero(relevant_.size(), 6)};
    if (temperature_rise.nodal.size() > 0) {
      solved.temperature = relevant_.relevant(temperature_rise.nodal.transpose()).array() + ambient_;
    }
    Matrix own(dofs_.size(), dim);
    for (Eigen::Index unknown = 0; const int position : solver_->positions()) {
      own(unknown++) = *displacement.at(position);
    }
    solved.displacement += dofs_.spread * own;
    solved.displacement = Matrix(solved.displacement(relevant_.numbers(), Eigen::all));
    const Matrix tensors = recovered({&load, 1}, displacement, temperature_rise, true).tensors;
    solved.stress.leftCols(tensors.rows()) = tensors.transpose();
    return solved;
  });
}

template class ElasticBody<2>;
template class ElasticBody<3>;

}  // namespace tribodamage::solver
