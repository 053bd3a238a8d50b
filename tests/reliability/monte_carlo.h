#pragma once

#include <cmath>
#include <iostream>
#include <string>

#include <gtest/gtest.h>

namespace tribodamage::postproc {

/// The mean of a simulation, against which a result is held.
class Tally {
 public:
  void add(double value) {
    ++count_;
    sum_ += value;
    squares_ += value * value;
  }

  /// Within four standard errors.
  void expect(double computed, const std::string& name) const {
    const double mean = sum_ / count_;
    const double error = std::sqrt(((squares_ / count_) - (mean * mean)) / count_);
    std::cout << name << ": " << computed << ", simulated " << mean << ", " << (computed - mean) / error
              << " standard errors\n";
    EXPECT_NEAR(computed, mean, 4 * error) << name;
  }

 private:
  double count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

}  // namespace tribodamage::postproc
