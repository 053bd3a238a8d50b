#pragma once

#include "mesh/generators/builtin_body.h"

namespace tribodamage::mesh {

/// A pin, or a block, as rings about the normal through the origin. A block's outer rings blend into its
/// outline. The cells on the axis are wedges.
Mesh<3> make_polar(const Shape& shape, const Layout& layout);

}  // namespace tribodamage::mesh
