#pragma once

#include <optional>
#include <vector>

#include "mesh/shapes/line.h"

namespace tribodamage::mesh {

/// A node of a surface, as it is seen along its track.
struct ProfilePoint {
  double y = 0;
  double height = 0;        ///< outward
  Range slopes = no_range;  ///< of the chords in the facets round it
  int side = 0;             ///< on the rim of a wall: 1 if its facets lie towards +y, and −1 otherwise
};

/// The height of a surface against y: a table, with circular arcs between its rows. It may have edges and
/// steps.
class TrackProfile {
 public:
  /// Nothing unless one curve passes within `tolerance` of all the points. They are in order across the
  /// track.
  static std::optional<TrackProfile> through(const std::vector<ProfilePoint>& points, double tolerance);

  /// Beyond its ends it is level.
  [[nodiscard]] double at(double y) const;

 private:
  struct Row {
    double y = 0;
    double height = 0;
    std::array<double, 2> sines{};  ///< of the tangent's angle, here and at the next row
  };

  void add_arcs();

  std::vector<Row> rows_;
};

}  // namespace tribodamage::mesh
