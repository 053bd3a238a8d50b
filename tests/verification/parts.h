#pragma once

#include <functional>

#include "mesh/shapes/imported_body.h"
#include "solver/problem/problem.h"

// Meshes as a user might bring them.
namespace tribodamage::solver::testing {

using Coordinates = std::array<double, 3>;

/// The unit square or cube, cut into `counts` boxes and those into cells of one kind, and then mapped. Its
/// sides are the faces of a block: in 2D, `bottom` and `top` are those of the second coordinate.
std::shared_ptr<mesh::ImportedBody> mapped_part(mesh::CellType type, std::array<int, 3> counts,
                                                const std::function<Coordinates(const Coordinates&)>& map);

/// A plane ring of curved cells about the origin, with `bottom` at the radius `from` and `top` at `to`.
/// Its cells grow from `bottom`, and are `crowding` times shorter than the mean at +y.
std::shared_ptr<mesh::ImportedBody> ring_part(double from, double to, std::array<int, 2> counts,
                                              double grading, double crowding = 1);

mesh::Shape shape_of_part(std::shared_ptr<const mesh::ImportedBody> part, mesh::Geometry geometry,
                          double size);

/// A square or cube of edge `side` on rollers, pulled along x.
Problem pulled_on_rollers(const std::shared_ptr<mesh::ImportedBody>& part, double side,
                          const Quantity& tension);

}  // namespace tribodamage::solver::testing
