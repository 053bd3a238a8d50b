#pragma once

#include <array>
#include <vector>

#include "materials/laws/stress_measure.h"
#include "mesh/cells/mesh.h"
#include "solver/fem/nodal_properties.h"
#include "solver/linalg/dof_map.h"
#include "solver/linalg/sparse_cholesky.h"

namespace tribodamage::solver {

/// A row a node, or an instant: xx yy zz xy yz xz.
using StressField = Eigen::Matrix<double, Eigen::Dynamic, 6>;

/// The first so many of those can differ from zero.
template <int dim>
inline constexpr int stress_components = 2 * dim;

inline materials::Stress stress_at(const StressField& field, Eigen::Index row) {
  return {field(row, 0), field(row, 1), field(row, 2), field(row, 3), field(row, 4), field(row, 5)};
}

Vector equivalent_stresses(materials::StressMeasure measure, const StressField& field);

/// The temperature rise of a body at a few instants.
struct TemperatureRise {
  Matrix nodal;  ///< a row an instant and a column a node; empty if it is `uniform` at all of them
  double uniform = 0;
};

/// A column a node.
struct Stresses {
  Matrix von_mises;  ///< a row an instant
  Matrix tensors;    ///< all instants of one component, and then of the next; empty unless asked for
};

/// Nodal stress from nodal displacements: σ = λ tr ε I + 2 μ ε − β θ I.
template <int dim>
class StressRecovery {
 public:
  /// `positions` are those of the unknowns in a batch of displacements. It gives the stress at the
  /// `wanted` nodes.
  StressRecovery(const NodalProperties& properties, const mesh::Mesh<dim>& mesh,
                 const std::vector<int>& wanted, const DofMap& dofs, const std::vector<int>& positions);

  /// `bulk_stress` is a uniform σxx that comes on top, at each instant.
  [[nodiscard]] Stresses recover(const Batch& displacement, const TemperatureRise& temperature_rise,
                                 const Vector& bulk_stress, bool with_tensors) const;

  /// A node's part in the gradient at another.
  struct Neighbour {
    std::array<int, dim> positions{};
    std::array<double, dim> weights{};
  };
  struct Node {
    int number = 0;
    double lambda = 0;
    double mu = 0;
    double beta = 0;
    std::size_t end_of_neighbours = 0;
  };

 private:
  void add_hoops(const mesh::Mesh<dim>& mesh, const SparseRows& spread, const SparseRows& radial,
                 const std::vector<int>& positions);

  SparseRows hoops_;  ///< the hoop strain at each node; empty unless the body is axisymmetric
  std::vector<Node> nodes_;
  std::vector<Neighbour> neighbours_;
};

}  // namespace tribodamage::solver
