#include "solver/fem/support.h"

#include <map>

#include <Eigen/LU>
#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

#include "materials/base/failure.h"
#include "solver/base/algebra.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

/// One direction in which one node is fixed.
template <int dim>
struct Fixed {
  mesh::Point<dim> position;
  int direction;
};

/// Empty if the rigid motions that leave the fixed nodes in place are none.
template <int dim>
std::string freedom_of(const std::vector<Fixed<dim>>& fixed, bool is_axisymmetric) {
  for (int d = is_axisymmetric ? 1 : 0; d < dim; ++d) {
    if (std::ranges::count(fixed, d, &Fixed<dim>::direction) == 0) {
      return fmt::format("move in {}", "xyz"[d]);
    }
  }
  constexpr int turns = dim == 2 ? 1 : 3;
  Matrix motions = Matrix::Zero(std::ssize(fixed), dim + turns);
  for (int row = 0; const auto& [position, direction] : fixed) {
    const mesh::Point<dim> arm = position - fixed.front().position;
    motions(row, direction) = 1;
    for (int turn = 0; turn < turns; ++turn) {
      const int other = (turn + 1) % dim;
      motions(row, dim + turn) = (direction == other ? arm[turn] : 0) - (direction == turn ? arm[other] : 0);
    }
    ++row;
  }
  motions.rightCols(turns) /= motions.rightCols(turns).cwiseAbs().maxCoeff() + 1e-300;
  Eigen::FullPivLU<Matrix> gram(motions.transpose() * motions);
  return is_axisymmetric || gram.setThreshold(1e-12).isInvertible() ? "" : "turn";
}

}  // namespace

template <int dim>
void require_support(const Problem& problem, const Body& body, const Discretisation<dim>& discretisation) {
  const mesh::Mesh<dim>& mesh = discretisation.mesh();
  const DofMap& dofs = discretisation.dofs();
  boost::disjoint_sets_with_storage<> pieces(mesh.nodes.size());
  for (const auto& cell : mesh.cells) {
    for (const int node : cell) {
      pieces.union_set(cell[0], node);
    }
  }
  for (int node = 0; node < mesh.node_count(); ++node) {
    for (const int dof : columns_in(dofs.spread, node)) {
      pieces.union_set(node, dofs.places[dof]);
    }
  }
  std::map<std::size_t, std::vector<Fixed<dim>>> fixed;
  for (const auto& cell : mesh.cells) {
    fixed.try_emplace(pieces.find_set(cell[0]));
  }
  if (problem.contact && fixed.size() == 1) {
    return;
  }
  for (const mesh::Face face : body.shape.faces()) {
    const Boundary boundary = boundary_of(problem, body, face);
    for (const int node : mesh.nodes_on(face)) {
      for (int d = 0; d < dim; ++d) {
        if (boundary.fix[d]) {
          fixed[pieces.find_set(node)].push_back({mesh.nodes[node], d});
        }
      }
    }
  }
  for (const auto& [node, places] : fixed) {
    if (const std::string freedom = freedom_of(places, mesh.is_axisymmetric); !freedom.empty()) {
      const std::string what =
          fixed.size() == 1
              ? "the body"
              : fmt::format("its mesh is {} separate pieces, and the one at ({:.6g}) m", fixed.size(),
                            fmt::join(mesh.nodes[node].data(), mesh.nodes[node].data() + dim, ", "));
      throw BadInput("bodies." + body.name,
                     fmt::format("{} is free to {}. Hold it with fix in [[boundaries]], or choose a region",
                                 what, freedom));
    }
  }
}

template void require_support(const Problem&, const Body&, const Discretisation<2>&);
template void require_support(const Problem&, const Body&, const Discretisation<3>&);

}  // namespace tribodamage::solver
