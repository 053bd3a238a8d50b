#include "solver/motion/stroke.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "materials/base/failure.h"

namespace tribodamage::solver {
namespace {

constexpr int intervals = 16384;

std::vector<double> waveform_values(Waveform waveform, double amplitude) {
  std::vector<double> values(intervals + 1, 0);
  for (int i = 1; i < intervals; ++i) {
    const double phase = static_cast<double>(i) / intervals;
    const double triangle = phase < 0.75 ? 1 - std::abs(4 * phase - 1) : 4 * phase - 4;
    values[i] = amplitude * (waveform == Waveform::sine ? std::sin(2 * std::numbers::pi * phase) : triangle);
  }
  return values;
}

std::vector<double> integrated(const Quantity& speed, double interval) {
  std::vector<double> values{0};
  double way = 0;
  for (int i = 0; i < intervals; ++i) {
    const double step = interval * speed({.cycle_time = (i + 0.5) * interval});
    values.push_back(values.back() + step);
    way += std::abs(step);
  }
  const double drift = values.back();
  if (way == 0 || std::abs(drift) > 0.01 * way) {
    throw BadInput(
        "motion.speed",
        fmt::format("moves the lower body {:.4g} m in a cycle, and leaves it {:.4g} m from its start. "
                    "Give a speed that changes sign, and averages to zero over 1 / frequency",
                    way, drift));
  }
  // What rounding in a table leaves is taken from each step in proportion, so that a dwell stays one.
  std::vector<double> closed{0};
  for (int i = 0; i < intervals; ++i) {
    const double step = values[i + 1] - values[i];
    closed.push_back(closed.back() + step - drift * std::abs(step) / way);
  }
  return closed;
}

}  // namespace

Stroke::Stroke(const MotionSettings& settings)
    : interval_(settings.period / intervals),
      values_(settings.stroke_speed ? integrated(*settings.stroke_speed, interval_)
                                    : waveform_values(settings.waveform, settings.tangential_load.value_or(
                                                                             settings.amplitude))) {
  // The first lap only finds the direction in which the cycle ends.
  double direction = 0;
  for (int i = 0; i < 2 * intervals; ++i) {
    const double step = values_[i % intervals + 1] - values_[i % intervals];
    if (i >= intervals && step * direction < 0) {
      reversals_.push_back((i - intervals) * interval_);
    }
    direction = step != 0 ? step : direction;
  }
}

std::size_t Stroke::interval_at(double cycle_time) const {
  return std::clamp(static_cast<int>(cycle_time / interval_), 0, intervals - 1);
}

double Stroke::at(double cycle_time) const {
  const std::size_t i = interval_at(cycle_time);
  return std::lerp(values_[i], values_[i + 1], cycle_time / interval_ - static_cast<double>(i));
}

double Stroke::rate(double cycle_time) const {
  const std::size_t i = interval_at(cycle_time);
  return (values_[i + 1] - values_[i]) / interval_;
}

std::pair<double, double> Stroke::way_from_and_to_reversal(double cycle_time) const {
  const auto next = std::ranges::upper_bound(reversals_, cycle_time);
  const double last_time = next == reversals_.begin() ? reversals_.back() : *std::prev(next);
  const double next_time = next == reversals_.end() ? reversals_.front() : *next;
  return {std::abs(at(cycle_time) - at(last_time)), std::abs(at(next_time) - at(cycle_time))};
}

double Stroke::way_per_cycle() const {
  double way = 0;
  for (const double reversal : reversals_) {
    way += way_from_and_to_reversal(reversal).second;
  }
  return way;
}

}  // namespace tribodamage::solver
