#pragma once

#include <set>
#include <vector>

#include "solver/contact/projection/projection.h"

namespace tribodamage::solver {

/// The facets of the upper surface that may touch.
struct FacingFacets {
  std::vector<int> facets;
  std::set<int> beyond;  ///< nodes of those that were left out for their distance
  double drop = 0;       ///< by which the upper body is lowered
  bool is_fit = false;   ///< it is not, as the bodies would still overlap
};

/// Throws BadInput if the surfaces never meet.
template <int dim>
FacingFacets find_facing(const MeshedBody<dim>& upper_body, const MeshedBody<dim>& lower_body,
                         const InterfaceNeeds& needs);

/// Throws that BadInput.
[[noreturn]] void refuse_unmet(const InterfaceNeeds& needs, int dim);

}  // namespace tribodamage::solver
