#include "mesh/shapes/line.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "mesh/shapes/parabola.h"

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

Line line_within(const std::vector<double>& breaks, const std::vector<Range>& extents, double cells,
                 int most) {
  const double length = breaks.back() - breaks.front();
  std::vector<double> sizes;
  std::map<std::pair<long, long>, Range> distinct;  // many extents are much the same
  for (const auto& [low, high] : extents) {
    const double size = sizes.emplace_back(std::max(high - low, 1e-7 * length));
    const long scale = std::lround(4 * std::log2(size));
    distinct[{scale, std::lround((low + high) / std::exp2(static_cast<double>(scale) / 4))}] = {low,
                                                                                                low + size};
  }
  std::ranges::sort(sizes);
  const double fine = sizes[sizes.size() / 10];

  Line line;
  for (const double easing : {0.0, 0.15, 0.3, 0.45}) {
    std::vector<std::pair<Range, double>> wanted;
    for (const auto& [key, extent] : distinct) {
      const double size = extent[1] - extent[0];
      wanted.emplace_back(extent, size / cells * std::pow(std::max(1.0, size / fine), easing));
    }
    line = graded_line(breaks, [&](double position) {
      double least = length / 4;
      for (const auto& [extent, size] : wanted) {
        least = std::min(least, size + 0.4 * std::max({0.0, extent[0] - position, position - extent[1]}));
      }
      return least;
    });
    if (std::ssize(line) / 2 <= most) {
      break;
    }
  }
  return line;
}

Line swept_line(const Line& line, const std::vector<double>& shifts, double factor) {
  std::vector<Range> extents;
  for (const double shift : shifts) {
    for (std::size_t first = 0; first + 2 < line.size(); first += 2) {
      extents.push_back({line[first] - shift, line[first + 2] - shift});
    }
  }
  return line_within({line.front(), line.back()}, extents, 1 / factor, 2000);
}

Eigen::VectorXd node_lengths(const Line& line) {
  const auto count = static_cast<int>(line.size());
  Eigen::VectorXd lengths = Eigen::VectorXd::Zero(count);
  for (int first = 0; first + 2 < count; first += 2) {
    lengths.segment<3>(first) += (line[first + 2] - line[first]) * Eigen::Vector3d(simpson_weights.data());
  }
  return lengths;
}

Eigen::VectorXd linear_lengths(const Line& line) {
  const auto last = std::ssize(line) - 1;
  return Eigen::VectorXd::NullaryExpr(last + 1, [&](Eigen::Index node) {
    return (line[std::min(node + 1, last)] - line[std::max<Eigen::Index>(node - 1, 0)]) / 2;
  });
}

std::array<std::pair<int, double>, 2> linear_weights(const Line& line, double position) {
  const auto next =
      static_cast<int>(std::upper_bound(line.begin() + 1, line.end() - 1, position) - line.begin());
  const double share = std::clamp((position - line[next - 1]) / (line[next] - line[next - 1]), 0.0, 1.0);
  return {{{next - 1, 1 - share}, {next, share}}};
}

int nearest_node(const Line& line, double position) {
  const auto distance = [&](double node) { return std::abs(node - position); };
  return static_cast<int>(std::ranges::min_element(line, {}, distance) - line.begin());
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
