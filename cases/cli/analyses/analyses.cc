#include "cases/cli/analyses/analyses.h"

#include <iostream>
#include <map>

#include <fmt/core.h>

#include "cases/cli/analyses/fit.h"
#include "cases/cli/command/outcome.h"
#include "cases/input/reliability/reliability_model.h"
#include "materials/base/failure.h"
#include "postproc/folder/result_files.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;

void publish(const postproc::Report& report, const Options& options, const std::vector<fs::path>& own_files) {
  if (options.out) {
    report.write(*options.out, options.force, own_files);
  }
  std::cerr << report.warnings();
  print_result(report.table());
  if (options.out) {
    std::cerr << "results are in " << postproc::printable(options.out->string()) << '\n';
  }
}

void fit(const Options& options) {
  using Fit = void (*)(const FitRequest&, postproc::Report&);
  const std::map<std::string, Fit> fits{{"kinetics", report_kinetics_fit},
                                        {"life", report_life_fit},
                                        {"wear", report_wear_fit},
                                        {"trend", report_trend_fit}};
  const FitRequest request(options.case_file, options.fit_options, options.illustrative);
  postproc::Report report;
  report.title(fmt::format("Fit of {} to {}", options.fit, options.case_file.filename().string()));
  report.set("/fit", options.fit);
  report.set("/confidence", materials::fit_confidence);
  report.set("/illustrative", options.illustrative);
  fits.at(options.fit)(request, report);
  if (options.illustrative) {
    report.warn("illustrative", "the data only show the method, and describe no real material");
  }
  publish(report, options, {"fitted.toml", "life.toml", "fit.svg", "residuals.svg", "residuals.csv"});
}

void solve_model(const Options& options) {
  const ModelFile given = read_reliability_model(options.case_file, options.settings);
  postproc::Report report;
  report.title("Reliability of " + options.case_file.stem().string());
  const auto solve = [&](const auto& part, const std::string& table) {
    try {
      if (part) {
        report_on(*part, report);
      }
    } catch (const BadInput& fault) {
      throw BadInput("", given.places.locate(fault.key().empty() ? table : fault.key(), fault.what()));
    }
  };
  report_on(given.model.run_lives, report);
  solve(given.model.state_graph, "state_graph");
  solve(given.model.redundancy, "redundancy");
  solve(given.model.renewal, "renewal");
  solve(given.model.spares, "spares");
  solve(given.model.surface_layer, "surface_layer");
  publish(report, options,
          {"state_graph.dot", "state_graph.svg", "redundancy.dot", "redundancy.svg", "renewal.svg",
           "surface_layer.svg"});
}

}  // namespace

void analyse(const Options& options) {
  std::error_code ignored;
  if (options.out && (fs::exists(*options.out / postproc::hdf5_file, ignored) ||
                      fs::exists(*options.out / postproc::checkpoint_folder, ignored))) {
    throw BadInput("",
                   fmt::format("'{}' holds the results of a run, which would be lost; choose another folder "
                               "with --out",
                               postproc::printable(options.out->string())));
  }
  (options.command == Command::fit ? fit : solve_model)(options);
}

}  // namespace tribodamage::cases
