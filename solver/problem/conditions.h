#pragma once

#include <algorithm>

#include "materials/base/quantity.h"
#include "mesh/shapes/parabola.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

using materials::Conditions;

/// The conditions at a point of the run and of its cycle.
inline Conditions moment(double cycle, const MotionSettings& motion, double cycle_time = 0) {
  return {.time = motion.time_offset + cycle * motion.period, .cycle = cycle, .cycle_time = cycle_time};
}

template <int dim>
Conditions placed(Conditions conditions, const mesh::Point<dim>& position) {
  std::copy_n(position.data(), dim, conditions.position.begin());
  return conditions;
}

}  // namespace tribodamage::solver
