#pragma once

#include "mesh/shapes/grading.h"
#include "solver/motion/schedule.h"

namespace tribodamage::solver {

/// Where the loads and temperatures on a body's faces change over short distances, so that its mesh must be
/// fine.
mesh::Features find_load_features(const Problem& problem, const Schedule& schedule, const Body& body);

}  // namespace tribodamage::solver
