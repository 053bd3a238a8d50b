#include "solver/elasticity/elastic_system.h"

#include <optional>

#include "solver/faces.h"
#include "solver/fem/assembly.h"
#include "solver/reuse.h"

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

/// K, and E if anything expands, before any constraint.
template <int dim>
std::array<SparseMatrix, 2> assembled(const NodalProperties& properties,
                                      const Discretisation<dim>& elements) {
  constexpr int nodes = mesh::nodes_per_cell<dim>;
  using Local = Eigen::Matrix<double, dim * nodes, dim * nodes>;
  using Gradients = Eigen::Matrix<double, dim * nodes, nodes>;  // a column a point
  Assembly<dim> stiffness(elements.mesh(), dim, dim);
  std::optional<Assembly<dim>> expansion;
  if (!properties.beta.isZero(0)) {
    expansion.emplace(elements.mesh(), dim, 1);
  }
  elements.for_each_cell_at_gauss_points([&](const CellValues<dim>& cell) {
    // K(ia, jb) = ∫ λ ∂aNi ∂bNj + μ ∂bNi ∂aNj + μ δab ∇Ni·∇Nj, and E(ia, j) = ∫ β ∂aNi Nj.
    Gradients gradients;
    Eigen::Matrix<double, nodes, nodes> values;  // a row a point
    mesh::CellVector<dim> weights;
    for (int q = 0; q < nodes; ++q) {
      gradients.col(q) = cell.points[q].gradients.reshaped();
      values.row(q) = cell.points[q].values;
      weights[q] = cell.points[q].weight;
    }
    Gradients divergences = gradients;
    const auto weighted = [&](const Gradients& factors, const Vector& property) {
      const mesh::CellVector<dim> nodal = property(cell.nodes);
      return Gradients(factors * weights.cwiseProduct(values.lazyProduct(nodal)).asDiagonal());
    };
    const auto block = [&](auto& matrix, int a, int b) {
      return matrix.template block<nodes, nodes>(a * nodes, b * nodes);
    };
    Local local = Local::Zero();
    if (elements.mesh().is_axisymmetric) {
      // The hoop strain u / r adds to the divergence, and has its own term 2 μ.
      for (int q = 0; q < nodes; ++q) {
        const mesh::CellVector<dim> hoop = cell.points[q].values / cell.points[q].position.x();
        const mesh::CellVector<dim> mu = properties.mu(cell.nodes);
        block(local, 0, 0) += 2 * weights[q] * cell.points[q].values.dot(mu) * hoop * hoop.transpose();
        divergences.col(q).template head<nodes>() += hoop;
      }
    }
    local += outer_sum<dim>(weighted(divergences, properties.lambda), divergences);
    const Local shear = outer_sum<dim>(weighted(gradients, properties.mu), gradients);
    for (int a = 0; a < dim; ++a) {
      for (int b = 0; b < dim; ++b) {
        block(local, a, b) += block(shear, b, a);
        block(local, a, a) += block(shear, b, b);
      }
    }
    stiffness.add(cell.nodes, local);
    if (expansion) {
      expansion->add(cell.nodes, Gradients(weighted(divergences, properties.beta).lazyProduct(values)));
    }
  });
  return {stiffness.take(), expansion ? expansion->take() : SparseMatrix()};
}

}  // namespace

template <int dim>
ElasticSystem<dim>::ElasticSystem(const Problem& problem, const Body& body,
                                  const Discretisation<dim>& elements, const NodalProperties& properties)
    : node_count_(elements.mesh().node_count()),
      constraints_(elements.mesh().constraints, node_count_),
      free_(Vector::Ones(dim * node_count_)) {
  for (int c = 0; c < dim; ++c) {
    free_.segment(c * node_count_, node_count_)(constraints_.followers()).setZero();
  }
  for (const mesh::Face face : body.shape.faces()) {
    const Boundary boundary = boundary_of(problem, body, face);
    for (const int node : elements.mesh().nodes_on(face)) {
      for (int c = 0; c < dim; ++c) {
        if (boundary.fix[c]) {
          free_[c * node_count_ + node] = 0;
        }
      }
    }
    if (boundary.pressure) {
      loaded_faces_.push_back({*boundary.pressure, elements.boundary_points(face)});
    }
  }
  assemble(properties, elements);
}

template <int dim>
void ElasticSystem<dim>::assemble(const NodalProperties& properties, const Discretisation<dim>& elements) {
  auto [stiffness, expansion] =
      reused([](const auto&... given) { return assembled(given...); }, properties, elements);
  stiffness.swap(stiffness_);
  constraints_.condense(stiffness_);
  decouple_prescribed(stiffness_, free_);
  if (expansion.size() > 0) {
    constraints_.gather(expansion);
    expansion_ = free_.asDiagonal() * expansion;
  }
}

template <int dim>
Vector ElasticSystem<dim>::pressure_load(const Conditions& when) const {
  Vector load = Vector::Zero(free_.size());
  for (const LoadedFace& face : loaded_faces_) {
    for (const BoundaryPoint<dim>& point : face.points) {
      const mesh::Point<dim> force =
          -face.pressure(placed<dim>(when, point.position)) * point.weight * point.normal;
      for (int c = 0; c < dim; ++c) {
        add_at(load.segment(c * node_count_, node_count_), point.nodes, force[c] * point.values);
      }
    }
  }
  constraints_.gather(load);
  return load.cwiseProduct(free_);
}

template class ElasticSystem<2>;
template class ElasticSystem<3>;

}  // namespace tribodamage::solver
