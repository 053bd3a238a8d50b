#pragma once

#include <vector>

#include "mesh/cells/locator.h"

namespace tribodamage::mesh {

/// A place in one material of a body. Fields may jump where materials meet.
template <int dim>
struct MaterialPlace {
  Point<dim> position;
  int material = 0;
  Point<dim> inside;  ///< from there to a point well within that material
};

/// Of a mesh's nodes.
template <int dim>
std::vector<MaterialPlace<dim>> material_places(const Mesh<dim>& mesh);

/// Takes nodal fields that stay with the material from an old mesh to other places in the same body, such as
/// the nodes of a mesh that has been moved, refined or made anew. Each place reads its own material.
template <int dim>
class StateTransfer {
 public:
  /// The old mesh must outlive the transfer.
  StateTransfer(const Mesh<dim>& old, const Locator<dim>& locator,
                const std::vector<MaterialPlace<dim>>& places);
  StateTransfer(const Mesh<dim>& old, const Mesh<dim>& renewed)
      : StateTransfer(old, Locator<dim>(old), material_places(renewed)) {}

  /// It is exact for what the old cells interpolate exactly.
  [[nodiscard]] Eigen::VectorXd operator()(const Eigen::VectorXd& field) const;

 private:
  const Mesh<dim>& old_;
  std::vector<Location<dim>> locations_;
};

}  // namespace tribodamage::mesh
