#include "solver/elasticity/stress_recovery.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "materials/base/vector_code.h"
#include "solver/base/reuse.h"
#include "solver/fem/nodal_gradient.h"
#include "solver/linalg/substitution.h"

namespace tribodamage::solver {
namespace {

template <int dim>
struct Task {
  std::span<const typename StressRecovery<dim>::Node> nodes;
  const typename StressRecovery<dim>::Neighbour* neighbours;
  const double* displacement;
  const TemperatureRise& temperature_rise;
  const Vector& bulk_stress;
  Stresses& stresses;
  const SparseRows& hoops;
};

template <int width>
using Lanes = std::array<double, width>;

/// xx yy zz xy yz xz, with engineering shears.
template <int dim, int width>
[[gnu::always_inline]] inline std::array<Lanes<width>, 6> strain_from(
    std::span<const typename StressRecovery<dim>::Neighbour> neighbours, const double* displacement) {
  constexpr std::array<std::array<int, 3>, 3> component{{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}}};  // of ∂u_c/∂x_d
  std::array<Lanes<width>, 6> strain{};
  for (const auto& [positions, weights] : neighbours) {
#pragma GCC unroll 9
    for (int entry = 0; entry < dim * dim; ++entry) {
      const double* values = displacement + std::ptrdiff_t{width} * positions[entry / dim];
      const double weight = weights[entry % dim];
#pragma omp simd
      for (int i = 0; i < width; ++i) {
        strain[component[entry % dim][entry / dim]][i] += weight * values[i];
      }
    }
  }
  return strain;
}

template <int dim, int width>
[[gnu::always_inline]] inline void recover_all(const Task<dim>& task) {
  const Eigen::Index count = task.bulk_stress.size();
  Lanes<width> bulk{};
  std::copy_n(task.bulk_stress.data(), count, bulk.begin());
  Lanes<width> rise{};
  rise.fill(task.temperature_rise.uniform);
  std::size_t first = 0;
  for (Eigen::Index node = 0; const auto& [number, lambda, mu, beta, end] : task.nodes) {
    auto s = strain_from<dim, width>({task.neighbours + first, end - first}, task.displacement);
    if (task.hoops.size() > 0) {
      for (SparseRows::InnerIterator entry(task.hoops, number); entry; ++entry) {
        for (int i = 0; i < width; ++i) {
          s[2][i] += entry.value() * task.displacement[width * entry.col() + i];
        }
      }
    }
    if (task.temperature_rise.nodal.size() > 0) {
      std::copy_n(&task.temperature_rise.nodal(0, number), count, rise.begin());
    }
    const double out_of_plane = dim == 2 ? lambda / (2 * (lambda + mu)) : 0;
    Lanes<width> von_mises{};
    for (int i = 0; i < width; ++i) {
      const double normal = lambda * (s[0][i] + s[1][i] + s[2][i]) - beta * rise[i];
      const double xx = s[0][i] = 2 * mu * s[0][i] + normal + bulk[i];
      const double yy = s[1][i] = 2 * mu * s[1][i] + normal;
      const double zz = s[2][i] = 2 * mu * s[2][i] + normal + out_of_plane * bulk[i];
      const double xy = s[3][i] *= mu;
      const double yz = s[4][i] *= mu;
      const double xz = s[5][i] *= mu;
      von_mises[i] = std::sqrt(((xx - yy) * (xx - yy) + (yy - zz) * (yy - zz) + (zz - xx) * (zz - xx)) / 2 +
                               3 * (xy * xy + yz * yz + xz * xz));
    }
    std::copy_n(von_mises.begin(), count, &task.stresses.von_mises(0, node));
    for (int c = 0; c < stress_components<dim> && task.stresses.tensors.size() > 0; ++c) {
      std::copy_n(s[c].begin(), count, &task.stresses.tensors(c * count, node));
    }
    first = end;
    ++node;
  }
}

FOR_EACH_PROCESSOR void recover_batch(const Task<2>& task, int width) {
  width == 1 ? recover_all<2, 1>(task) : recover_all<2, wide_batch>(task);
}

FOR_EACH_PROCESSOR void recover_batch(const Task<3>& task, int width) {
  width == 1 ? recover_all<3, 1>(task) : recover_all<3, wide_batch>(task);
}

}  // namespace

Vector equivalent_stresses(materials::StressMeasure measure, const StressField& field) {
  return Vector::NullaryExpr(field.rows(), [&](Eigen::Index row) {
    return materials::equivalent_stress(measure, stress_at(field, row));
  });
}

template <int dim>
StressRecovery<dim>::StressRecovery(const NodalProperties& properties, const mesh::Mesh<dim>& mesh,
                                    const std::vector<int>& wanted, const DofMap& dofs,
                                    const std::vector<int>& positions) {
  std::array<SparseRows, dim> derivatives =
      reused([](const auto&... given) { return nodal_gradient<dim>(given...); }, mesh, wanted);
  const SparseRows& spread = dofs.spread;
  for (int d = 0; d < dim && !dofs.is_identity; ++d) {
    derivatives[d] = derivatives[d] * spread;
  }
  if (mesh.is_axisymmetric) {
    add_hoops(mesh, spread, derivatives[0], positions);
  }
  // Of each DoF among the neighbours, when it was last one.
  std::vector<std::ptrdiff_t> places(dofs.size(), -1);
  for (const int node : wanted) {
    const auto first = std::ssize(neighbours_);
    for (int d = 0; d < dim; ++d) {
      for (SparseRows::InnerIterator entry(derivatives[d], node); entry; ++entry) {
        if (places[entry.col()] < first) {
          places[entry.col()] = std::ssize(neighbours_);
          Neighbour& neighbour = neighbours_.emplace_back();
          for (int c = 0; c < dim; ++c) {
            neighbour.positions[c] = positions[c * dofs.size() + entry.col()];
          }
        }
        neighbours_[places[entry.col()]].weights[d] = entry.value();
      }
    }
    nodes_.push_back(
        {node, properties.lambda[node], properties.mu[node], properties.beta[node], neighbours_.size()});
  }
}

/// u / r, which on the axis is ∂u/∂r.
template <int dim>
void StressRecovery<dim>::add_hoops(const mesh::Mesh<dim>& mesh, const SparseRows& spread,
                                    const SparseRows& radial, const std::vector<int>& positions) {
  Triplets triplets;
  for (int node = 0; node < mesh.node_count(); ++node) {
    const double radius = mesh.nodes[node].x();
    for (SparseRows::InnerIterator entry(radius > 0 ? spread : radial, node); entry; ++entry) {
      triplets.emplace_back(node, positions[entry.col()], entry.value() / (radius > 0 ? radius : 1));
    }
  }
  hoops_ = sum_triplets(mesh.node_count(), std::ssize(positions), triplets);
}

template <int dim>
Stresses StressRecovery<dim>::recover(const Batch& displacement, const TemperatureRise& temperature_rise,
                                      const Vector& bulk_stress, bool with_tensors) const {
  Stresses stresses{Matrix(bulk_stress.size(), nodes_.size()),
                    Matrix(with_tensors ? stress_components<dim> * bulk_stress.size() : 0, nodes_.size())};
  recover_batch(Task<dim>{nodes_, neighbours_.data(), displacement.at(0), temperature_rise, bulk_stress,
                          stresses, hoops_},
                displacement.width());
  return stresses;
}

template class StressRecovery<2>;
template class StressRecovery<3>;

}  // namespace tribodamage::solver
