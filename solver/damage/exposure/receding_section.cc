#include "solver/damage/exposure/receding_section.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/damage/exposure/exposure_history.h"

namespace tribodamage::solver {
namespace {

double log_lerp(double first, double second, double share) {
  return first * std::pow(second / first, share);
}

}  // namespace

/// The rate through the depth, exponential over short intervals, with its integral from the surface.
class RecedingSection::RateProfile {
 public:
  RateProfile(const mesh::Line& depths, const Vector& log_rate) {
    constexpr int parts = 4;
    for (std::size_t i = 0; i <= parts * (depths.size() - 1); ++i) {
      const std::size_t node = std::min(i / parts, depths.size() - 2);
      const double depth =
          std::lerp(depths[node], depths[node + 1], static_cast<double>(i - parts * node) / parts);
      const double logarithm = mesh::stencil_at(depths, depth).of(log_rate);
      double above = 0;
      if (i > 0) {
        intervals_.back().slope =
            (logarithm - std::log(intervals_.back().rate)) / (depth - intervals_.back().depth);
        above = intervals_.back().above + intervals_.back().integral_to(depth);
      }
      intervals_.push_back({depth, std::exp(logarithm), 0, above});
    }
  }

  /// Over the way from `depth + way` up to `depth`.
  [[nodiscard]] double mean(double depth, double way) const {
    const Interval& top = interval_at(depth);
    const Interval& bottom = interval_at(depth + way);
    const double integral =
        bottom.above + bottom.integral_to(depth + way) - top.above - top.integral_to(depth);
    if (&top == &bottom || integral < 1e-9 * bottom.above) {  // the difference would be rounding
      const Interval& middle = interval_at(depth + way / 2);
      return middle.rate * std::exp(middle.slope * (depth + way / 2 - middle.depth));
    }
    return integral / way;
  }

 private:
  struct Interval {
    double depth;
    double rate;
    double slope;  ///< of its logarithm
    double above;  ///< the integral from the surface

    [[nodiscard]] double integral_to(double end) const {
      return rate * (slope == 0 ? end - depth : std::expm1(slope * (end - depth)) / slope);
    }
  };

  [[nodiscard]] const Interval& interval_at(double depth) const {
    return *std::prev(std::ranges::upper_bound(intervals_, depth, {}, &Interval::depth));
  }

