#pragma once

#include <filesystem>
#include <string>

#include "tests/verification/graded_block.h"
#include "tests/verification/hertz_contact.h"

namespace tribodamage::solver::testing {

/// Two bodies on irregular meshes, so large and so gently curved that Hertz's stress holds to about 0.1 %.
/// They are named `upper` and `lower`, and the lower one has kinetics. Lengths are in metres.
struct HertzianPair {
  struct Body {
    GradedBlock::Plan plan;
    std::array<double, 2> curvatures{};  ///< along x and y, and positive where convex
  };

  std::string geometry;  ///< as in a case file
  HertzContact contact;
  Body upper;
  Body lower;
  std::array<double, 2> first_touch{};  ///< its x, and in 3D its y
  double friction = 0;
  double stress_sensitivity = 15;
  double life = 1e6;  ///< in cycles, at Hertz's peak stress
  std::uint64_t mesh_seed = 0;

  /// The case file, up to its bodies.
  [[nodiscard]] std::string case_without_bodies() const;
  /// Writes case.toml and mesh.inp, and returns the path of the first.
  [[nodiscard]] std::filesystem::path write(const std::filesystem::path& folder) const;
};

HertzianPair random_hertzian_pair(std::uint64_t seed);

}  // namespace tribodamage::solver::testing
