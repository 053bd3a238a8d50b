#pragma once

#include <optional>

#include "mesh/shapes/imported_body.h"
#include "mesh/shapes/layout.h"

namespace tribodamage::mesh {

/// Nothing unless the working surface is straight along x, or round about an axis across it. Its profile
/// may have any form. Flanks steeper than 80° are left out of the track's width.
std::optional<Track> find_track(const ImportedBody& part, bool is_upper);

/// Whether a part with a track has each of its materials at the same depths all along and across it.
bool is_layered(const ImportedBody& part);

/// Lines on a part's track that are a little finer than its cells.
Layout layout_on_track(const ImportedBody& part);

}  // namespace tribodamage::mesh
