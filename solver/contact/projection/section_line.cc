#include "solver/contact/projection/section_line.h"

#include <algorithm>

namespace tribodamage::solver {
namespace {

double spacing_at(const Interface& interface, int point) {
  return interface.directions.rows() == 2 ? 0 : std::sqrt(interface.areas[point]);
}

/// From each point to the nearest that is left, beginning with the one farthest round to the left.
void go_round(Interface& interface, std::vector<int> row) {
  const Eigen::Index normal = interface.directions.rows() - 1;
  const auto place = [&](int point) {
    return Eigen::Vector2d(interface.x[point], interface.places(normal, point));
  };
  Eigen::Vector2d middle = Eigen::Vector2d::Zero();
  for (const int point : row) {
    middle += place(point) / static_cast<double>(row.size());
  }
  auto next = std::ranges::max_element(row, {}, [&](int point) {
    const Eigen::Vector2d apart = place(point) - middle;
    return apart.norm() + 1e-3 * (apart.y() - apart.x());
  });
  double way = 0;
  for (Eigen::Vector2d last = place(*next); !row.empty();) {
    const int point = *next;
    row.erase(next);
    if (const double step = (place(point) - last).norm();
        interface.section.empty() || step > 0.2 * spacing_at(interface, point)) {
      interface.section.push_back(point);
      interface.section_x.push_back(way += step);
      last = place(point);
    }
    next = std::ranges::min_element(row, {}, [&](int other) { return (place(other) - last).squaredNorm(); });
  }
  std::ranges::for_each(interface.section_x, [&](double& along) { along -= way / 2; });
}

void add_image(Interface& interface, double mirror) {
  std::vector<int>& points = interface.section;
  mesh::Line& x = interface.section_x;
  const double rounding = 1e-6 * (x.back() - x.front());
  const bool is_at_front = std::abs(x.front() - mirror) <= rounding;
  if (!is_at_front && std::abs(x.back() - mirror) > rounding) {
    return;
  }
  const std::vector<int> own = points;
  for (std::size_t k = 1; k < own.size(); ++k) {
    const int point = own[is_at_front ? k : own.size() - 1 - k];
    points.insert(is_at_front ? points.begin() : points.end(), point);
    x.insert(is_at_front ? x.begin() : x.end(), 2 * mirror - interface.x[point]);
  }
}

}  // namespace

void add_section(Interface& interface, const InterfaceNeeds& needs, bool has_straight_rows) {
  const Vector rises = interface.directions.bottomRightCorner(1, interface.size()).transpose();
  const bool faces_up = needs.lowers && !interface.is_fit;
  Eigen::Index first = 0;
  if (faces_up) {
    (rises.array() > 0.05)
        .select(interface.initial_gap, std::numeric_limits<double>::infinity())
        .minCoeff(&first);
  } else {
    const Vector y = Vector::Map(interface.y.data(), interface.size());
    (y.array() - y.dot(interface.areas) / interface.areas.sum()).abs().minCoeff(&first);
  }
  const double level = has_straight_rows ? 0 : interface.y[first];
  std::vector<int> row;
  for (int point = 0; point < interface.size(); ++point) {
    if (std::abs(interface.y[point] - level) <=
            (has_straight_rows ? 1e-3 : 0.5) * spacing_at(interface, point) &&
        (!faces_up || rises[point] > 0.05)) {
      row.push_back(point);
    }
  }
  if (row.empty()) {
    row.push_back(static_cast<int>(first));
  }
  if (std::ranges::any_of(row, [&](int point) { return rises[point] <= 0.05; })) {
    go_round(interface, row);
    return;
  }
  for (const int point : row) {
    if (interface.section.empty() ||
        interface.x[point] >
            interface.section_x.back() + (has_straight_rows ? 1e-6 : 0.2) * spacing_at(interface, point)) {
      interface.section.push_back(point);
      interface.section_x.push_back(interface.x[point]);
    }
  }
  for (const double mirror : needs.mirrors) {
    add_image(interface, mirror);
  }
}

}  // namespace tribodamage::solver
