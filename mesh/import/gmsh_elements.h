#pragma once

#include <cstdint>

#include "mesh/import/mesh_builder.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {

/// The kind that Gmsh numbers `type`. One that cannot be used is refused where `scanner` stands.
ElementKind gmsh_kind(std::int64_t type, const Scanner& scanner);

}  // namespace tribodamage::mesh
