#pragma once

#include "solver/contact/projection/mortar.h"
#include "solver/motion/motion.h"

// On irregular facets in 3D, the points' pressures scatter about the true ones, and lie in no rows. These two
// read the contact through local fits there, and from the points themselves elsewhere.
namespace tribodamage::solver {

/// Half the length in contact along the section, at the instant when that is greatest.
double greatest_half_width(const Interface& interface, const SolvedCycle& cycle);

/// Through the cycle.
double greatest_pressure(const Interface& interface, const SolvedCycle& cycle);

}  // namespace tribodamage::solver
