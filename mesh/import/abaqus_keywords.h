#pragma once

#include "mesh/import/abaqus_cards.h"

namespace tribodamage::mesh {

/// Spells out an abbreviated keyword that shapes the mesh, and its parameters. Refuses such a keyword if it
/// or a parameter is unknown or not supported. Other keywords are left as they are.
void spell_out(Card& card);

}  // namespace tribodamage::mesh
