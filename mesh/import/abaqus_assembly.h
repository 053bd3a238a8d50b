#pragma once

#include <array>
#include <string>
#include <vector>

#include "mesh/import/abaqus_cards.h"

namespace tribodamage::mesh {

/// A shift, and then a turn about an axis.
struct Placement {
  using Point = std::array<double, 3>;

  Point shift{};
  Point axis_point{};
  Point axis{};      ///< of unit length
  double angle = 0;  ///< in radians, by the right-hand rule

  Point operator()(Point point) const;
};

/// Cards that share one numbering of nodes and elements.
struct Instance {
  std::string name;
  Placement placement;
  std::vector<const Card*> cards;  ///< its part's, and then its own
};

/// The instances, and last, with no name, what stands outside them.
std::vector<Instance> instances_of(const Deck& deck);

}  // namespace tribodamage::mesh
