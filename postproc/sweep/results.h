#pragma once

#include <cmath>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "postproc/pages/report.h"
#include "postproc/sweep/point.h"

namespace tribodamage::postproc {

/// The points of a finished sweep, gathered by condition.
struct SweepResults {
  /// The samples at one combination of the grids and the lists, or else one point.
  struct Condition {
    std::size_t first_point = 0;
    std::span<const SweepPoint> points;
    LifeMixture life;
    LifeMixture::Quantile b10;
    LifeMixture::Quantile b50;
    std::size_t failed = 0;
    std::map<std::string, std::size_t> modes;  ///< how many samples have each
    std::string mode;                          ///< the commonest, and its commonest body
    std::string body;

    /// The median life, or else its lower bound.
    [[nodiscard]] double rank() const { return std::isnan(b50.value) ? b50.lower : b50.value; }
  };

  /// The arguments must outlive it. At least one point is solved.
  SweepResults(const SweepDesign& given_design, const std::vector<SweepPoint>& given_points);

  /// The values of the grids and the lists.
  [[nodiscard]] std::string describe(const Condition& condition) const;

  const SweepDesign& design;
  const std::vector<SweepPoint>& points;
  std::vector<Condition> conditions;
  bool has_life = false;
};

/// Every name that a sweep may write, beside summary.json, report.html and the case.
std::vector<std::filesystem::path> sweep_files();

/// Fills in all of a sweep's report. `results` must outlive it.
void report_sweep(const SweepResults& results, Report& report);
void add_sweep_tables(const SweepResults& results, Report& report);
void add_sweep_plots(const SweepResults& results, Report& report);

/// The most maps, and the most plots against an uncertain key.
inline constexpr std::size_t max_sweep_figures = 12;
/// "map.svg", "map_2.svg", …
std::string sweep_figure_name(std::string_view stem, std::size_t index);

}  // namespace tribodamage::postproc
