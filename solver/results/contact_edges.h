#pragma once

#include <cstdint>
#include <vector>

#include "solver/evolution/evolution.h"

namespace tribodamage::solver {

/// A place where the contact presses on the end of a face, and the other body goes on.
struct ContactEdge {
  enum class Kind : std::uint8_t {
    sharp,        ///< a real edge, at which the stress has no bound
    end_of_name,  ///< the face goes on, but the working surface does not
  };

  Kind kind = Kind::sharp;
  std::size_t side = upper;
  Eigen::Vector3d place;  ///< as Interface::places
};

/// Each point's greatest pressure, in the described cycle and in the present one.
template <int dim>
Vector greatest_pressures(const Evolution<dim>& evolution);

/// None between two plane built-in bodies, whose meshes are made for their edges.
template <int dim>
std::vector<ContactEdge> find_contact_edges(const Evolution<dim>& evolution);

}  // namespace tribodamage::solver
