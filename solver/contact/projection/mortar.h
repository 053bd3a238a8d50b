#pragma once

#include <array>

#include "mesh/cells/mesh.h"
#include "mesh/shapes/line.h"
#include "solver/base/algebra.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// A grid over a 3D contact, along and across the lower body's track, on which moving surfaces meet it.
struct Raster {
  mesh::Line arcs;
  mesh::Line across;
  SparseRows means;  ///< of values at the points, about each of its nodes; the arc runs fastest
};

/// Linear elements between an interface's points, on its surface.
struct SurfaceElements {
  SparseMatrix mass;       ///< ∫ Ni Nj
  SparseMatrix laplacian;  ///< ∫ ∇Ni·∇Nj
  SparseMatrix slope;      ///< ∫ Ni ∂Nj/∂x
};

/// The points at which two surfaces may touch, and how values there reach each body's nodes.
struct Interface {
  std::vector<double> x;  ///< rising
  Vector areas;           ///< that the points stand for, per unit thickness, projected on x
  /// A row a node of the body and a column a point: nodal forces = transfer × tractions.
  std::array<SparseMatrix, 2> transfer;
  Vector initial_gap;
  /// The points along the contact's middle line, and their places on it.
  std::vector<int> section;
  mesh::Line section_x;
  std::vector<double> arcs;  ///< of the points on the lower body's track, or else x
  /// For rolling: what a point gains on its way from upstream, and the length of that way.
  SparseRows from_upstream;
  Vector ways;
  std::vector<int> rim;  ///< the points beyond which the surface goes on, but cannot touch

  Eigen::Matrix3Xd places;  ///< of the points, once the upper body is lowered
  double drop = 0;          ///< by which it is
  bool is_fit = false;      ///< the bodies overlap wherever it is put

  // These are empty for two plane built-in bodies, whose `x` is a Line, and whose normal is y.
  std::vector<double> y;
  /// A column a traction: each point's tangent toward +x, then that toward +y if friction acts across x too,
  /// and then each one's normal. A point on a mirror plane has zero for the second.
  /// In a twisted body of revolution the first runs round the axis, and is zero here.
  Matrix directions;
  Vector arms;                                ///< from that axis; empty unless it is twisted
  std::array<std::vector<int>, 2> materials;  ///< of each body, at the points
  Raster raster;                              ///< empty unless it is needed
  SurfaceElements elements;                   ///< empty in the direct solver
  std::array<SparseRows, 2> facet_sums;  ///< a row a boundary facet: the integral of values at the points

  [[nodiscard]] int size() const { return static_cast<int>(x.size()); }
  [[nodiscard]] bool is_line() const { return y.empty(); }
  /// Of a traction: 2 or 3.
  [[nodiscard]] int components() const {
    return directions.cols() == 3 * std::ssize(x) && !is_line() ? 3 : 2;
  }
  [[nodiscard]] double y_of(Eigen::Index point) const { return is_line() ? 0 : y[point]; }
};

/// How far the upper surface moves along each stacked traction's direction, per unit of a rigid motion: along
/// x, y or z, or about one of them through `centre`.
Vector rigid_displacement(const Interface& interface, int motion, const Eigen::Vector3d& centre);

/// Of stacked tractions on the upper body, against its approach.
double normal_force(const Interface& interface, const Vector& tractions);

/// Dual mortar projection along y between the facing surfaces, over |x| ≤ reach. The points are the
/// upper body's nodes. The meshes need not match: a uniform traction stays uniform on both.
Interface project_surfaces(const mesh::Mesh<2>& upper_mesh, const mesh::Mesh<2>& lower_mesh, double reach);

}  // namespace tribodamage::solver
