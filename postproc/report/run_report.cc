#include "postproc/report/run_report.h"

#include <algorithm>
#include <cmath>
#include <system_error>

#include <fmt/format.h>

#include "generated/paraview_source.h"
#include "materials/base/failure.h"
#include "postproc/folder/result_files.h"
#include "postproc/report/finished_run.h"
#include "postproc/summary/summary_table.h"

namespace tribodamage::postproc {
namespace {

/// Damage if there is any, or else the temperature if it varies, or else the stress.
std::string colouring(const FinishedRun& run) {
  const std::vector<double> damage = run.volume.cell_values("damage");
  if (!damage.empty() && std::ranges::max(damage) > 0) {
    return "damage";
  }
  const std::vector<double> heat = run.stored.numbers(run.volume.path + "/point_data/temperature");
  return !heat.empty() && std::ranges::max(heat) - std::ranges::min(heat) > 1e-6 ? "temperature"
                                                                                 : "von_mises";
}

/// Only numbers and fixed words go into it, and no text of the user's.
std::string paraview_script(const FinishedRun& run) {
  const auto tuple = [](const Place& place) { return fmt::format("({:.9e})", fmt::join(place, ", ")); };
  return fmt::format(
      "{}\n\nshow(\n    Scene(\n        low={},\n        high={},\n        centre={},\n        cut_axis={},\n"
      "        mirror_axis={},\n        lower_body={},\n        array=\"{}\",\n    )\n)\n",
      paraview_source, tuple(run.window.low), tuple(run.window.high), tuple(run.centre),
      run.is_solid() ? std::to_string(run.plane.normal) : "None",
      run.is_halved()         ? "1"
      : run.is_axisymmetric() ? "0"
                              : "None",
      run.problem.contact ? std::to_string(run.problem.contact->lower) : "None", colouring(run));
}

}  // namespace

void write_run_report(OutputFolder& folder, const std::filesystem::path& results,
                      const solver::Problem& problem, const solver::Summary& summary) {
  try {
    const FinishedRun run(results, problem, summary);
    Page page{.tables = summary_tables(problem, summary)};
    for (const auto add :
         {add_answers, add_contact_plots, add_field_maps, add_damage_plots, add_wear_plots}) {
      add(run, page);
    }
    folder.write_text(report_file, page.html());
    folder.write_text(paraview_file, paraview_script(run));
  } catch (const std::system_error& error) {
    throw WriteFailure(fmt::format("cannot write '{}': the results cannot be read back: {}",
                                   (folder.path() / report_file).string(), error.code().message()));
  }
}

}  // namespace tribodamage::postproc