  std::vector<Interval> intervals_;
};

RecedingSection::RecedingSection(const mesh::Line& depths, std::optional<double> failure_exposure)
    : depths_(depths),
      failure_exposure_(failure_exposure),
      points_{{0, least_exposure}, {depths.back(), least_exposure}} {
  recede(0);
}

double RecedingSection::exposure_at(double depth) const {
  const auto below =
      std::ranges::upper_bound(points_.begin() + 1, points_.end() - 1, depth, {}, &MaterialPoint::depth);
  const MaterialPoint& above = *std::prev(below);
  return log_lerp(above.exposure, below->exposure,
                  std::min(1.0, (depth - above.depth) / (below->depth - above.depth)));
}

Vector RecedingSection::exposure() const {
  return Vector::Map(depths_.data(), std::ssize(depths_)).unaryExpr([&](double depth) {
    return exposure_at(depth);
  });
}

/// Drops the points above the new surface, and adds some where those that rise have become too far apart.
void RecedingSection::recede(double depth) {
  std::vector<MaterialPoint> next{{0, exposure_at(depth)}};
  for (MaterialPoint point : points_) {
    point.depth = &point == &points_.back() ? depths_.back() : point.depth - depth;
    if (point.depth < 1e-6 * depths_[1]) {
      continue;
    }
    const MaterialPoint above = next.back();
    while (true) {
      const int cell = mesh::stencil_at(depths_, next.back().depth).first;
      const double spacing = (depths_[cell + 2] - depths_[cell]) / 8;
      if (point.depth - next.back().depth <= 2 * spacing) {
        break;
      }
      const double added = next.back().depth + spacing;
      next.push_back({added, log_lerp(above.exposure, point.exposure,
                                      (added - above.depth) / (point.depth - above.depth))});
    }
    next.push_back(point);
  }
  if (next.back().depth < depths_.back()) {
    next.push_back({depths_.back(), next.back().exposure});
  }
  points_ = std::move(next);
}

double RecedingSection::recession_in(double cycles, double worn, const RateProfile& rates) const {
  const auto fails = [&](double depth) {
    return exposure_at(depth) + cycles * rates.mean(0, depth) > *failure_exposure_;
  };
  if (!failure_exposure_ || !fails(worn)) {
    return worn;
  }
  double failed = worn;
  double sound = worn + depths_[1];
  while (sound < depths_.back() && fails(sound)) {
    failed = std::exchange(sound, worn + 1.2 * (sound - worn));
  }
  for (int halving = 0; halving < 30; ++halving) {
    const double middle = (failed + sound) / 2;
    (fails(middle) ? failed : sound) = middle;
  }
  return std::min(sound, std::max(worn, depths_.back()));
}

/// The surface is taken to recede at a steady speed through the step, which is exact once it does.
bool RecedingSection::try_step(double cycles, double worn, const RateProfile& rates, bool must_succeed) {
  const double recession = recession_in(cycles, worn, rates);
  const double removed = recession - worn;
  if (!must_succeed && std::abs(removed - removal_speed_ * cycles) > 0.05 * removed + depths_[1] / 4) {
    return false;
  }
  const std::vector<MaterialPoint> before = points_;
  recede(recession);
  for (MaterialPoint& point : points_) {
    point.exposure += cycles * rates.mean(point.depth, recession);
  }
  const double greatest = std::ranges::max(points_, {}, &MaterialPoint::exposure).exposure;
  if (!must_succeed && failure_exposure_ && greatest > 1.002 * *failure_exposure_) {
    points_ = before;
    return false;
  }
  removed_ += removed;
  removal_speed_ = removed / cycles;
  return true;
}

/// A peak under the surface that has failed is a crack, and all above it comes off.
void RecedingSection::shed_sheet() {
  const auto peak = std::ranges::max_element(points_, {}, &MaterialPoint::exposure);
  if (peak != points_.begin() && peak->exposure >= *failure_exposure_) {
    sheets_.push_back({.cycle = cycle_, .thickness = peak->depth});
    removed_ += peak->depth;
    recede(peak->depth);
  }
}

void RecedingSection::advance(double cycle, double worn, const Vector& first_rate, const Vector& last_rate) {
  const double begin = cycle_;
  const double wear_rate = std::max(worn, 0.0) / (cycle - begin);
  const Vector log_first = log_exposure(first_rate);
  const Vector log_change = log_exposure(last_rate) - log_first;
  const double longest = 0.2 * (cycle - begin) / log_change.cwiseAbs().maxCoeff();
  const double shortest =
      std::max(1e-5 / std::max(first_rate.maxCoeff(), last_rate.maxCoeff()), 1e-14 * cycle);
  std::optional<RateProfile> rates;
  while (cycle_ < cycle && removed_ < depths_.back()) {
    const double cycles =
        std::min({longest, failure_exposure_ ? std::max(next_step_, shortest) : longest, cycle - cycle_});
    if (!rates || !log_change.isZero(0)) {
      rates.emplace(depths_, log_first + (cycle_ + cycles / 2 - begin) / (cycle - begin) * log_change);
    }
    if (!try_step(cycles, wear_rate * cycles, *rates, cycles <= shortest)) {
      next_step_ = cycles / 3;
      continue;
    }
    next_step_ = std::max(next_step_, 2 * cycles);
    cycle_ = cycles == cycle - cycle_ ? cycle : cycle_ + cycles;
    if (failure_exposure_) {
      shed_sheet();
    }
  }
  cycle_ = cycle;
}

}  // namespace tribodamage::solver
