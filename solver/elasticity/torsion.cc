#include "solver/elasticity/torsion.h"

#include "solver/fem/nodal_gradient.h"
#include "solver/linalg/floating_system.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {

Torsion::Torsion(const Problem& problem, const Body& body, const Elements<2>& elements,
                 const NodalProperties& properties, const SparseMatrix& transfer, const Vector& arms,
                 Meter& meter)
    : inverse_areas_((transfer.transpose() * Vector::Ones(transfer.rows())).cwiseInverse()) {
  const mesh::Mesh<2>& mesh = elements.mesh;
  const DofMap& dofs = elements.dofs();
  const std::vector<bool> clamped = clamped_nodes(problem, body, mesh);
  const Vector free = Vector::NullaryExpr(
      dofs.size(), [&](Eigen::Index dof) { return clamped[dofs.places[dof]] ? 0.0 : 1.0; });
  torques_ =
      SparseMatrix(free.asDiagonal() * SparseMatrix(dofs.spread.transpose()) * transfer * arms.asDiagonal())
          .pruned();
  const Vector loaded = torques_.cwiseAbs() * Vector::Ones(torques_.cols());
  for (int dof = 0; dof < dofs.size(); ++dof) {
    surface_.insert(surface_.end(), loaded[dof] > 0 ? 1 : 0, dof);
  }

  const Vector radii =
      Vector::NullaryExpr(mesh.node_count(), [&](Eigen::Index node) { return mesh.nodes[node].x(); });
  Assembly sum(dofs, elements.discretisation.owned_cells(), 1, 1);
  Vector inertias = Vector::Zero(mesh.node_count());
  elements.for_each_cell([&](const CellValues<2>& cell) {
    const Vector squares = cell.interpolated(radii).cwiseAbs2();
    sum.add(cell.nodes, cell.laplace_matrix(cell.interpolated(properties.mu).cwiseProduct(squares)));
    add_at(inertias, cell.nodes, Vector(cell.values * squares.cwiseProduct(cell.weights)));
  });
  SparseMatrix stiffness = sum.take();
  decouple_prescribed(stiffness, free);
  solver_ = make_floating_system(
      SolverKind::direct,
      {.dofs = dofs, .free = free, .assemble = [&] { return stiffness; }, .surface = surface_},
      Matrix::Ones(dofs.size(), free.isOnes() ? 1 : 0), dofs.spread.transpose() * inertias, meter);

  const std::array<SparseRows, 2> gradient = nodal_gradient<2>(mesh, elements.partition().nodes.numbers());
  const Vector factors = properties.mu.cwiseProduct(radii);
  for (std::size_t d = 0; d < 2; ++d) {
    shears_[d] = factors.asDiagonal() * SparseRows(gradient[1 - d] * dofs.spread);
  }
}

Matrix Torsion::compliance() const {
  Triplets picked;
  for (int row = 0; const int dof : surface_) {
    picked.emplace_back(row++, dof, 1);
  }
  const SparseMatrix torques = sum_triplets(std::ssize(surface_), torques_.rows(), picked) * torques_;
  return inverse_areas_.asDiagonal() *
         Matrix(torques.transpose() * Matrix(solver_->inverse_on_surface() * torques));
}

void Torsion::add_to(Stresses& stresses, const Matrix& tractions) const {
  const Matrix angles = solver_->solve(tractions * torques_.transpose(), 0);
  for (const SparseRows& per_angle : shears_) {
    const Matrix shear = angles * per_angle.transpose();
    stresses.von_mises = (stresses.von_mises.cwiseAbs2() + 3 * shear.cwiseAbs2()).cwiseSqrt();
    if (Matrix& tensors = stresses.tensors; tensors.size() > 0) {
      tensors.conservativeResize(tensors.rows() + shear.rows(), Eigen::NoChange);
      tensors.bottomRows(shear.rows()) = shear;
    }
  }
}

}  // namespace tribodamage::solver
