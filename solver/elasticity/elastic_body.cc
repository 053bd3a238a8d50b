#include "solver/elasticity/elastic_body.h"

#include <algorithm>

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
ElasticBody<dim>::ElasticBody(const Problem& problem, const Body& body, const Discretisation<dim>& elements,
                              const NodalProperties& properties, const SparseMatrix& transfer,
                              const Matrix& directions, Meter& meter)
    : mesh_(elements.mesh()),
      meter_(meter),
      ambient_(problem.ambient_temperature),
      bulk_stress_(body.bulk_stress.value_or(0)),
      strain_per_bulk_stress_(strain_per_tension<dim>(body.base_material())),
      system_(
          meter.time("assembly", [&] { return ElasticSystem<dim>(problem, body, elements, properties); })) {
  const Eigen::Index points = transfer.cols();
  const int kinds = directions.size() > 0 ? static_cast<int>(directions.cols() / points) : 2;
  const Matrix stretched = nodes_to_points(transfer) * uniform_stretch(mesh_, strain_per_bulk_stress_);
  points_per_bulk_stress_ =
      directions.size() > 0
          ? Vector(stretched.replicate(kinds, 1).cwiseProduct(directions.transpose()).rowwise().sum())
          : Vector(stretched(Eigen::all, std::array{0, dim - 1}).reshaped());

  Triplets forces;
  const SparseRows by_node = transfer;
  for (int unknown = 0; unknown < system_.free().size(); ++unknown) {
    const int node = unknown % mesh_.node_count();
    const int component = unknown / mesh_.node_count();
    const std::size_t before = forces.size();
    for (SparseRows::InnerIterator entry(by_node, node); entry && system_.free()[unknown] != 0; ++entry) {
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

  factor_ = meter.time("factorisation", [&] {
    return std::make_unique<SparseCholesky>(system_.take_stiffness(), mesh_.elimination_order,
                                            surface_unknowns_);
  });
  meter.count(&Cost::factorisations);
  recovery_ = meter.time("assembly", [&] {
    return std::make_unique<StressRecovery<dim>>(properties, mesh_, system_.constraints(),
                                                 factor_->positions());
  });
  meter.time("reduction", [&] {
    compliance_ = unknowns_to_points_ * Matrix(factor_->inverse_on_last() * traction_to_forces_);
  });
}

template <int dim>
Matrix ElasticBody<dim>::expansion(const Matrix& rise) const {
  if (!expands()) {
    return Matrix::Zero(unknowns_to_points_.rows(), rise.rows());
  }
  return unknowns_to_points_ * factor_->solve_on_last(system_.expansion_load(rise)).transpose();
}

template <int dim>
Vector ElasticBody<dim>::unloaded_displacement(const Conditions& when) const {
  Vector displacement = bulk_stress_(when) * points_per_bulk_stress_;
  if (system_.has_pressure()) {
    displacement +=
        unknowns_to_points_ * factor_->solve_on_last(system_.pressure_load(when).transpose()).transpose();
  }
  return displacement;
}

template <int dim>
void ElasticBody<dim>::displace(std::span<const ElasticLoad> loads, const Warming& warming,
                                Batch& displacement) const {
  const auto count = std::ssize(loads);
  const std::vector<int>& positions = factor_->positions();
  displacement.reset(count, std::ssize(positions));
  int first = static_cast<int>(positions.size()) - 1;
  const bool swells = expands() && (warming.nodal.size() > 0 || warming.uniform != 0);
  if (swells || system_.has_pressure()) {
    Matrix forces = Matrix::Zero(count, std::ssize(positions));
    if (swells && warming.nodal.size() > 0) {
      forces = system_.expansion_load(warming.nodal);
    } else if (swells) {
      forces = system_.expansion_load(Matrix::Constant(1, mesh_.node_count(), warming.uniform))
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
  factor_->solve(displacement, first);
}

template <int dim>
Stresses ElasticBody<dim>::stresses(std::span<const ElasticLoad> loads, const Warming& warming,
                                    bool with_tensors) const {
  Batch displacement;
  displace(loads, warming, displacement);
  Vector bulk(loads.size());
  std::ranges::transform(loads, bulk.begin(), std::cref(bulk_stress_), &ElasticLoad::when);
  return recovery_->recover(displacement, warming, bulk, with_tensors);
}

template <int dim>
Fields ElasticBody<dim>::fields(const ElasticLoad& load, const Warming& warming) const {
  return meter_.time("fields", [&] {
    const int nodes = mesh_.node_count();
    const double bulk = bulk_stress_(load.when);
    Batch displacement;
    displace({&load, 1}, warming, displacement);
    Fields solved{bulk * uniform_stretch(mesh_, strain_per_bulk_stress_),
                  Vector::Constant(nodes, ambient_ + warming.uniform), StressField::Zero(nodes, 6)};
    if (warming.nodal.size() > 0) {
      solved.temperature = warming.nodal.transpose().array() + ambient_;
    }
    Matrix own(nodes, dim);
    for (Eigen::Index unknown = 0; const int position : factor_->positions()) {
      own(unknown++) = *displacement.at(position);
    }
    solved.displacement +=
        system_.constraints().is_empty() ? own : Matrix(system_.constraints().matrix() * own);
    solved.stress.leftCols<stress_components<dim>>() =
        recovery_->recover(displacement, warming, Vector::Constant(1, bulk), true).tensors.transpose();
    return solved;
  });
}

template class ElasticBody<2>;
template class ElasticBody<3>;

}  // namespace tribodamage::solver
