#include "cases/cli/analyses/fit.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "cases/input/schema/values.h"
#include "cases/input/toml/text_file.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"
#include "cases/input/units/variables.h"
#include "materials/base/text.h"
#include "materials/calibration/regression.h"
#include "postproc/text/printable.h"
#include "postproc/text/readable.h"
#include "postproc/text/version.h"

namespace tribodamage::cases {
namespace {

using postproc::Plot;

std::string toml_text(std::string_view text) {
  return inline_toml(text_node("", postproc::printable(text)));
}

double pure_number(const std::string& text) {
  const auto number = leading_number(text);
  if (!number || (number->mark == ',' && number->may_group)) {
    throw BadInput("", "it must be a number, with a decimal point");
  }
  return number->rest.empty() ? number->value : in_si(text, "");
}

}  // namespace

FitRequest::FitRequest(std::filesystem::path file, Given options, bool illustrative)
    : file_(std::move(file)), options_(std::move(options)), illustrative_(illustrative) {
  for (const auto& [option, value] : options_) {
    if (trimmed(value).empty()) {
      refuse(option, "it is empty; give a value, or leave it out");
    }
  }
  if (const std::string name = text("material");
      name.find('/') != std::string::npos || name.size() > limits::name.most) {
    refuse("material", fmt::format("a name has at most {}, and no slash", limits::name.amount()));
  }
}

DataFile FitRequest::data(std::span<const ColumnName> known) const {
  return {file_, known, text("columns")};
}

std::string FitRequest::text(const std::string& option) const {
  return has(option) ? decode_text(options_.at(option)) : "";
}

std::optional<double> FitRequest::number(const std::string& option, std::string_view unit,
                                         const Range& range) const {
  if (!has(option)) {
    return std::nullopt;
  }
  double value = 0;
  try {
    value = unit.empty() ? pure_number(text(option)) : in_si(text(option), unit);
  } catch (const BadInput& fault) {
    refuse(option, fault.what());
  }
  if (!range.holds(value)) {
    refuse(option, "it must be " + range.text(unit));
  }
  return value;
}

std::size_t FitRequest::choice(const std::string& option, std::string_view choices) const {
  try {
    return has(option) ? choice_of(text_node("", text(option)), {.kind = Kind::choice, .choices = choices})
                       : 0;
  } catch (const BadInput& fault) {
    refuse(option, fault.what());
    throw;
  }
}

std::vector<double> FitRequest::column_or_option(const DataFile& data, const std::string& name,
                                                 std::string_view unit, const Range& range) const {
  if (data.has(name)) {
    refuse(name, "the file has this column too; leave one out");
    return data.values(name, unit, range);
  }
  if (!has(name)) {
    data.refuse(fmt::format("it has no column {0}; add one, or give --{0}", name));
  }
  std::vector<double> values(data.size(), number(name, unit, range).value());
  return values;
}

void FitRequest::refuse(const std::string& option, std::string_view message) const {
  if (has(option)) {
    throw BadInput(
        "", postproc::printable(fmt::format("--{} {}: {}", option, abridged(options_.at(option)), message)));
  }
}

std::string FitRequest::fragment_head() const {
  return fmt::format("# Fitted to {} by tribodamage {}.{}\nformat = 1\n",
                     toml_text(file_.filename().string()), postproc::product_version(),
                     illustrative_ ? " The data are illustrative." : "");
}

std::string FitRequest::material_fragment(std::string_view table, const std::string& keys,
                                          std::size_t points) const {
  const std::string name = toml_text(has("material") ? text("material") : file_.stem().string());
  const std::string source =
      fmt::format("{} fitted to {} tests in {}{}", table, points, file_.filename().string(),
                  has("source") ? fmt::format(" ({})", text("source")) : "");
  return fmt::format("{0}\n[materials.{1}]\nsource = {2}\n{3}\n[materials.{1}.{4}]\n{5}", fragment_head(),
                     name, toml_text(source), illustrative_ ? "illustrative = true\n" : "", table, keys);
}

std::string toml_quantity(double value, std::string_view unit) {
  return unit.empty() ? with_unit(value, "") : fmt::format(R"("{}")", with_unit(value, unit));
}

void report_estimate(postproc::Report& report, const std::string& place, const std::string& label,
                     const materials::Estimate& estimate, const postproc::ShownUnit& unit) {
  report.set(place, estimate.value);
  report.set(place + "_interval", std::vector{estimate.lower, estimate.upper});
  report.row({label, unit(estimate.value),
              fmt::format("95 %: {} to {}", postproc::readable::number(estimate.lower / unit.size, 5),
                          postproc::readable::number(estimate.upper / unit.size, 5))});
}

std::string in_words(const materials::Estimate& estimate, const postproc::ShownUnit& unit) {
  return fmt::format("{} (95 % interval: {} to {})", unit(estimate.value, 4),
                     postproc::readable::number(estimate.lower / unit.size),
                     postproc::readable::number(estimate.upper / unit.size));
}

void report_points(postproc::Report& report, const std::string& title, std::size_t points,
                   std::size_t run_outs) {
  report.set("/points", points);
  report.set("/run_outs", run_outs);
  report.heading(fmt::format("{}, from {} points{}", title, points,
                             run_outs > 0 ? fmt::format(", run-outs: {}", run_outs) : ""));
}

void report_residuals(postproc::Report& report, const Residuals& residuals, const Plot::Axis& axis,
                      const std::vector<double>& along, const std::string& label, double unit) {
  const auto in_brackets = [](const std::string& name) { return name.empty() ? "1" : name; };
  std::string csv = fmt::format("line [1],measured [{0}],fitted [{0}],residual [{1}],runout [1]\n",
                                in_brackets(residuals.unit), in_brackets(residuals.residual_unit));
  const auto [first, last] = std::ranges::minmax(along);
  Plot plot{.title = "Residuals",
            .x = axis,
            .y = {label},
            .series = {{.x = {first, last}, .y = {0, 0}, .style = Plot::Style::dashed, .colour = 6},
                       {.style = Plot::Style::dots},
                       {.label = "run-outs", .style = Plot::Style::rings}}};
  for (std::size_t i = 0; i < along.size(); ++i) {
    const int run_out = !residuals.run_outs.empty() && residuals.run_outs[i] ? 1 : 0;
    csv += fmt::format("{},{},{},{},{}\n", residuals.lines[i], residuals.measured[i], residuals.fitted[i],
                       residuals.residuals[i], run_out);
    plot.series[1 + run_out].x.push_back(along[i]);
    plot.series[1 + run_out].y.push_back(residuals.residuals[i] / unit);
  }
  report.set("/residuals", residuals.residuals);
  report.add_file("residuals.csv", [csv] { return csv; });
  report.add_plot("residuals.svg", [plot] { return plot; });
}

void warn_if_correlated(postproc::Report& report, const std::vector<double>& residuals,
                        const std::vector<double>& along) {
  std::vector<std::size_t> order(along.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return along[i]; });
  std::vector<double> sorted(order.size());
  std::ranges::transform(order, sorted.begin(), [&](std::size_t i) { return residuals[i]; });
  if (materials::residuals_run_together(sorted)) {
    report.warn(
        "correlated_residuals",
        "neighbouring residuals are alike, so the law misses a feature of the data or their errors are "
        "not independent, and the intervals are too narrow; see residuals.svg");
  }
}

}  // namespace tribodamage::cases
