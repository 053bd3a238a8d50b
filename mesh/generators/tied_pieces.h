#pragma once

#include <vector>

#include "mesh/generators/coarse_mesh.h"
#include "mesh/shapes/piece_ties.h"

namespace tribodamage::mesh {

/// Gives the mesh of an imported body its `ties`, and takes the tied facets out of its boundary. A node on
/// one of `closed_faces`, which have prescribed values or a contact, follows only nodes of that face. Throws
/// BadInput, with no key, if a named face is tied all over.
template <int dim>
void tie_pieces(CoarseMesh<dim>& coarse, const PieceTies& where, const std::vector<Face>& closed_faces);

}  // namespace tribodamage::mesh
