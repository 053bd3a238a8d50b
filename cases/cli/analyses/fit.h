#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cases/input/tables/data_file.h"
#include "cases/input/toml/node.h"
#include "materials/base/failure.h"
#include "materials/calibration/statistics.h"
#include "postproc/pages/plot.h"
#include "postproc/pages/report.h"

// What the four fits share. Each has its own file, fit_*.cc.
namespace tribodamage::cases {

/// The file and the options of one fit. Every fault is a BadInput that names the option.
class FitRequest {
 public:
  using Given = std::map<std::string, std::string>;

  FitRequest(std::filesystem::path file, Given options, bool illustrative);

  [[nodiscard]] DataFile data(std::span<const ColumnName> known) const;
  [[nodiscard]] bool has(const std::string& option) const { return options_.contains(option); }
  [[nodiscard]] std::string text(const std::string& option) const;
  /// In SI.
  [[nodiscard]] std::optional<double> number(const std::string& option, std::string_view unit,
                                             const Range& range) const;
  /// The index among `choices`, and 0 if the option is absent.
  [[nodiscard]] std::size_t choice(const std::string& option, std::string_view choices) const;
  /// For each row, from the column or the option of that name. Just one of them must be there.
  [[nodiscard]] std::vector<double> column_or_option(const DataFile& data, const std::string& name,
                                                     std::string_view unit, const Range& range) const;
  /// A fault if the option is there.
  void refuse(const std::string& option, std::string_view message) const;

  /// The start of a file to include: a comment, and the format.
  [[nodiscard]] std::string fragment_head() const;
  /// A fragment with one table of the material, such as "kinetics", and its source.
  [[nodiscard]] std::string material_fragment(std::string_view table, const std::string& keys,
                                              std::size_t points) const;

 private:
  std::filesystem::path file_;
  Given options_;
  bool illustrative_;
};

/// Runs a fit, so that its refusal names the file.
template <typename Fit>
auto fit_to(const DataFile& data, const Fit& fit) {
  try {
    return fit();
  } catch (const BadInput& fault) {
    data.refuse(fault.what());
  }
}

/// A TOML value with ten digits: `"1.5 m"`, or `1.5` without a unit.
std::string toml_quantity(double value, std::string_view unit);

/// Sets `place` and `place_interval`, and adds a row.
void report_estimate(postproc::Report& report, const std::string& place, const std::string& label,
                     const materials::Estimate& estimate, const postproc::ShownUnit& unit = {});

/// "120 kJ/mol (95 % interval: 118 to 122)", for a sentence.
std::string in_words(const materials::Estimate& estimate, const postproc::ShownUnit& unit = {});

/// `points` and `run_outs`.
void report_points(postproc::Report& report, const std::string& title, std::size_t points,
                   std::size_t run_outs = 0);

/// What was measured and what the law gives, in SI, for each row of the data that was used.
struct Residuals {
  std::string unit;  ///< of the measured and fitted values
  std::string residual_unit;
  std::vector<std::size_t> lines;
  std::vector<double> measured;
  std::vector<double> fitted;
  std::vector<double> residuals;
  std::vector<bool> run_outs;  ///< empty if the fit has none
};

/// Adds residuals.csv and residuals.svg, in which they stand against `along`.
void report_residuals(postproc::Report& report, const Residuals& residuals, const postproc::Plot::Axis& axis,
                      const std::vector<double>& along, const std::string& label, double unit = 1);

/// For least squares, with the residuals against `along`.
void warn_if_correlated(postproc::Report& report, const std::vector<double>& residuals,
                        const std::vector<double>& along);

void report_kinetics_fit(const FitRequest& request, postproc::Report& report);
void report_life_fit(const FitRequest& request, postproc::Report& report);
void report_wear_fit(const FitRequest& request, postproc::Report& report);
void report_trend_fit(const FitRequest& request, postproc::Report& report);

}  // namespace tribodamage::cases
