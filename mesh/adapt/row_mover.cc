#include "mesh/adapt/row_mover.h"

#include <algorithm>
#include <limits>

namespace tribodamage::mesh {
namespace {

/// Visits the nodes under one of `columns` places, in a mesh that is numbered row by row.
void visit_column(int column, int columns, const Line& depths, double reach, double lost_before, double lost,
                  const std::function<void(const Fibre&)>& visit) {
  if (lost - lost_before <= 1e-9 * depths[1]) {
    return;
  }
  const auto rows = static_cast<int>(depths.size());
  std::vector<int> nodes(rows, -1);
  for (int row = 0; row + 1 < rows; ++row) {
    nodes[row] = row * columns + column;
  }
  visit({depths, nodes, reach, lost_before, lost, [&](const Eigen::VectorXd& field) {
           return Eigen::VectorXd(field(Eigen::seqN(column, rows, columns)));
         }});
}

}  // namespace

RowMover::RowMover(const Mesh<2>& mesh, const Shape& shape, const Layout& layout)
    : MeshMover(mesh),
      shape_(shape),
      arcs_(layout.arcs),
      depths_(layout.depths.begin(), layout.depths.begin() + row_count(shape, layout)) {}

std::vector<Point<2>> RowMover::receded_nodes(const Recession& recession) const {
  std::vector<Point<2>> nodes = mesh().nodes;
  for (std::size_t row = 0; row < depths_.size(); ++row) {
    for (int column = 0; column < recession.size(); ++column) {
      const double inward = receded_depth(depths_[row], recession[column], depths_.back()) - depths_[row];
      nodes[row * arcs_.size() + column].y() += shape_.is_upper ? inward : -inward;
    }
  }
  return nodes;
}

void RowMover::for_each_fibre(const Recession& before, const Recession& after,
                              const std::function<void(const Fibre&)>& visit) const {
  for (int column = 0; column < after.size(); ++column) {
    visit_column(column, surface_size(), depths_, depths_.back(), before.size() > 0 ? before[column] : 0,
                 after[column], visit);
  }
}

RowMover::Ray RowMover::ray_through(const Point<2>& point, const Recession& recession) const {
  const auto [arc, depth] = shape_.arc_and_depth({point.x(), point.y()});
  const Point<2> top(shape_.point_at(arc, 0).data());
  const Point<2> bottom(shape_.point_at(arc, depths_.back()).data());
  const double lost = stencil_at(arcs_, std::clamp(arc, arcs_.front(), arcs_.back())).of(recession);
  return {(bottom - top) / depths_.back(), depth, depths_.back(), std::max(0.0, lost), depths_[1]};
}

double StripMover::thickness() const {
  return std::numeric_limits<double>::infinity();
}

std::vector<Point<2>> StripMover::receded_nodes(const Recession& recession) const {
  std::vector<Point<2>> nodes = mesh().nodes;
  for (Point<2>& node : nodes) {
    node.y() -= recession.sum();
  }
  return nodes;
}

void StripMover::for_each_fibre(const Recession& before, const Recession& after,
                                const std::function<void(const Fibre&)>& visit) const {
  const int columns = mesh().node_count() / static_cast<int>(depths_.size());
  for (int column = 0; column < columns; ++column) {
    visit_column(column, columns, depths_, thickness(), before.sum(), after.sum(), visit);
  }
}

StripMover::Ray StripMover::ray_through(const Point<2>& point, const Recession& recession) const {
  return {{0, -1}, -point.y(), thickness(), recession[0], depths_[1]};
}

}  // namespace tribodamage::mesh
