#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

// What summary.json and the table for people call things, so that they agree.
namespace tribodamage::postproc {

/// In the order of materials::Stress.
inline constexpr std::array<std::string_view, 6> stress_components{"xx", "yy", "zz", "xy", "yz", "xz"};

inline std::string_view crack_mode_name(solver::CrackMode mode) {
  constexpr std::array<std::string_view, 4> names{"none", "surface", "pitting", "delamination"};
  return names.at(static_cast<std::size_t>(mode));
}

/// Each name once, in the order of the bodies.
inline std::vector<const materials::Material*> materials_in_use(const solver::Problem& problem) {
  std::vector<const materials::Material*> used;
  for (const solver::Body& body : problem.bodies) {
    for (int index = 0; index < body.material_count(); ++index) {
      if (std::ranges::count(used, body.material_at(index).name, &materials::Material::name) == 0) {
        used.push_back(&body.material_at(index));
      }
    }
  }
  return used;
}

/// As run.solver has it.
inline std::string_view solver_name(bool is_iterative) {
  return is_iterative ? "iterative" : "direct";
}

}  // namespace tribodamage::postproc
