#pragma once

#include "mesh/adapt/size_field.h"
#include "mesh/shapes/imported_body.h"

namespace tribodamage::mesh {

/// The same body in second-order cells as small as `sizes` over `refinement`, on its SmoothSurface. Throws
/// BadInput, with no key, if its own mesh is at fault.
ImportedBody refined_body(const ImportedBody& body, const SizeField& sizes, double refinement);

}  // namespace tribodamage::mesh
