#pragma once

#include <vector>

#include "solver/evolution/evolution.h"

namespace tribodamage::solver {

/// The faces of one body's working surface, with their mean values.
template <int dim>
struct WorkingSurface {
  struct Face {
    mesh::CellNodes<dim - 1> nodes;
    double area = 0;
    double pressure = 0;
    double shear = 0;  ///< on this body, along +x
    double slip = 0;
    double wear_depth = 0;
    Vector layer = Vector::Ones(1);  ///< the probabilities of its surface-layer chain
  };

  /// At the last instant of the present cycle.
  WorkingSurface(const Evolution<dim>& evolution, std::size_t body);

  std::vector<Face> faces;
};

struct WornProfile {
  mesh::Line places;
  Vector depths;
  bool is_across = false;
};

/// Along x, through the middle of the scar. If `crosses_groove`, that of a passing body in 3D is along y.
template <int dim>
WornProfile worn_profile(const Evolution<dim>& evolution, std::size_t body, bool crosses_groove);

template <int dim>
WearSummary summarise_wear(const Evolution<dim>& evolution, std::size_t body);

/// Nothing unless the case has a surface layer and the body a wear law.
template <int dim>
std::optional<SurfaceLayerSummary> summarise_layer(const Evolution<dim>& evolution, std::size_t body);

}  // namespace tribodamage::solver
