#pragma once

#include "mesh/import/abaqus_cards.h"
#include "mesh/import/mesh_builder.h"

namespace tribodamage::mesh {

/// The kind of an *ELEMENT card, or a refusal. Springs, masses and the like have dimension 0 and no nodes.
ElementKind abaqus_kind(const Card& card);

}  // namespace tribodamage::mesh
