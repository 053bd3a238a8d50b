#include "solver/damage/exposure/carried_exposure.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {
namespace {

/// Between `row` and the next. A cubic about that interval is stable however often it is applied.
/// It is kept from inventing peaks beside a kink.
double interpolate(const mesh::Line& depths, const Vector& values, int row, double depth) {
  const int first = std::clamp(row - 1, 0, static_cast<int>(depths.size()) - 4);
  double sum = 0;
  for (int i = first; i < first + 4; ++i) {
    double weight = 1;
    for (int j = first; j < first + 4; ++j) {
      weight *= j == i ? 1 : (depth - depths[j]) / (depths[i] - depths[j]);
    }
    sum += weight * values[i];
  }
  constexpr double overshoot = 0.05;
  const auto [low, high] = std::minmax(values[row], values[row + 1]);
  return std::clamp(sum, low - overshoot, high + overshoot);
}

double mean_exponential_from(double first, double second) {
  const double change = second - first;
  return std::abs(change) < 1e-3 ? std::exp((first + second) / 2)
                                 : (std::exp(second) - std::exp(first)) / change;
}

}  // namespace

Vector carried_exposure(const mesh::Columns& columns, const ExposureHistory::Record& before, double cycles,
                        const Vector& rate, const Vector& recession) {
  const mesh::Line& depths = columns.depths();
  Vector exposure = before.exposure + exposure_between(before.rate, rate, cycles);
  for (int column = 0; column < columns.count(); ++column) {
    const double lost_before = before.recession.size() > 0 ? before.recession[column] : 0;
    if (recession[column] - lost_before <= 1e-9 * depths[1]) {
      continue;
    }
    const auto nodes = Eigen::seqN(column, columns.rows(), columns.count());
    const Vector old_exposure = log_exposure(before.exposure(nodes));
    const Vector old_rate = log_exposure(before.rate(nodes));
    const Vector new_rate = log_exposure(rate(nodes));
    for (int row = 0; row + 1 < columns.rows(); ++row) {
      const double start =
          columns.unreceded_depth(columns.receded_depth(depths[row], recession[column]), lost_before);
      // Back in time, the material passes one node after another on its way down to `start`.
      double gained = 0;
      double share = 0;
      double logarithm = new_rate[row];
      int above = row;
      for (; above + 2 < columns.rows() && depths[above + 1] < start; ++above) {
        const double next_share = (depths[above + 1] - depths[row]) / (start - depths[row]);
        const double next = std::lerp(new_rate[above + 1], old_rate[above + 1], next_share);
        gained += (next_share - share) * mean_exponential_from(logarithm, next);
        share = next_share;
        logarithm = next;
      }
      gained += (1 - share) * mean_exponential_from(logarithm, interpolate(depths, old_rate, above, start));
      exposure[columns.node(column, row)] =
          std::exp(interpolate(depths, old_exposure, above, start)) + cycles * gained;
    }
  }
  return exposure;
}

}  // namespace tribodamage::solver
