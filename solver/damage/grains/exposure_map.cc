#include "solver/damage/grains/exposure_map.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "materials/base/infinity.h"

namespace tribodamage::solver {
namespace {

/// Of a straight line in time, relative to the exposure, or to a hundredth of the greatest if that is more.
constexpr double linear_tolerance = 1e-3;
constexpr int most_halvings = 12;

/// Calls `visit(first node, from, to)` for each cell that a span overlaps, in that cell's own coordinate.
template <typename Visit>
void for_each_overlap(const mesh::Line& line, double begin, double end, const Visit& visit) {
  for (int node = 2 * cell_of(line, begin); node + 2 < std::ssize(line) && line[node] < end; node += 2) {
    const double size = line[node + 2] - line[node];
    visit(node, std::max(0.0, (begin - line[node]) / size), std::min(1.0, (end - line[node]) / size));
  }
}

/// Takes a parabola's nodal values to its values at the Gauss points of a part of the cell.
Eigen::Matrix3d to_gauss_values(double from, double to) {
  Eigen::Matrix3d weights;
  for (int i = 0; i < 3; ++i) {
    weights.row(i) = mesh::line_shape_values(from + (to - from) * mesh::gauss_points[i]);
  }
  return weights;
}

/// Takes them to its Bernstein coefficients over that part, the greatest of which it never exceeds.
Eigen::Matrix3d to_bernstein(double from, double to) {
  Eigen::Matrix3d weights;
  weights.row(0) = mesh::line_shape_values(from);
  weights.row(1) = mesh::line_shape_values(from) + (to - from) / 2 * mesh::line_shape_slopes(from);
  weights.row(2) = mesh::line_shape_values(to);
  return weights;
}

mesh::Line whole_length(const mesh::Mesh<2>& strip) {
  const double half = std::ranges::max(strip.nodes, {}, [](const auto& node) { return node.x(); }).x();
  return {-half, 0, half};
}

struct Stage {
  double cycle = 0;
  Vector exposure;
  Vector lost;
  int halvings = 0;  ///< of the interval that ends here
};

bool is_too_long(const Stage& first, const Stage& middle, const Stage& last, double recession_step) {
  const Vector bend = middle.exposure - (first.exposure + last.exposure) / 2;
  const Vector scale = middle.exposure.cwiseMax(std::max(0.01 * middle.exposure.maxCoeff(), least_exposure));
  return (bend.array().abs() > linear_tolerance * scale.array()).any() ||
         (last.lost - first.lost).cwiseAbs().maxCoeff() >
             std::max(recession_step, 0.1 * last.lost.maxCoeff());
}

}  // namespace

int cell_of(const mesh::Line& line, double position) {
  return static_cast<int>(std::upper_bound(line.begin() + 1, line.end() - 1, position) - line.begin() - 1) /
         2;
}

ExposureMap::ExposureMap(const MeshedBody<2>& meshed, const BodyDamage<2>& damage,
                         const RecessionAt& recession, double recession_step)
    : passes_(damage.grid.streamline(mesh::Point<2>::Zero()).has_value()),
      arcs_(passes_ ? whole_length(damage.grid.mesh()) : meshed.layout.arcs),
      depths_(meshed.layout.depths) {
  const mesh::Shape& shape = meshed.body.shape;
  std::vector<mesh::Location<2>> locations;
  for (const double depth : depths_) {
    for (const double arc : arcs_) {
      locations.push_back(damage.grid.locator().nearest(
          passes_ ? mesh::Point<2>(0, -depth) : mesh::Point<2>(shape.point_at(arc, depth).data())));
    }
  }
  const SparseRows sampling = sampling_matrix(damage.grid.mesh(), locations);
  const auto add_field = [&](const Vector& nodal) {
    const Vector sampled = sampling * log_exposure(nodal);
    log_fields_.emplace_back(sampled.reshaped(std::ssize(arcs_), std::ssize(depths_)));
  };
  const auto stage_at = [&](double cycle) {
    Stage taken{cycle, damage.history.at(cycle), Vector::Zero(std::ssize(arcs_))};
    for (int i = 0; recession && i < taken.lost.size(); ++i) {
      taken.lost[i] = std::max(0.0, recession(passes_ ? 0 : shape.point_at(arcs_[i], 0)[0], cycle));
    }
    return taken;
  };
  Stage reached;
  const auto keep = [&](Stage next) {
    reached = std::move(next);
    cycles_.push_back(reached.cycle);
    add_field(reached.exposure);
    lost_.push_back(reached.lost);
    recedes_ = recedes_ || reached.lost.maxCoeff() > 0;
  };

  keep(stage_at(0));
  for (const ExposureHistory::Record& record : damage.history.records()) {
    std::vector<Stage> ahead;
    if (record.cycle > reached.cycle) {
      ahead.push_back(stage_at(record.cycle));
    }
    while (!ahead.empty()) {
      Stage middle = stage_at((reached.cycle + ahead.back().cycle) / 2);
      if (ahead.back().halvings < most_halvings &&
          is_too_long(reached, middle, ahead.back(), recession_step)) {
        middle.halvings = ++ahead.back().halvings;
        ahead.push_back(std::move(middle));
      } else {
        keep(std::move(ahead.back()));
        ahead.pop_back();
      }
    }
  }
  add_field(damage.history.last().rate);
}

ExposureMap::Blend ExposureMap::blend(double cycle) const {
  const int field = static_cast<int>(std::ranges::upper_bound(cycles_, cycle) - cycles_.begin()) - 1;
  if (field + 1 == std::ssize(cycles_)) {
    return {field, 1, cycle - cycles_.back()};
  }
  const double share = (cycle - cycles_[field]) / (cycles_[field + 1] - cycles_[field]);
  return {field, 1 - share, share};
}

double ExposureMap::lost_at(int field, double arc) const {
  const auto after = std::upper_bound(arcs_.begin() + 1, arcs_.end() - 1, arc) - arcs_.begin();
  const double share = (arc - arcs_[after - 1]) / (arcs_[after] - arcs_[after - 1]);
  return std::lerp(lost_[field][after - 1], lost_[field][after], std::clamp(share, 0.0, 1.0));
}

double ExposureMap::recession(double arc, double cycle) const {
  if (!recedes_) {
    return 0;
  }
  const Blend at = blend(cycle);
  return cycle >= cycles_.back() ? lost_at(at.field, arc)
                                 : std::lerp(lost_at(at.field, arc), lost_at(at.field + 1, arc), at.of_next);
}

double ExposureMap::mean(int field, const Rectangle& area) const {
  const Eigen::Vector3d weights(mesh::gauss_weights.data());
  double integral = 0;
  double measure = 0;
  for_each_overlap(depths_, area.top, area.bottom, [&](int row, double top, double bottom) {
    const Eigen::Matrix3d down = to_gauss_values(top, bottom).transpose();
    const double height = (bottom - top) * (depths_[row + 2] - depths_[row]);
    if (passes_) {
      const Eigen::Vector3d logs = log_fields_[field].block<1, 3>(0, row) * down;
      integral += height * weights.dot(logs.array().exp().matrix());
      measure += height;
      return;
    }
    for_each_overlap(arcs_, area.left, area.right, [&](int column, double left, double right) {
      const Eigen::Matrix3d logs =
          to_gauss_values(left, right) * log_fields_[field].block<3, 3>(column, row) * down;
      const double size = height * (right - left) * (arcs_[column + 2] - arcs_[column]);
      integral += size * weights.dot(logs.array().exp().matrix() * weights);
      measure += size;
    });
  });
  return measure > 0 ? integral / measure : 0;
}

Vector ExposureMap::ceilings(const Rectangle& material) const {
  Vector logs = Vector::Constant(field_count(), -infinity);
  const auto raise = [&](int first_field, int end_field, double from_depth, double to_depth) {
    for_each_overlap(depths_, from_depth, to_depth, [&](int row, double top, double bottom) {
      const Eigen::Matrix3d down = to_bernstein(top, bottom).transpose();
      for_each_overlap(arcs_, material.left, material.right, [&](int column, double left, double right) {
        const Eigen::Matrix3d along = to_bernstein(left, right);
        for (int field = first_field; field < end_field; ++field) {
          logs[field] =
              std::max(logs[field], (along * log_fields_[field].block<3, 3>(column, row) * down).maxCoeff());
        }
      });
    });
  };
  if (!recedes_) {
    raise(0, field_count(), material.top, material.bottom);
  }
  const auto first_inside = std::ranges::upper_bound(arcs_, material.left) - arcs_.begin();
  const auto end_inside = std::ranges::lower_bound(arcs_, material.right) - arcs_.begin();
  std::vector<std::pair<double, double>> losses;  // the least and the most at each cycle
  for (int field = 0; recedes_ && field < std::ssize(cycles_); ++field) {
    auto& [least, most] =
        losses.emplace_back(std::minmax({lost_at(field, material.left), lost_at(field, material.right)}));
    for (auto node = first_inside; node < end_inside; ++node) {
      least = std::min(least, lost_[field][node]);
      most = std::max(most, lost_[field][node]);
    }
  }
  for (int field = 0; recedes_ && field < field_count(); ++field) {
    double least = infinity;
    double most = 0;
    for (int near = std::max(field - 1, 0); near <= field + 1 && near < std::ssize(losses); ++near) {
      least = std::min(least, losses[near].first);
      most = std::max(most, losses[near].second);
    }
    raise(field, field + 1, material.top - most, material.bottom - least);
  }
  return logs.unaryExpr([](double value) { return std::exp(value); });
}

}  // namespace tribodamage::solver
