#pragma once

#include <optional>

#include "mesh/cells/mesh.h"
#include "mesh/shapes/layout.h"

namespace tribodamage::mesh {

/// A built-in body's nodes as columns under its near face, which follow that face as it recedes.
///
/// A recession is the depth w lost at each column, or empty for none. The node that lay at depth d
/// then lies at w + d (1 − w / D) below the original surface, so that the deepest row, at D, stays.
class Columns {
 public:
  Columns() = default;
  Columns(const Shape& shape, const Layout& layout);

  [[nodiscard]] const Line& arcs() const { return arcs_; }
  [[nodiscard]] const Line& depths() const { return depths_; }
  [[nodiscard]] int count() const { return static_cast<int>(arcs_.size()); }
  [[nodiscard]] int rows() const { return static_cast<int>(depths_.size()); }
  [[nodiscard]] int node(int column, int row) const { return row * count() + column; }

  [[nodiscard]] double receded_depth(double depth, double lost) const;
  /// The inverse. It is negative for material that has gone.
  [[nodiscard]] double unreceded_depth(double depth, double lost) const;
  [[nodiscard]] double recession_at(const Point<2>& point, const Eigen::VectorXd& recession) const;

  [[nodiscard]] bool has_gone(const Point<2>& point, const Eigen::VectorXd& recession) const;

  /// Where a point of the unworn mesh has moved to.
  [[nodiscard]] Point<2> receded(const Point<2>& point, const Eigen::VectorXd& recession) const;
  /// The point of the unworn mesh that has moved here, or that of the surface if this material has gone.
  [[nodiscard]] Point<2> unreceded(const Point<2>& point, const Eigen::VectorXd& recession) const;
  /// Nodes move along y, so that the contact's points stay where they are.
  [[nodiscard]] std::vector<Point<2>> receded(std::vector<Point<2>> nodes,
                                              const Eigen::VectorXd& recession) const;

  [[nodiscard]] const Shape& shape() const { return shape_; }

 private:
  Shape shape_;
  Line arcs_;
  Line depths_;
};

}  // namespace tribodamage::mesh
