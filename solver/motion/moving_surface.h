#pragma once

#include "solver/contact/projection/mortar.h"
#include "solver/problem/passage.h"

namespace tribodamage::solver {

/// The part of a working surface that can wear, in the body's own frame: the interface's points, or a line
/// along its track. In 3D there is such a line at each y of `across`, one after another.
struct WearLine {
  mesh::Line x;
  Vector lengths;             ///< of surface that each node stands for; areas in 3D
  bool is_even = false;       ///< it wears the same all along
  bool is_at_points = false;  ///< and those are no Line
  mesh::Line across;

  /// Adds `factor` times the weights of the nodes at a place.
  void add_weights(double arc, double y, double factor, Eigen::SparseVector<double>& weights) const;
  [[nodiscard]] double value_at(double arc, double y, const Vector& values) const;
};

/// For a surface that stays where it is.
WearLine wear_line_at_points(const Interface& interface);

/// A surface whose material moves through the contact. The interface must outlive it.
class MovingSurface {
 public:
  /// One that passes, and wears evenly.
  MovingSurface(const Interface& interface, const Passage& passage);
  /// One that shifts, with its material at `arcs`. Without any it is taken not to leave the points.
  MovingSurface(const Interface& interface, const mesh::Line& arcs);

  [[nodiscard]] const WearLine& line() const { return line_; }
  [[nodiscard]] bool has_groove() const { return line_.is_even && !line_.across.empty(); }

  /// Values on the wear line, as the points meet them when its node X is at X + `shift`.
  [[nodiscard]] Vector at_points(const Vector& values, double shift = 0) const;
  /// The integral of values at the points, along the way of each node.
  [[nodiscard]] Vector passed(const Vector& values) const;
  /// The matrix of `at_points(passed(values))`, for a groove.
  [[nodiscard]] const SparseMatrix& groove() const { return groove_; }
  /// As `swept_profile`.
  [[nodiscard]] Vector swept(const Vector& values, double shift, double travel) const;

 private:
  void spread_across();

  const Interface& interface_;
  WearLine line_;
  SparseRows along_rows_;  ///< integrates values at the points along each row of the raster
  SparseMatrix groove_;
};

}  // namespace tribodamage::solver
