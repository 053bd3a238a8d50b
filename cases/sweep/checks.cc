#include "cases/sweep/checks.h"

#include <algorithm>
#include <fstream>
#include <iostream>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cases/cli/command/outcome.h"
#include "materials/base/failure.h"
#include "postproc/folder/output_folder.h"
#include "postproc/folder/result_files.h"
#include "postproc/summary/summary_names.h"
#include "postproc/sweep/results.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using postproc::LifeKind;

/// What the points that were read have between them.
class Survey {
 public:
  /// Unless it reads `every` point, it reads just enough to find each value of each axis in a valid one.
  Survey(const Sweep& sweep, bool every) : sweep_(sweep) {
    const postproc::SweepDesign& design = sweep.design;
    for (std::size_t point = 0; point < design.points(); ++point) {
      std::set<Place> places;
      for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
        places.emplace(axis, design.place(point, axis));
      }
      if (!every && std::ranges::includes(usable_, places)) {
        continue;
      }
      try {
        note(sweep.read_point(point).problem);
        usable_.merge(places);
      } catch (const BadInput& fault) {
        faults_[point] = fault.what();
      }
    }
  }

  [[nodiscard]] const std::map<std::size_t, std::string>& faults() const { return faults_; }

  /// A value that fits no point is a slip. One that only clashes with some others leaves a hole.
  void refuse_slips() const {
    for (const auto& [point, fault] : faults_) {
      for (std::size_t axis = 0; axis < sweep_.design.axes.size(); ++axis) {
        if (!usable_.contains({axis, sweep_.design.place(point, axis)})) {
          throw BadInput("", fault + '\n' +
                                 postproc::printable(fmt::format("that is at point {} of the sweep: {}",
                                                                 point, sweep_.design.describe(point))));
        }
      }
    }
    for (const Sweep::Variable& variable : sweep_.variables) {
      const std::vector<std::string>& parts = variable.target.parts;
      if (parts.size() > 1 && parts[0] == "materials" && !materials_.contains(parts[1])) {
        refuse(variable.origin, "no body is of that material; name one that is in use");
      }
    }
    for (const LifeKind kind : sweep_.design.lives) {
      if (sweep_.names_lives && !lives_.contains(kind)) {
        refuse("sweep.lives", kind == LifeKind::surface_layer
                                  ? "no body has a surface layer; add [surface_layer], or leave that life out"
                                  : "no body has kinetics; add them, or leave that life out");
      }
      if (kind == LifeKind::part && !lacks_volume_.empty()) {
        refuse(
            "sweep.lives",
            fmt::format("a part life needs materials.{}.kinetics.reference_volume; add it, or take hot_spot",
                        lacks_volume_));
      }
    }
  }

 private:
  using Place = std::pair<std::size_t, std::size_t>;  ///< an axis, and a place on it

  [[noreturn]] void refuse(std::string_view key, std::string_view message) const {
    throw BadInput("", sweep_.places.locate(key, message));
  }

  void note(const solver::Problem& problem) {
    for (const materials::Material* material : postproc::materials_in_use(problem)) {
      materials_.insert(material->name);
      if (material->kinetics) {
        lives_.insert({LifeKind::hot_spot, LifeKind::part});
        lacks_volume_ = material->kinetics->reference_volume ? lacks_volume_ : material->name;
      }
    }
    if (problem.surface_layer) {
      lives_.insert(LifeKind::surface_layer);
    }
  }

  const Sweep& sweep_;
  std::set<Place> usable_;
  std::map<std::size_t, std::string> faults_;  ///< by point
  std::set<std::string> materials_;
  std::set<LifeKind> lives_;
  std::string lacks_volume_;  ///< a material with kinetics, but no part life
};

/// Or is still to get them. Another command may have written there since the sweep began.
bool holds_only_a_sweep(const fs::path& folder) {
  std::error_code ignored;
  if (!fs::is_regular_file(folder / postproc::summary_file, ignored)) {
    return !fs::exists(folder / postproc::hdf5_file, ignored);
  }
  return nlohmann::json::parse(std::ifstream(folder / postproc::summary_file), nullptr, false)
      .contains("sweep");
}

}  // namespace

const Sweep& sweep_of(const Case& given, const Options& options) {
  if (!given.sweep) {
    throw BadInput("", given.places.locate("sweep",
                                           "missing; add a [[sweep.grid]] with a key and its values, a "
                                           "[[sweep.list]] or a [[sweep.uncertain]]"));
  }
  if (given.sweep->chosen_point) {
    throw BadInput("", given.sweep->places.locate("sweep.point", "it is for run and check; remove it"));
  }
  given.sweep->refuse_overwritten(options.settings);
  return *given.sweep;
}

bool may_replace_results(const Options& options, const Journal& journal) {
  const fs::path& folder = options.out.value();
  std::error_code ignored;
  if (!options.force && !options.resume && fs::exists(folder / journal_file, ignored)) {
    throw BadInput("", fmt::format("'{}' holds an earlier sweep. Go on with it by --resume, replace it with "
                                   "--force, or choose another folder with --out.",
                                   folder.string()));
  }
  return options.force || (journal.has_begun() && holds_only_a_sweep(folder));
}

void check_sweep(const Case& given, const Options& options) {
  const bool sweeps = options.command == Command::sweep;
  if (!sweeps && (options.command != Command::check || !given.sweep || given.sweep->chosen_point)) {
    return;
  }
  const Sweep& sweep = sweeps ? sweep_of(given, options) : *given.sweep;
  const Survey survey(sweep, !sweeps);
  survey.refuse_slips();
  if (sweeps) {
    const bool replaces = may_replace_results(options, Journal(options.out.value(), sweep, options.resume));
    const postproc::OutputFolder trial(*options.out, replaces, postproc::sweep_files());
    return;
  }
  const std::size_t points = sweep.design.points();
  if (!survey.faults().empty()) {
    const auto& [point, fault] = *survey.faults().begin();
    std::cerr << postproc::printable(
                     fmt::format("warning [failed_points]: {} of {} points are not valid. The "
                                 "first is point {} ({}): {}",
                                 survey.faults().size(), points, point, sweep.design.describe(point), fault))
              << '\n';
  }
  print_result(fmt::format("The sweep has {} points, and {} are valid cases.\n\n", points,
                           points - survey.faults().size()));
}

}  // namespace tribodamage::cases
