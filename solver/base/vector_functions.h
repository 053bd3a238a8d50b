#pragma once

#include "solver/base/algebra.h"

// Of each value, by glibc's vector code for the processor at hand. Eigen's own is only as wide as the
// oldest's.
namespace tribodamage::solver {

Vector logarithms(Vector values);
Vector exponentials(Vector values);

}  // namespace tribodamage::solver
