#include "postproc/report/curves.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "postproc/report/finished_run.h"

namespace tribodamage::postproc {
namespace {

constexpr std::size_t most_points = 1200;

void thin(Plot::Series& series) {
  const std::size_t count = series.x.size();
  constexpr std::size_t groups = most_points / 2;
  std::set<std::size_t> kept{0, count - 1};
  for (std::size_t group = 0; group < groups; ++group) {
    const auto first = series.y.begin();
    const auto [least, most] =
        std::minmax_element(first + (group * count / groups), first + ((group + 1) * count / groups));
    kept.insert(least - first);
    kept.insert(most - first);
  }
  for (std::vector<double>* values : {&series.x, &series.y}) {
    std::ranges::transform(kept, values->begin(), [&](std::size_t i) { return (*values)[i]; });
    values->resize(kept.size());
  }
}

}  // namespace

ResultsReader::Table rows_with(const ResultsReader::Table& table, const std::string& column, double value) {
  ResultsReader::Table rows;
  const auto keys = table.find(column);
  for (std::size_t row = 0; keys != table.end() && row < keys->second.size(); ++row) {
    if (keys->second[row] == value) {
      for (const auto& [name, values] : table) {
        rows[name].push_back(values[row]);
      }
    }
  }
  return rows;
}

std::vector<ResultsReader::Table> by_cycle(const ResultsReader::Table& table, std::size_t later) {
  if (table.empty()) {
    return {};
  }
  std::vector<double> cycles = table.at("cycle");
  cycles.erase(std::unique(cycles.begin(), cycles.end()), cycles.end());
  std::vector<ResultsReader::Table> parts{rows_with(table, "cycle", cycles.front())};
  for (const std::size_t index : some_of(cycles.size() - 1, later)) {
    parts.push_back(rows_with(table, "cycle", cycles[index + 1]));
  }
  return parts;
}

void trim(Plot::Series& series, double least, double most) {
  const auto first =
      std::max<std::ptrdiff_t>(std::ranges::lower_bound(series.x, least) - series.x.begin() - 1, 0);
  const auto end =
      std::min(std::ranges::upper_bound(series.x, most) - series.x.begin() + 1, std::ssize(series.x));
  for (std::vector<double>* values : {&series.x, &series.y}) {
    *values = std::vector(values->begin() + first, values->begin() + end);
  }
}

void add_figure(Page& page, std::string name, Plot plot) {
  std::erase_if(plot.series, [](const Plot::Series& series) { return series.x.empty(); });
  if (plot.series.empty() && plot.cells.empty()) {
    return;
  }
  bool is_thinned = false;
  for (Plot::Series& series : plot.series) {
    if (plot.cells.empty() && series.x.size() > most_points) {
      thin(series);
      is_thinned = true;
    }
  }
  plot.caption += is_thinned ? " Long curves are thinned, keeping their peaks." : "";
  page.figures.push_back({std::move(name), std::move(plot)});
}

int colour_in_time(std::size_t index, std::size_t count) {
  constexpr std::array earlier{5, 2, 4, 1, 3, 0};
  return index + 1 == count ? 6 : earlier.at(index % earlier.size());
}

}  // namespace tribodamage::postproc
