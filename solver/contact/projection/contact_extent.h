#pragma once

#include <vector>

#include "solver/contact/projection/mortar.h"

namespace tribodamage::solver {

/// Where along x something holds: its outer ends, and its length without the gaps between patches.
struct Extent {
  double begin = 0;
  double end = 0;
  double length = 0;
  int points = 0;

  [[nodiscard]] double centre() const { return (begin + end) / 2; }
  [[nodiscard]] double reach() const { return std::max(-begin, end); }
};

/// Where the pressure is positive. Near an edge p² falls linearly, which places the edge between nodes.
Extent contact_extent(const mesh::Line& x, const Vector& pressure);

inline Extent contact_extent(const Interface& interface, const Vector& pressure) {
  return contact_extent(interface.section_x, pressure(interface.section));
}

/// Where `values` exceeds `level`, with the edges interpolated linearly.
Extent extent_above(const mesh::Line& x, const Vector& values, double level);

}  // namespace tribodamage::solver
