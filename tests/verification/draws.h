#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace tribodamage::solver::testing {

/// Random numbers that are the same with every standard library, which its distributions are not.
class Draws {
 public:
  explicit Draws(std::uint64_t seed) : engine_(seed) {}

  double uniform(double from, double to) { return std::lerp(from, to, 0x1p-53 * (engine_() >> 11U)); }
  double log_uniform(double from, double to) { return from * std::pow(to / from, uniform(0, 1)); }
  int below(int count) { return static_cast<int>(uniform(0, count)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace tribodamage::solver::testing
