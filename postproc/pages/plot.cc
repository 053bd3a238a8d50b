#include "postproc/pages/plot.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <fmt/core.h>

#include "postproc/text/escaped.h"

namespace tribodamage::postproc {
namespace {

/// Halfway between neighbours, and as far again past the ends.
std::vector<double> edges_around(std::vector<double> centres, bool logarithmic) {
  if (logarithmic) {
    std::ranges::transform(centres, centres.begin(), [](double value) { return std::log(value); });
  }
  const std::size_t n = centres.size();
  const double lone_width = logarithmic || centres[0] == 0 ? 1 : 0.2 * std::abs(centres[0]);
  std::vector<double> edges{centres[0] - ((n > 1 ? centres[1] - centres[0] : lone_width) / 2)};
  for (std::size_t i = 1; i < n; ++i) {
    edges.push_back((centres[i - 1] + centres[i]) / 2);
  }
  edges.push_back((2 * centres.back()) - edges.back());
  if (logarithmic) {
    std::ranges::transform(edges, edges.begin(), [](double value) { return std::exp(value); });
  }
  return edges;
}

std::string number_field(double value) {
  return std::isfinite(value) ? fmt::format("{:.7g}", value) : "";
}

}  // namespace

void Plot::add_grid(const std::vector<double>& xs, const std::vector<double>& ys,
                    const std::vector<double>& values, const std::vector<std::string>& labels) {
  if (values.size() != xs.size() * ys.size() || (!labels.empty() && labels.size() != values.size())) {
    throw std::logic_error("a grid needs one value for each pair of x and y");
  }
  if (values.empty()) {
    return;
  }
  const std::vector<double> across = edges_around(xs, x.logarithmic);
  const std::vector<double> up = edges_around(ys, y.logarithmic);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::size_t i = k % xs.size();
    const std::size_t j = k / xs.size();
    cells.push_back({.at = {xs[i], ys[j]},
                     .outline = {{across[i], up[j]},
                                 {across[i + 1], up[j]},
                                 {across[i + 1], up[j + 1]},
                                 {across[i], up[j + 1]}},
                     .value = values[k],
                     .label = labels.empty() ? "" : labels[k]});
  }
}

std::string Plot::csv() const {
  const bool is_map = !cells.empty();
  std::string text = fmt::format("{},{},{}{}\n", is_map ? "label" : "series", csv_field(x.label),
                                 csv_field(y.label), is_map ? "," + csv_field(colour.label) : "");
  for (const Cell& cell : cells) {
    text += fmt::format("{},{},{},{}\n", csv_field(cell.label), number_field(cell.at[0]),
                        number_field(cell.at[1]), number_field(cell.value));
  }
  for (std::size_t s = 0; s < series.size(); ++s) {
    const Series& each = series[s];
    const std::string name = each.label.empty() ? fmt::format("series {}", s + 1) : csv_field(each.label);
    for (std::size_t i = 0; i < each.x.size(); ++i) {
      text += fmt::format("{},{},{}{}\n", name, number_field(each.x[i]), number_field(each.y[i]),
                          is_map ? "," : "");
    }
  }
  return text;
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
