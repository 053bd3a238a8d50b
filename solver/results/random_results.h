#pragma once

#include <functional>
#include <vector>

#include "solver/evolution/evolution.h"
#include "solver/problem/observer.h"

namespace tribodamage::solver {

/// Draws the realisations of a finished run, and hands out their tables, patterns and crack probability.
/// `volumes` are the run's frames, of which only the cycle and the volume's cells are read.
/// Gives a summary for each body with kinetics.
std::vector<std::optional<RealisationsSummary>> report_realisations(
    const Evolution<2>& evolution, std::vector<Frame> volumes, Observer& observer,
    const std::function<void(double fraction)>& on_progress);

}  // namespace tribodamage::solver
