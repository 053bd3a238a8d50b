#include "solver/damage/cracks/removal.h"

#include <algorithm>
#include <cmath>

#include "solver/damage/cracks/ridge.h"

namespace tribodamage::solver {

Removal::Removal(const MaterialGrid<2>& grid, double failure_exposure, double crack_stop_fraction)
    : grid_(grid),
      arcs_(grid.meshed().layout.arcs),
      columns_(static_cast<int>(arcs_.size())),
      rows_(mesh::row_count(grid.meshed().body.shape, grid.meshed().layout)),
      failure_exposure_(failure_exposure),
      crack_stop_fraction_(crack_stop_fraction) {}

Vector Removal::failed_depths(const Vector& exposure) const {
  const mesh::Line& depths = grid_.meshed().layout.depths;
  Vector failed = Vector::Zero(columns_);
  std::vector<bool> seen(exposure.size(), false);
  std::vector<std::pair<int, int>> front;
  front.reserve(columns_);
  for (int column = 0; column < columns_; ++column) {
    front.emplace_back(column, 0);
  }
  while (!front.empty()) {
    const auto [column, row] = front.back();
    front.pop_back();
    if (column < 0 || column == columns_ || row < 0 || row + 1 == rows_) {
      continue;
    }
    const int node = row * columns_ + column;
    if (seen[node] || exposure[node] < failure_exposure_) {
      continue;
    }
    seen[node] = true;
    const double below = std::max(exposure[node + columns_], least_exposure);
    const double share = below >= failure_exposure_ ? 1
                                                    : std::log(exposure[node] / failure_exposure_) /
                                                          std::log(exposure[node] / below);
    failed[column] = std::max(failed[column], std::lerp(depths[row], depths[row + 1], share));
    front.insert(front.end(), {{column - 1, row}, {column + 1, row}, {column, row - 1}, {column, row + 1}});
  }
  return failed;
}

bool Removal::has_failed_inside(const Vector& exposure) const {
  return grid_.peaks().greatest(exposure) >= failure_exposure_ &&
         grid_.peaks().highest(log_exposure(exposure)).depth > 0;
}

Vector Removal::cut_depths(const Vector& exposure) const {
  const Vector field = log_exposure(exposure);
  const Landscape<2> landscape{grid_.mesh(), grid_.locator(), field,
                               [&](const mesh::Location<2>& at) { return grid_.peaks().depth(at); }};
  const Ridge<2> ridge =
      trace_ridge(landscape, grid_.peaks().highest(field).location, -std::log(crack_stop_fraction_));
  std::vector<std::array<double, 2>> path;
  std::ranges::transform(ridge.points, std::back_inserter(path), [&](const mesh::Point<2>& point) {
    return grid_.meshed().body.shape.arc_and_depth({point.x(), point.y()});
  });
  Vector cut = Vector::Zero(columns_);
  if (std::max(path.front()[1], path.back()[1]) > grid_.meshed().layout.depths[1] / 2) {
    return cut;
  }
  for (int column = 0; column < columns_; ++column) {
    for (std::size_t i = 1; i < path.size(); ++i) {
      const double share = (arcs_[column] - path[i - 1][0]) / (path[i][0] - path[i - 1][0]);
      if (share >= 0 && share <= 1) {
        cut[column] = std::max(cut[column], std::lerp(path[i - 1][1], path[i][1], share));
      }
    }
  }
  return cut;
}

Vector Removal::evened(const Vector& depths, double spread) const {
  const Vector lengths = mesh::node_lengths(arcs_);
  Vector even = Vector::Zero(depths.size());
  for (int column = 0; column < even.size() && !depths.isZero(0); ++column) {
    const auto first = std::ranges::lower_bound(arcs_, arcs_[column] - 4 * spread) - arcs_.begin();
    const auto count = std::ranges::upper_bound(arcs_, arcs_[column] + 4 * spread) - arcs_.begin() - first;
    const Eigen::ArrayXd distances = (Eigen::ArrayXd::Map(&arcs_[first], count) - arcs_[column]) / spread;
    const Vector weights = (-distances.square() / 2).exp() * lengths.segment(first, count).array();
    even[column] = weights.dot(depths.segment(first, count)) / weights.sum();
  }
  return even;
}

double Removal::cycles_to_next(const ExposureHistory::Record& record, const RemovalScale& scale) const {
  if (grid_.peaks().greatest(record.exposure) < failure_exposure_) {
    return -grid_.peaks().greatest((record.exposure.array() - 1.001 * failure_exposure_) /
                                   record.rate.array());
  }
  const auto is_enough = [&](double cycles) {
    const Vector failed = failed_depths(record.exposure + cycles * record.rate);
    return failed.maxCoeff() > scale.particle || evened(failed, scale.spread).maxCoeff() >= scale.step;
  };
  // Where exposure is flat in depth, a deep layer fails almost at once, and shorter steps would not change
  // that.
  double too_few = scale.least_gain * failure_exposure_ / grid_.peaks().greatest(record.rate);
  double enough = too_few;
  while (enough < 1e300 && !is_enough(enough)) {
    too_few = std::exchange(enough, 8 * enough);
  }
  while (enough > 1.02 * too_few) {
    const double middle = too_few * std::sqrt(enough / too_few);
    (is_enough(middle) ? enough : too_few) = middle;
  }
  return enough;
}

}  // namespace tribodamage::solver
