#pragma once

#include <array>
#include <cstdint>
#include <map>

#include "mesh/import/nastran_cards.h"

namespace tribodamage::mesh {

/// The coordinate systems of Nastran's bulk data, which must outlive this.
class CoordinateSystems {
 public:
  using Point = std::array<double, 3>;

  explicit CoordinateSystems(const BulkData& data);

  /// In the basic system, the point whose coordinates in `system` are the three fields of `card` from
  /// `first`.
  Point position(const BulkCard& card, std::size_t first, std::int64_t system);

 private:
  struct Axes {
    char kind = 'r';  ///< rectangular, cylindrical or spherical
    Point origin{};
    std::array<Point, 3> directions{};
  };

  const Axes& axes_of(const BulkCard& user, std::int64_t system);

  std::map<std::int64_t, const BulkCard*> cards_;
  std::map<std::int64_t, Axes> axes_;
  std::size_t depth_ = 0;  ///< of the systems that are being placed, each in the next
};

}  // namespace tribodamage::mesh
