#pragma once

#include <string>
#include <vector>

#include "postproc/pages/plot.h"

namespace tribodamage::postproc {

/// From the values on an axis to the share of its length.
class PlotScale {
 public:
  struct Tick {
    double value = 0;
    std::string markup;  ///< of SVG text; empty for a minor tick
    int characters = 0;  ///< about how wide it is
  };

  /// Without a range of its own the axis holds all of `values`, and if `rounded` it ends at round numbers.
  PlotScale(const Plot::Axis& axis, const std::vector<double>& values, bool rounded);

  /// 0 at the start and 1 at the end. Not finite if the axis cannot show the value.
  [[nodiscard]] double operator()(double value) const;
  /// In decades, if the axis is logarithmic.
  [[nodiscard]] double extent() const { return most_ - least_; }
  /// With at most about that many intervals between labels.
  [[nodiscard]] std::vector<Tick> ticks(int intervals) const;

 private:
  [[nodiscard]] double along(double value) const;

  bool logarithmic_;
  bool counts_;
  double least_;
  double most_;
};

}  // namespace tribodamage::postproc
