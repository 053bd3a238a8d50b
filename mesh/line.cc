#include "mesh/line.h"

#include <algorithm>
#include <cmath>

#include "mesh/quadratic_cell.h"

namespace tribodamage::mesh {
namespace {

/// Appends the cells that take `line` to `end`.
void extend(Line& line, double end, const CellSize& size) {
  // Tabulate the running count of cells, ∫ dx / size, in steps far finer than a cell.
  constexpr double samples_per_cell = 16;
  std::vector<double> positions{line.back()};
  std::vector<double> counts{0};
  while (positions.back() < end) {
    const double from = positions.back();
    const double to = std::min(end, from + size(from) / samples_per_cell);
    positions.push_back(to);
    counts.push_back(counts.back() + (to - from) / size((from + to) / 2));
  }
  const int cells = std::max(1, static_cast<int>(std::lround(counts.back())));
  for (int cell = 1; cell <= cells; ++cell) {
    double edge = end;
    if (cell < cells) {
      const double count = counts.back() * cell / cells;
      const auto next = std::ranges::upper_bound(counts, count) - counts.begin();
      const double fraction = (count - counts[next - 1]) / (counts[next] - counts[next - 1]);
      edge = std::lerp(positions[next - 1], positions[next], fraction);
    }
    line.push_back((line.back() + edge) / 2);
    line.push_back(edge);
  }
}

}  // namespace

Line graded_line(const std::vector<double>& breaks, const CellSize& size) {
  Line line{breaks.front()};
  for (const double end : breaks) {
    if (end > line.back()) {
      extend(line, end, size);
    }
  }
  return line;
}

Eigen::VectorXd node_lengths(const Line& line) {
  const auto count = static_cast<int>(line.size());
  Eigen::VectorXd lengths = Eigen::VectorXd::Zero(count);
  for (int first = 0; first + 2 < count; first += 2) {
    lengths.segment<3>(first) += (line[first + 2] - line[first]) * Eigen::Vector3d(simpson_weights.data());
  }
  return lengths;
}

LineStencil stencil_at(const Line& line, double position) {
  const double rounding = 1e-12 * (line.back() - line.front());
  if (position < line.front() - rounding || position > line.back() + rounding) {
    return {};
  }
  const auto node = static_cast<int>(std::ranges::upper_bound(line, position) - line.begin()) - 1;
  const int first = std::clamp(node - node % 2, 0, static_cast<int>(line.size()) - 3);
  return {first, line_shape_values((position - line[first]) / (line[first + 2] - line[first]))};
}

}  // namespace tribodamage::mesh
