#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "tests/verification/draws.h"

namespace tribodamage::solver::testing {

enum class CellFamily : std::uint8_t { triangles, quadrilaterals, mixed, tetrahedra, hexahedra, wedges };

const char* name_of(CellFamily family);
int dimension_of(CellFamily family);

/// An irregular mesh that is finest at the origin. Its last coordinate is a depth, from 0 to `size`, and the
/// others run from −`size` to `size`.
struct GradedBlock {
  struct Plan {
    CellFamily family = CellFamily::triangles;
    int order = 1;
    double cell = 0;     ///< at the origin
    int fine_cells = 2;  ///< of that size, from the origin in each direction
    double size = 0;
    bool is_half = false;  ///< x starts at 0
  };

  GradedBlock(const Plan& plan, Draws& draws);

  std::vector<std::array<double, 3>> nodes;
  /// Right-handed, with their nodes in the order of Abaqus.
  std::vector<std::vector<int>> cells;
};

}  // namespace tribodamage::solver::testing
