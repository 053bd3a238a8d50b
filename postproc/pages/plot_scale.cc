#include "postproc/pages/plot_scale.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

constexpr double slack = 1e-9;

/// 1, 2 or 5 times a power of ten, and at least `rough`.
double round_step(double rough) {
  const double decade = std::pow(10.0, std::floor(std::log10(rough)));
  const double times = rough / decade / (1 + slack);
  return decade * (times > 5 ? 10 : times > 2 ? 5 : times > 1 ? 2 : 1);
}

std::string with_true_minus(const std::string& text) {
  return text.starts_with('-') ? "−" + text.substr(1) : text;
}

/// As it would be printed in a paper: 2×10⁷ for 2e7.
PlotScale::Tick labelled(double value, bool as_power) {
  const std::string text =
      as_power && value != 0 ? fmt::format("{:.10e}", value) : readable::number(value, 11);
  const std::size_t mark = text.find('e');
  if (mark == std::string::npos) {
    return {value, with_true_minus(text), static_cast<int>(text.size())};
  }
  const std::string digits = readable::number(std::stod(text.substr(0, mark)), 11);
  const std::string factor = digits == "1" ? "" : with_true_minus(digits) + "×";
  const std::string power = std::to_string(std::stoi(text.substr(mark + 1)));
  return {value, fmt::format("{}10<tspan dy='-6' font-size='11'>{}</tspan>", factor, with_true_minus(power)),
          static_cast<int>((factor.empty() ? 0 : digits.size() + 1) + 2 + power.size())};
}

bool needs_powers(double smallest_step, double largest) {
  return largest > 99'999 || (smallest_step < 0.99e-4 && largest < 0.01);
}

std::vector<PlotScale::Tick> even_ticks(double least, double most, int intervals) {
  const double step = round_step((most - least) / intervals);
  const bool powers = needs_powers(step, std::max(-least, most));
  std::vector<PlotScale::Tick> ticks;
  for (long i = std::lround(std::ceil((least / step) - slack)); i <= (most / step) + slack; ++i) {
    ticks.push_back(labelled(i * step, powers));
  }
  return ticks;
}

}  // namespace

PlotScale::PlotScale(const Plot::Axis& axis, const std::vector<double>& values, bool rounded)
    : logarithmic_(axis.logarithmic),
      counts_(axis.counts),
      least_(std::numeric_limits<double>::infinity()),
      most_(-least_) {
  for (const double value : axis.range ? std::vector(axis.range->begin(), axis.range->end()) : values) {
    if (std::isfinite(along(value))) {
      least_ = std::min(least_, along(value));
      most_ = std::max(most_, along(value));
    }
  }
  if (least_ > most_) {
    least_ = most_ = 0;
  }
  if (extent() < std::max(slack * std::abs(most_), 1e-200)) {
    const double margin = logarithmic_ ? 0.5 : most_ == 0 ? 1 : std::max(1e-3 * std::abs(most_), 1e-200);
    least_ -= margin;
    most_ += margin;
  }
  if (axis.range || !rounded) {
    return;
  }
  if (logarithmic_ && extent() < 2) {
    const double margin = extent() / 20;
    least_ -= margin;
    most_ += margin;
    return;
  }
  const double step = logarithmic_ ? 1 : round_step(extent() / 7);
  least_ = step * std::floor((least_ / step) + slack);
  most_ = step * std::ceil((most_ / step) - slack);
}

double PlotScale::along(double value) const {
  return logarithmic_ ? std::log10(value) : value;
}

double PlotScale::operator()(double value) const {
  return (along(value) - least_) / extent();
}

std::vector<PlotScale::Tick> PlotScale::ticks(int intervals) const {
  if (!logarithmic_) {
    return even_ticks(least_, most_,
                      counts_ ? static_cast<int>(std::clamp<double>(extent(), 1, intervals)) : intervals);
  }
  if (extent() < 0.9) {
    return even_ticks(std::pow(10.0, least_), std::pow(10.0, most_), intervals);
  }
  const long stride = std::lround(std::ceil(extent() / intervals));
  const bool powers = least_ < -3 - slack || most_ > 4 + slack;
  std::vector<Tick> ticks;
  for (long decade = std::lround(std::floor(least_)); decade <= most_ + slack; ++decade) {
    for (int digit = 1; digit <= (stride == 1 ? 9 : 1); ++digit) {
      const double value = digit * std::pow(10.0, decade);
      const bool named = digit == 1 ? decade % stride == 0 : extent() < 2 && (digit == 2 || digit == 5);
      if (std::abs((*this)(value)-0.5) <= 0.5 + slack) {
        ticks.push_back(named ? labelled(value, powers) : Tick{.value = value});
      }
    }
  }
  return ticks;
}

}  // namespace tribodamage::postproc
