#pragma once

#include <limits>
#include <vector>

#include "mesh/shapes/layout.h"
#include "mesh/shapes/shape.h"

// The cell sizes of built-in bodies. Refinement divides every size and every rate of growth,
// so that the error falls everywhere at once.
namespace tribodamage::mesh {

/// What the meshes of a pair must resolve, as lengths along x.
struct ContactZone {
  double centre = 0;       ///< of the narrowest contact
  double half_width = 0;   ///< of the narrowest contact, which sets the cell size
  double fine_reach = 0;   ///< cells are fine over |x| up to here
  double reach = 0;        ///< the bodies may touch over |x| up to here
  double first_layer = 0;  ///< the thickness of the cells at the surface
  /// Where the stress has a cusp or no bound, and the cell size there.
  std::vector<double> sharp_points;
  double sharp_cell = 0;
  /// How far from the origin the contact turns back on a reciprocating lower body, if its damage or wear
  /// matters.
  std::vector<double> turning_points;
  double largest_cell =
      std::numeric_limits<double>::infinity();  ///< in the fine zone, to follow a rough surface
  double elongation = 1;                        ///< in 3D, the zone's lengths along y over those along x
  double pin_radius = 0;                        ///< of an upper pin in 3D
};

/// Stretches of a body's arcs and depths that need cells no larger than a given size.
struct Features {
  struct Stretch {
    double begin = 0;
    double end = 0;
    double cell = 0;
  };
  std::vector<Stretch> arcs;
  std::vector<Stretch> depths;
  std::vector<double> interfaces;  ///< depths that need a cell edge
};

/// The farthest from the origin that a body's near face can serve as a contact surface.
double contact_limit(const Shape& shape);

/// The x of the nodes at which a pair may touch. Both bodies have nodes there.
Line contact_line(const ContactZone& zone, double refinement);

Layout layout_in_contact(const Shape& shape, const ContactZone& zone, double refinement,
                         const Features& features = {});

/// Graded toward every face, from cells no larger than `face_cell`.
Layout layout_alone(const Shape& shape, double face_cell, double refinement, const Features& features = {});

/// The same two for solids.
Layout solid_in_contact(const Shape& shape, const ContactZone& zone, double refinement,
                        const std::vector<double>& interfaces);
Layout solid_alone(const Shape& shape, double refinement, const std::vector<double>& interfaces);

}  // namespace tribodamage::mesh
