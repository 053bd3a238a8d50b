#pragma once

#include <cstddef>
#include <cstdint>

#include "materials/base/limits.h"
#include "mesh/import/imported.h"

namespace tribodamage::mesh {

inline constexpr std::size_t max_height_points = limits::height_points.most;

/// Less its least-squares line or plane. Here and in `ra` and `rq`, a height of NaN is a gap and does not
/// count.
HeightMap levelled(HeightMap map);

/// The columns from that nearest to `from` to that nearest to `to`, on the scale of `start_x`. Throws
/// BadInput if fewer than 3 are left, or the range goes beyond the map.
HeightMap cropped(const HeightMap& map, double from, double to);

/// The mean absolute and the root-mean-square height about the mean. Neither levels nor filters.
double ra(const HeightMap& map);
double rq(const HeightMap& map);

/// With the map's middle at the origin: linear between points, and mirrored beyond the ends. A profile is
/// the same at every y.
double height_at(const HeightMap& map, double x, double y);

/// Gaussian heights with the autocorrelation exp(−r²/ℓ²), 8 points to ℓ, over at least `length` by `width`; a
/// profile if `width` is 0. `rq` is that of the endless surface, of which a seed always gives the same part
/// about the origin. Throws BadInput beyond `max_height_points`.
HeightMap synthetic_surface(double rq, double correlation_length, std::uint64_t seed, double length,
                            double width);

}  // namespace tribodamage::mesh
