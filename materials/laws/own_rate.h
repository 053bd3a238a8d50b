#pragma once

#include <functional>
#include <string>
#include <utility>

#include "materials/laws/point_law.h"

namespace tribodamage::materials {

/// The rate that a researcher's program gives as a function.
class OwnRate : public RateLaw {
 public:
  using Function = std::function<double(double stress, double temperature)>;

  OwnRate(std::string key, Function function) : RateLaw(std::move(key)), function_(std::move(function)) {}

  [[nodiscard]] double rate(double stress, double temperature) const override {
    return function_(stress, temperature);
  }

 private:
  Function function_;
};

}  // namespace tribodamage::materials
