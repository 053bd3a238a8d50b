#pragma once

// Closed forms for half-spaces, which size the meshes. `compliance` is 1 / E*.

namespace tribodamage::solver {

struct ContactEstimate {
  double half_width = 0;  ///< along x
  double peak_pressure = 0;
  double elongation = 1;  ///< the half-width along y over that
};

/// Hertz's, for a load per unit length.
ContactEstimate line_contact(double load, double compliance, double curvature);

/// Hertz's ellipse, or a strip if that would be longer than the bodies' `half_length` along y.
ContactEstimate point_contact(double force, double compliance, double curvature, double cross_curvature,
                              double half_length);

/// Of a flat with a rounded edge: a pad under a load per unit length, or else a pin.
double rounded_flat_half_width(double load, double compliance, double flat_half_width, double edge_radius,
                               bool is_pad);

}  // namespace tribodamage::solver
