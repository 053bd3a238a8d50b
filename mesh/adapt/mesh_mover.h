#pragma once

#include <functional>
#include <vector>

#include "mesh/cells/mesh.h"
#include "mesh/shapes/line.h"

namespace tribodamage::mesh {

/// The depth that the working surface has lost at each node that a MeshMover follows, or empty for none.
using Recession = Eigen::VectorXd;

/// Where the surface has lost w, the point of the mesh that lay at the depth d lies at w + d (1 − w / D)
/// below the original surface. So the mesh stays as it is from the depth D on, its `reach`.
double receded_depth(double depth, double lost, double reach);
/// The inverse. It is negative for material that has gone.
double unreceded_depth(double depth, double lost, double reach);

/// A line from the working surface into the unworn mesh, along which material rises through that mesh as the
/// surface recedes.
struct Fibre {
  const Line& depths;             ///< of at least four samples, in rising order
  const std::vector<int>& nodes;  ///< the node that takes its value from each sample's material, or −1
  double reach = 0;
  double lost_before = 0;
  double lost = 0;
  /// Takes a nodal field to the samples.
  std::function<Eigen::VectorXd(const Eigen::VectorXd&)> read;

  /// A depth, and the sample above it.
  struct Origin {
    double depth = 0;
    int above = 0;
  };
  /// Where the material that has come to a sample was before.
  [[nodiscard]] Origin origin_of(int sample) const;
  /// By a cubic about that interval, which is stable however often it is applied. Beside a kink it passes the
  /// interval's values by no more than `overshoot`.
  [[nodiscard]] double value_at(const Origin& origin, const Eigen::VectorXd& values, double overshoot) const;
};

/// How a mesh follows its working surface as that recedes. Nodes keep their numbers.
/// This base is for a mesh that stays as it is: it follows no node, so its recession is always empty.
template <int dim>
class MeshMover {
 public:
  /// The mesh must outlive the mover.
  explicit MeshMover(const Mesh<dim>& mesh) : mesh_(mesh) {}
  virtual ~MeshMover() = default;

  /// The size of a recession.
  [[nodiscard]] virtual int surface_size() const { return 0; }
  [[nodiscard]] bool moves() const { return surface_size() > 0; }
  /// The greatest reach.
  [[nodiscard]] virtual double thickness() const { return 0; }

  [[nodiscard]] virtual std::vector<Point<dim>> receded_nodes(const Recession& /*recession*/) const {
    return mesh_.nodes;
  }
  /// Visits the fibres whose surface has receded further, in which each moved node is once. A surface that
  /// grows has none.
  virtual void for_each_fibre(const Recession& /*before*/, const Recession& /*after*/,
                              const std::function<void(const Fibre&)>& /*visit*/) const {}

  /// Where a point of the unworn mesh has moved to.
  [[nodiscard]] Point<dim> receded(const Point<dim>& point, const Recession& recession) const;
  /// The point of the unworn mesh that has moved here, or that of the surface if this material has gone.
  [[nodiscard]] Point<dim> unreceded(const Point<dim>& point, const Recession& recession) const;
  /// Whether the material at a point of the unworn body has gone, by more than its cells can tell.
  [[nodiscard]] bool has_gone(const Point<dim>& point, const Recession& recession) const;
  /// How far a point of the unworn mesh, at `depth` in it, has come below the original surface.
  [[nodiscard]] double original_depth(const Point<dim>& point, double depth,
                                      const Recession& recession) const;

 protected:
  /// The line from the surface through a point of the unworn mesh.
  struct Ray {
    Point<dim> inward = Point<dim>::Zero();  ///< per unit of depth
    double depth = 0;                        ///< of the point
    double reach = 0;
    double lost = 0;
    double first_spacing = 0;  ///< of the nodes under the surface
  };
  /// `recession` is not empty.
  [[nodiscard]] virtual Ray ray_through(const Point<dim>& /*point*/, const Recession& /*recession*/) const {
    return {};
  }
  [[nodiscard]] const Mesh<dim>& mesh() const { return mesh_; }

 private:
  const Mesh<dim>& mesh_;
};

/// A nodal field that stays with the material, once the nodes have followed the surface further.
template <int dim>
Eigen::VectorXd carried(const MeshMover<dim>& mover, const Eigen::VectorXd& field, const Recession& before,
                        const Recession& after);

}  // namespace tribodamage::mesh
