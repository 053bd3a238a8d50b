#pragma once

#include <optional>
#include <vector>

#include "mesh/import/imported.h"

namespace tribodamage::mesh {

/// Whether a series fails to end as it starts, so that an interval is missing from its cycle.
bool is_open(const std::vector<ImportedInstant>& instants);

/// Whether the stress of `state` is that at the end of the series. If it has none, it is unloaded.
bool ends_in(const std::vector<ImportedInstant>& instants, const ImportedInstant& state);

/// Repeats the last instant before the first: at `start`, or else as far before it as the second is after.
void close_cycle(std::vector<ImportedInstant>& instants, std::optional<double> start);

}  // namespace tribodamage::mesh
