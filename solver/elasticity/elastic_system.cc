#include "solver/elasticity/elastic_system.h"

#include "solver/faces.h"

namespace tribodamage::solver {

template <int dim>
ElasticSystem<dim>::ElasticSystem(const Problem& problem, const Body& body,
                                  const Discretisation<dim>& elements)
    : node_count_(elements.mesh().node_count()), free_(Vector::Ones(dim * node_count_)) {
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
  assemble(body.material, elements);
}

template <int dim>
void ElasticSystem<dim>::assemble(const materials::Material& material, const Discretisation<dim>& elements) {
  constexpr int nodes = mesh::nodes_per_cell<dim>;
  const double lambda = material.lame_lambda();
  const double mu = material.shear_modulus();
  const double beta = material.thermal_stress_modulus();
  Triplets stiffness;
  Triplets expansion;
  stiffness.reserve(elements.mesh().cells.size() * dim * dim * nodes * nodes);
  elements.for_each_cell_at_gauss_points([&](const CellValues<dim>& cell) {
    // K(ia, jb) = ∫ λ ∂aNi ∂bNj + μ ∂bNi ∂aNj + μ δab ∇Ni·∇Nj, and E(ia, j) = ∫ β ∂aNi Nj.
    Eigen::Matrix<double, dim * nodes, dim* nodes> products = decltype(products)::Zero();
    Eigen::Matrix<double, dim * nodes, nodes> cell_expansion = decltype(cell_expansion)::Zero();
    for (const CellPoint<dim>& point : cell.points) {
      const Eigen::Vector<double, dim* nodes> gradients = point.gradients.reshaped();
      products.noalias() += point.weight * gradients * gradients.transpose();
      cell_expansion.noalias() += beta * point.weight * gradients * point.values.transpose();
    }
    const auto block = [&](auto& matrix, int a, int b) {
      return matrix.template block<nodes, nodes>(a * nodes, b * nodes);
    };
    Eigen::Matrix<double, dim * nodes, dim* nodes> cell_stiffness = lambda * products;
    std::array<int, static_cast<std::size_t>(dim) * nodes> unknowns{};
    for (int a = 0; a < dim; ++a) {
      for (int b = 0; b < dim; ++b) {
        block(cell_stiffness, a, b) += mu * block(products, b, a);
        block(cell_stiffness, a, a) += mu * block(products, b, b);
      }
      for (int i = 0; i < nodes; ++i) {
        unknowns[a * nodes + i] = a * node_count_ + cell.nodes[i];
      }
    }
    scatter(stiffness, cell_stiffness, unknowns, unknowns);
    if (beta != 0) {
      scatter(expansion, cell_expansion, unknowns, cell.nodes);
    }
  });
  stiffness_ = sum_triplets(free_.size(), free_.size(), stiffness);
  decouple_prescribed(stiffness_, free_);
  expansion_ = free_.asDiagonal() * sum_triplets(free_.size(), node_count_, expansion);
}

template <int dim>
Vector ElasticSystem<dim>::pressure_load(const Conditions& when) const {
  Vector load = Vector::Zero(free_.size());
  for (const LoadedFace& face : loaded_faces_) {
    for (const BoundaryPoint<dim>& point : face.points) {
      const mesh::Point<dim> force =
          -face.pressure(placed<dim>(when, point.position)) * point.weight * point.normal;
      for (int c = 0; c < dim; ++c) {
        load.segment(c * node_count_, node_count_)(point.nodes) += force[c] * point.values;
      }
    }
  }
  return load.cwiseProduct(free_);
}

template class ElasticSystem<2>;

}  // namespace tribodamage::solver
