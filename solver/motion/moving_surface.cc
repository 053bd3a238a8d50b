#include "solver/motion/moving_surface.h"

#include "solver/motion/sweep.h"

namespace tribodamage::solver {
namespace {

/// Calls `visit(first node of a row, its weight)`.
template <typename Visit>
void for_rows_at(const WearLine& line, double y, const Visit& visit) {
  if (line.across.empty()) {
    visit(0, 1.0);
    return;
  }
  for (const auto& [row, weight] : mesh::linear_weights(line.across, y)) {
    visit(row * static_cast<int>(line.x.size()), weight);
  }
}

/// As fine as either, over the length of the first.
mesh::Line as_fine_as_both(const mesh::Line& line, const mesh::Line& other) {
  std::vector<mesh::Range> cells;
  for (const mesh::Line* any : {&line, &other}) {
    for (std::size_t first = 0; first + 2 < any->size(); first += 2) {
      cells.push_back({(*any)[first], (*any)[first + 2]});
    }
  }
  return mesh::line_within({line.front(), line.back()}, cells, 1, 400);
}

}  // namespace

void WearLine::add_weights(double arc, double y, double factor, Eigen::SparseVector<double>& weights) const {
  const mesh::LineStencil stencil = mesh::stencil_at(x, is_even ? 0 : arc);
  if (!across.empty() && (y < across.front() || y > across.back())) {
    return;
  }
  for_rows_at(*this, y, [&](int first, double weight) {
    for (int k = 0; k < 3; ++k) {
      weights.coeffRef(first + stencil.first + k) += factor * weight * stencil.weights[k];
    }
  });
}

double WearLine::value_at(double arc, double y, const Vector& values) const {
  const mesh::LineStencil stencil = mesh::stencil_at(x, is_even ? 0 : arc);
  double sum = 0;
  for_rows_at(*this, y, [&](int first, double weight) {
    sum += weight * stencil.of(values.tail(values.size() - first));
  });
  return sum;
}

WearLine wear_line_at_points(const Interface& interface) {
  return {.x = interface.x, .lengths = interface.areas, .is_at_points = !interface.is_line()};
}

MovingSurface::MovingSurface(const Interface& interface, const Passage& passage)
    : interface_(interface), line_{.x = {-passage.length() / 2, 0, passage.length() / 2}, .is_even = true} {
  spread_across();
  const Raster& raster = interface.raster;
  if (!has_groove()) {
    return;
  }
  const Vector lengths = mesh::linear_lengths(raster.arcs);
  Triplets sums;
  for (Eigen::Index node = 0; node < raster.means.rows(); ++node) {
    sums.emplace_back(node / lengths.size(), node, lengths[node % lengths.size()]);
  }
  along_rows_ = sum_triplets(std::ssize(raster.across), raster.means.rows(), sums) * raster.means;

  Triplets to_points;
  for (int point = 0; point < interface.size(); ++point) {
    for (const auto& [row, weight] : mesh::linear_weights(raster.across, interface.y[point])) {
      to_points.emplace_back(point, row, weight);
    }
  }
  groove_ = sum_triplets(interface.size(), std::ssize(raster.across), to_points) * along_rows_;
}

MovingSurface::MovingSurface(const Interface& interface, const mesh::Line& arcs) : interface_(interface) {
  if (arcs.empty()) {
    line_ = wear_line_at_points(interface);
    return;
  }
  line_.x = interface.raster.arcs.empty() ? arcs : as_fine_as_both(arcs, interface.raster.arcs);
  spread_across();
}

void MovingSurface::spread_across() {
  line_.across = interface_.raster.across;
  line_.lengths = mesh::node_lengths(line_.x);
  if (!line_.across.empty()) {
    line_.lengths = Matrix(line_.lengths * mesh::linear_lengths(line_.across).transpose()).reshaped();
  }
}

Vector MovingSurface::at_points(const Vector& values, double shift) const {
  if (line_.is_at_points) {
    return values;
  }
  return Vector::NullaryExpr(interface_.size(), [&](Eigen::Index point) {
    return line_.value_at(interface_.arcs[point] - shift, interface_.y_of(point), values);
  });
}

Vector MovingSurface::passed(const Vector& values) const {
  const double total = values.dot(interface_.areas);
  if (!has_groove()) {
    return Vector::Constant(3, total);
  }
  Vector rows = along_rows_ * values;
  // The raster's sum misses the total by a little.
  if (const double sampled = rows.dot(mesh::linear_lengths(line_.across)); sampled > 0) {
    rows *= total / sampled;
  }
  return rows.transpose().replicate<3, 1>().reshaped();
}

Vector MovingSurface::swept(const Vector& values, double shift, double travel) const {
  if (line_.is_at_points) {
    return values;
  }
  if (line_.across.empty()) {
    return swept_profile(interface_.arcs, values, line_.x, shift, travel);
  }
  const Raster& raster = interface_.raster;
  const Matrix profiles = Vector(raster.means * values).reshaped(std::ssize(raster.arcs), Eigen::AutoSize);
  Matrix rows = Matrix::Zero(std::ssize(line_.x), profiles.cols());
  for (Eigen::Index row = 0; row < profiles.cols(); ++row) {
    if (!profiles.col(row).isZero(0)) {
      rows.col(row) = swept_profile(raster.arcs, profiles.col(row), line_.x, shift, travel);
    }
  }
  return rows.reshaped();
}

}  // namespace tribodamage::solver
