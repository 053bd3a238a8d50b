#pragma once

#include "solver/contact/projection/projection.h"

namespace tribodamage::solver {

/// Fills in `section` and `section_x`: the row of points through the first one to touch, along x. Where the
/// contact may face any way, the row goes round it, and is measured along itself from its middle. Beyond a
/// mirror plane or an axis it has its image. `has_straight_rows` if the points lie in rows through the
/// origin.
void add_section(Interface& interface, const InterfaceNeeds& needs, bool has_straight_rows);

}  // namespace tribodamage::solver
