#include "mesh/adapt/columns.h"

#include <algorithm>

namespace tribodamage::mesh {
namespace {

/// Some thickness is always left, so that no cell collapses.
constexpr double most_lost = 0.9999;

}  // namespace

Columns::Columns(const Shape& shape, const Layout& layout)
    : shape_(shape),
      arcs_(layout.arcs),
      depths_(layout.depths.begin(), layout.depths.begin() + row_count(shape, layout)) {}

double Columns::receded_depth(double depth, double lost) const {
  return depth + std::min(lost, most_lost * depths_.back()) * std::max(0.0, 1 - depth / depths_.back());
}

double Columns::unreceded_depth(double depth, double lost) const {
  lost = std::min(lost, most_lost * depths_.back());
  return std::min(depth, (depth - lost) / (1 - lost / depths_.back()));
}

double Columns::recession_at(const Point<2>& point, const Eigen::VectorXd& recession) const {
  const double arc = std::clamp(shape_.arc_and_depth({point.x(), point.y()})[0], arcs_.front(), arcs_.back());
  return recession.size() > 0 ? std::max(0.0, stencil_at(arcs_, arc).of(recession)) : 0;
}

bool Columns::has_gone(const Point<2>& point, const Eigen::VectorXd& recession) const {
  const double depth = shape_.arc_and_depth({point.x(), point.y()})[1];
  return recession_at(point, recession) > std::max(depth, 0.0) + depths_[1] / 4;
}

Point<2> Columns::receded(const Point<2>& point, const Eigen::VectorXd& recession) const {
  const double lost = recession_at(point, recession);
  const auto [arc, depth] = shape_.arc_and_depth({point.x(), point.y()});
  return lost > 0 ? Point<2>(shape_.point_at(arc, receded_depth(depth, lost)).data()) : point;
}

Point<2> Columns::unreceded(const Point<2>& point, const Eigen::VectorXd& recession) const {
  const double lost = recession_at(point, recession);
  const auto [arc, depth] = shape_.arc_and_depth({point.x(), point.y()});
  return lost > 0 ? Point<2>(shape_.point_at(arc, std::max(0.0, unreceded_depth(depth, lost))).data())
                  : point;
}

std::vector<Point<2>> Columns::receded(std::vector<Point<2>> nodes, const Eigen::VectorXd& recession) const {
  for (int row = 0; row < rows(); ++row) {
    for (int column = 0; column < recession.size(); ++column) {
      const double inward = receded_depth(depths_[row], recession[column]) - depths_[row];
      nodes[node(column, row)].y() += shape_.is_upper ? inward : -inward;
    }
  }
  return nodes;
}

}  // namespace tribodamage::mesh
