#pragma once

#include <iostream>
#include <map>
#include <string>

#include <gtest/gtest.h>

#include "materials/calibration/statistics.h"

namespace tribodamage::materials {

inline constexpr int trials = 1000;

/// Counts how often intervals hold the truth.
class Coverage {
 public:
  void add(const std::string& name, const Estimate& estimate, double truth) {
    hits_[name] += estimate.lower <= truth && truth <= estimate.upper ? 1 : 0;
    ratios_[name] += estimate.value / truth / trials;
  }

  /// The mean estimate must be within `bias` of the truth, in relative terms.
  void expect_95_percent(double bias) const {
    for (const auto& [name, hits] : hits_) {
      std::cout << "coverage of " << name << ": " << 100.0 * hits / trials << " %\n";
      EXPECT_GE(hits, 0.92 * trials) << name;
      EXPECT_LE(hits, 0.98 * trials) << name;
      EXPECT_NEAR(ratios_.at(name), 1, bias) << name;
    }
  }

 private:
  std::map<std::string, int> hits_;
  std::map<std::string, double> ratios_;
};

}  // namespace tribodamage::materials
