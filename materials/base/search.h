#pragma once

#include <functional>

// Roots and minima of a function of one variable.
namespace tribodamage::materials {

using Curve1d = std::function<double(double)>;

/// The function must not have the same sign at both ends.
double root_between(const Curve1d& function, double low, double high);

struct Minimum {
  double place = 0;
  double value = 0;
};

/// The least of a scan of the range, refined between its neighbours.
Minimum least_between(const Curve1d& function, double low, double high);

/// Goes downhill from `guess` in steps that grow. What is not a number counts as high.
Minimum least_near(const Curve1d& function, double guess, double step);

}  // namespace tribodamage::materials
