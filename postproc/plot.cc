#include "postproc/plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string_view>

#include <fmt/core.h>

#include "postproc/printable.h"
#include "postproc/readable.h"

namespace tribodamage::postproc {
namespace {

// In pixels. The legend stands to the right of the frame.
constexpr double left = 90;
constexpr double right = 620;
constexpr double top = 45;
constexpr double bottom = 420;

/// Okabe and Ito's colours, which the colour-blind tell apart.
constexpr std::array palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    safe += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
    if (safe.ends_with("\xEF\xBF\xBE") || safe.ends_with("\xEF\xBF\xBF")) {
      safe.back() = '\xBD';  // XML forbids U+FFFE and U+FFFF
    }
  }
  return safe;
}

std::string text_at(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", x, y, anchor, escaped(text));
}

/// From values to pixels, between round numbers that hold them all.
class Scale {
 public:
  Scale(const Plot& plot, const Plot::Axis& axis, std::vector<double> Plot::Series::*values, double from,
        double to)
      : logarithmic_(axis.logarithmic), from_(from), to_(to) {
    for (const Plot::Series& series : plot.series) {
      for (const double value : series.*values) {
        if (std::isfinite(along(value))) {
          least_ = std::min(least_, along(value));
          most_ = std::max(most_, along(value));
        }
      }
    }
    if (least_ > most_) {
      least_ = most_ = 0;
    }
    if (most_ - least_ < std::max(1e-9 * std::abs(most_), 1e-200)) {
      const double margin = std::max(1e-3 * std::abs(most_), most_ == 0 ? 1 : 1e-200);
      least_ -= margin;
      most_ += margin;
    }
    const double rough = (most_ - least_) / 6;
    const double decade = std::pow(10.0, std::floor(std::log10(rough)));
    step_ = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
    step_ = logarithmic_ ? std::max(step_, 1.0) : step_;
    least_ = step_ * std::floor((least_ / step_) + 1e-9);
    most_ = step_ * std::ceil((most_ / step_) - 1e-9);
  }

  double operator()(double value) const {
    return from_ + ((to_ - from_) * (along(value) - least_) / (most_ - least_));
  }

  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> values;
    for (long i = std::lround(least_ / step_); i <= std::lround(most_ / step_); ++i) {
      values.push_back(logarithmic_ ? std::pow(10.0, i * step_) : i * step_);
    }
    return values;
  }

 private:
  [[nodiscard]] double along(double value) const { return logarithmic_ ? std::log10(value) : value; }

  bool logarithmic_;
  double from_;
  double to_;
  double least_ = std::numeric_limits<double>::infinity();
  double most_ = -std::numeric_limits<double>::infinity();
  double step_ = 1;
};

using Pixels = std::vector<std::array<double, 2>>;

std::string drawn(const Plot::Series& series, const Pixels& pixels) {
  const std::string_view colour = palette.at(series.colour % palette.size());
  const bool joined = series.style == Plot::Style::line || series.style == Plot::Style::dashed;
  std::string marks;
  for (const auto& [x, y] : pixels) {
    if (std::isfinite(x) && std::isfinite(y)) {
      marks += joined ? fmt::format("{:.1f},{:.1f} ", x, y)
                      : fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3'/>", x, y);
    }
  }
  if (joined) {
    return fmt::format("<polyline fill='none' stroke='{}' stroke-width='1.6'{} points='{}'/>\n", colour,
                       series.style == Plot::Style::dashed ? " stroke-dasharray='5 4'" : "", marks);
  }
  return fmt::format("<g stroke='{}' fill='{}'>{}</g>\n", colour,
                     series.style == Plot::Style::dots ? colour : "white", marks);
}

}  // namespace

std::string Plot::svg() const {
  const Scale across(*this, x, &Series::x, left, right);
  const Scale up(*this, y, &Series::y, bottom, top);
  std::string body = text_at(left, top - 18, "start", title);
  for (const double tick : across.ticks()) {
    body += fmt::format("<path stroke='#ddd' d='M{:.1f} {}V{}'/>\n", across(tick), top, bottom);
    body += text_at(across(tick), bottom + 18, "middle", readable::number(tick, 11));
  }
  for (const double tick : up.ticks()) {
    body += fmt::format("<path stroke='#ddd' d='M{} {:.1f}H{}'/>\n", left, up(tick), right);
    body += text_at(left - 6, up(tick) + 4, "end", readable::number(tick, 11));
  }
  body += fmt::format("<path fill='none' stroke='black' d='M{} {}V{}H{}'/>\n", left, top, bottom, right);
  body += text_at((left + right) / 2, bottom + 42, "middle", x.label);
  body +=
      fmt::format("<g transform='rotate(-90)'>{}</g>\n", text_at(-(top + bottom) / 2, 18, "middle", y.label));

  double legend = top + 10;
  for (const Series& each : series) {
    Pixels pixels;
    for (std::size_t i = 0; i < each.x.size(); ++i) {
      pixels.push_back({across(each.x[i]), up(each.y[i])});
    }
    body += drawn(each, pixels);
    if (!each.label.empty() && !pixels.empty()) {
      body += drawn(each, {{right + 15, legend}, {right + 35, legend}});
      body += text_at(right + 44, legend + 4, "start", each.label);
      legend += 20;
    }
  }
  return "<svg xmlns='http://www.w3.org/2000/svg' width='840' height='480' viewBox='0 0 840 480' "
         "font-family='sans-serif' font-size='13'>\n<rect width='840' height='480' fill='white'/>\n" +
         body + "</svg>\n";
}

std::vector<double> evenly_spaced(double first, double last, int intervals) {
  std::vector<double> values(intervals + 1);
  for (int i = 0; i <= intervals; ++i) {
    values[i] = std::lerp(first, last, static_cast<double>(i) / intervals);
  }
  return values;
}

std::vector<double> divided(std::vector<double> values, double unit) {
  for (double& value : values) {
    value /= unit;
  }
  return values;
}

}  // namespace tribodamage::postproc
