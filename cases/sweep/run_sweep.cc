#include "cases/sweep/run_sweep.h"

#include <algorithm>
#include <chrono>
#include <iostream>
#include <new>

#include <fmt/core.h>

#include "cases/cli/command/outcome.h"
#include "cases/cli/command/signals.h"
#include "cases/sweep/checks.h"
#include "cases/sweep/workers.h"
#include "materials/base/failure.h"
#include "postproc/folder/output_folder.h"
#include "postproc/folder/result_files.h"
#include "postproc/sweep/results.h"
#include "postproc/text/printable.h"
#include "postproc/text/progress.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using postproc::SweepPoint;
using Status = SweepPoint::Status;

SweepPoint outcome_of(const Sweep& sweep, std::size_t index, const PointSolver& solve) {
  Case point;
  try {
    point = sweep.read_point(index);
    postproc::LifeRows lives;
    solver::Summary summary = solve(point, lives);
    summary.warnings.insert(summary.warnings.begin(), point.warnings.begin(), point.warnings.end());
    return postproc::solved_point(point.problem, summary, lives, sweep.design.lives);
  } catch (const BadInput& fault) {
    return {Status::bad_input,
            fault.key().empty() ? fault.what() : point.places.locate(fault.key(), fault.what())};
  } catch (const NoConvergence& failure) {
    return {Status::no_convergence, failure.what()};
  } catch (const std::bad_alloc&) {
    return {Status::crashed, "out of memory; lower --threads, and go on with --resume"};
  } catch (const std::exception& failure) {
    return {Status::crashed, fmt::format("unexpected failure: {}", failure.what())};
  }
}

/// A guess, which only orders the work: what is reused is decided by its contents.
bool keeps_matrices(const SweepTarget& target) {
  const std::string_view key = target.key->path;
  return key == "contact.friction" || key == "heat.share_to_lower" || key == "heat.conductance" ||
         key == "materials.NAME.yield_strength" || key.starts_with("materials.NAME.kinetics") ||
         key.starts_with("surface_layer") || (key.starts_with("damage.") && key != "damage.averaging_length");
}

/// The points still to do, in groups that are likely to share their matrices. A crash need not recur.
std::vector<std::deque<std::size_t>> groups_to_do(const Sweep& sweep, const Journal& journal) {
  std::map<std::vector<std::size_t>, std::deque<std::size_t>> by_places;
  for (std::size_t point = 0; point < sweep.design.points(); ++point) {
    const auto done = journal.points().find(point);
    if (done != journal.points().end() && done->second.status != Status::crashed) {
      continue;
    }
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < sweep.variables.size(); ++i) {
      if (!keeps_matrices(sweep.variables[i].target)) {
        places.push_back(sweep.design.place(point, sweep.design.variables[i].axis));
      }
    }
    by_places[places].push_back(point);
  }
  std::vector<std::deque<std::size_t>> groups;
  groups.reserve(by_places.size());
  for (auto& [places, group] : by_places) {
    groups.push_back(std::move(group));
  }
  return groups;
}

/// Each point reads the meshes and the tables again, so they must stay as they were.
class FileWatch {
 public:
  explicit FileWatch(const Sweep& sweep) {
    for (const fs::path& file : sweep.files) {
      written_[file] = written(file);
    }
  }

  void refuse_changes() const {
    for (const auto& [file, time] : written_) {
      if (written(file) != time) {
        throw BadInput("",
                       fmt::format("'{}' has changed during the sweep; put it back and go on with --resume, "
                                   "or start again with --force",
                                   file.string()));
      }
    }
  }

 private:
  static fs::file_time_type written(const fs::path& file) {
    std::error_code ignored;
    return fs::last_write_time(file, ignored);
  }

  std::map<fs::path, fs::file_time_type> written_;
};

/// Returns how many points it took up.
std::size_t do_points(const Sweep& sweep, const Options& options, const PointSolver& solve,
                      Journal& journal) {
  const FileWatch files(sweep);
  postproc::Progress progress;
  Jobs jobs{.groups = groups_to_do(sweep, journal)};
  std::size_t count = 0;
  for (const auto& group : jobs.groups) {
    count += group.size();
  }
  const std::string activity = fmt::format("solving {} of the {} points", count, sweep.design.points());
  std::size_t done = 0;
  const auto record = [&](std::size_t index, SweepPoint point) {
    files.refuse_changes();
    journal.add(index, std::move(point));
    ++done;
  };
  jobs.work = [&](std::size_t index) { return outcome_of(sweep, index, solve).json(); };
  jobs.on_crash = [&](std::size_t index, const std::string& cause) {
    record(index, {Status::crashed, cause + "; --resume tries it again"});
  };
  jobs.on_answer = [&](std::size_t index, const std::string& line) {
    record(index,
           SweepPoint::from_json(line).value_or(SweepPoint{Status::crashed, "its life is not a number"}));
  };
  jobs.on_waiting = [&] {
    throw_if_stopped();
    progress.update(activity, static_cast<double>(done) / static_cast<double>(count));
  };
  try {
    do_in_workers(std::move(jobs), options.threads);
  } catch (const Interrupted&) {
    progress.clear();
    std::cerr << fmt::format("{} of {} points are kept; go on with --resume\n", journal.points().size(),
                             sweep.design.points());
    throw;
  }
  return count;
}

[[noreturn]] void fail_as(const SweepPoint& first, const Sweep& sweep) {
  const std::string message = fmt::format("no point of the sweep has a result. At the first ({}): {}",
                                          sweep.design.describe(0), first.message);
  if (first.status == Status::bad_input) {
    throw BadInput("", message);
  }
  if (first.status == Status::no_convergence) {
    throw NoConvergence(message);
  }
  throw std::runtime_error(message);
}

}  // namespace

void run_sweep(const Case& given, const Options& options, const PointSolver& solve) {
  const auto start = std::chrono::steady_clock::now();
  const Sweep& sweep = sweep_of(given, options);
  const fs::path& folder = options.out.value();
  std::vector<SweepPoint> points;
  std::size_t taken_up = 0;
  bool replaces = false;
  {
    const postproc::FolderLock lock(folder);
    Journal journal(folder, sweep, options.resume);
    replaces = may_replace_results(options, journal);
    journal.begin();
    taken_up = do_points(sweep, options, solve, journal);
    for (const auto& [index, point] : journal.points()) {
      points.push_back(point);
    }
    if (std::ranges::none_of(points, &SweepPoint::is_solved)) {
      std::error_code ignored;
      fs::remove(folder / journal_file, ignored);
      fail_as(points.front(), sweep);
    }
  }

  const postproc::SweepResults results(sweep.design, points);
  postproc::Report report;
  report.title(fmt::format("Sweep of {}", options.case_file.stem().string()));
  report_sweep(results, report);
  report.set("/cost/seconds",
             std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  report.set("/cost/resumed_points", points.size() - taken_up);
  report.add_file(std::string(postproc::resolved_case_file), [&] { return sweep.text(); });
  report.write(folder, replaces, postproc::sweep_files());
  std::cerr << report.warnings();
  print_result(report.table());
  std::cerr << "results are in " << postproc::printable(folder.string()) << '\n';
}

}  // namespace tribodamage::cases
