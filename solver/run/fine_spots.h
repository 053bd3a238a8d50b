#pragma once

#include <optional>

#include "mesh/adapt/size_field.h"
#include "solver/results/contact_edges.h"

// The cell sizes that a solve asks of imported meshes.
namespace tribodamage::solver {

/// The cells that a contact needs: over all of it, and at each point that has been closed.
struct ContactSizes {
  mesh::SizeField field;
  std::vector<mesh::FineSpot> at_points;
};

/// Balls that fill the contact, with cells in proportion to their radii.
template <int dim>
ContactSizes contact_sizes(const Evolution<dim>& evolution, const std::vector<ContactEdge>& edges);

/// About a body's hot spot, or else its greatest stress, with cells in proportion to the distance over which
/// the stress falls. Nothing if that is uniform. Lengths are those of `metric`.
template <int dim>
std::optional<mesh::FineSpot> hot_spot_size(const Evolution<dim>& evolution, std::size_t body,
                                            const mesh::SizeField& metric,
                                            const std::vector<ContactEdge>& edges);

}  // namespace tribodamage::solver
