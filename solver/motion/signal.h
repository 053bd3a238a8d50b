#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "mesh/shapes/line.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// Several quantities as functions of one variable.
using Signal = std::function<Vector(double)>;

struct SignalResolution {
  int least_segments = 1;
  int most_segments = 1000;
  double tolerance = 1e-4;  ///< relative to each quantity's greatest size
};

/// Segments of [0, end] on each of which a parabola follows the signal, so that no pulse falls between
/// samples. A jump gets a tiny segment of its own. `knots` are places to look at for certain.
/// Gives nothing if that takes too many segments.
std::optional<mesh::Line> resolve_signal(const Signal& signal, double end, const std::vector<double>& knots,
                                         const SignalResolution& resolution);

}  // namespace tribodamage::solver
