#pragma once

#include <array>
#include <vector>

#include "materials/base/quantity.h"

namespace tribodamage::postproc {

/// The integral from time 0 of a quantity that is not negative, up to the greatest of `times`.
/// It finds every row of a table and any jump, but can miss a formula's pulse narrower than 10⁻⁴ of that
/// time.
class TimeIntegral {
 public:
  /// Throws NoConvergence if the quantity changes too often.
  TimeIntegral(const materials::Quantity& quantity, const std::vector<double>& times);

  double operator()(double time) const;

 private:
  /// A stretch in which a parabola follows the quantity.
  struct Panel {
    double start = 0;
    double length = 0;
    std::array<double, 3> values{};  ///< at its start, middle and end
    double before = 0;               ///< the integral up to its start

    [[nodiscard]] double integral(double share) const;
  };

  std::vector<Panel> panels_;
};

}  // namespace tribodamage::postproc
