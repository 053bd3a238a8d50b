#include "cases/run/replay.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include <fmt/core.h>

#include "cases/run/case_changes.h"
#include "materials/base/failure.h"
#include "postproc/summary/history.h"

namespace tribodamage::cases {
namespace {

using solver::Array;

/// Another version of the program may step differently, and 1 % in stress is some 10 % in exposure.
constexpr double allowed_difference = 0.01;
constexpr double allowed_in_exposure = 0.1;

class Replay : public solver::Observer {
 public:
  explicit Replay(const postproc::ResultWriter::ProgressListener& listener) : listener_(listener) {}

  void on_progress(std::string_view /*activity*/, double fraction) override {
    listener_("solving the stored cycles again", fraction);
  }
  void on_step(const std::vector<solver::HistoryValue>& row) override { history.add(row); }
  void on_row(std::string_view table, const std::vector<solver::HistoryValue>& row) override {
    tables[std::string(table)].add(row);
  }
  void on_state(const std::vector<Array>& arrays) override { state = arrays; }
  bool wants_checkpoint(solver::Occasion occasion) override { return occasion == solver::Occasion::end; }
  void on_checkpoint(solver::Occasion /*occasion*/, const std::vector<Array>& arrays) override {
    checkpoint = arrays;
  }

  postproc::History history;
  std::map<std::string, postproc::History> tables;
  std::vector<Array> state;
  std::vector<Array> checkpoint;

 private:
  const postproc::ResultWriter::ProgressListener& listener_;
};

const Array* named(const std::vector<Array>& arrays, const std::string& name) {
  const auto found = std::ranges::find(arrays, name, &Array::name);
  return found == arrays.end() || found->values.empty() ? nullptr : &*found;
}

/// The greatest among the last `count` values, over the greatest size in either array.
double difference_between(const std::vector<double>& a, const std::vector<double>& b, std::size_t count) {
  double size = std::numeric_limits<double>::min();
  for (const std::vector<double>* values : {&a, &b}) {
    for (const double value : *values) {
      size = std::fmax(size, std::abs(value));
    }
  }
  double difference = 0;
  for (std::size_t i = 1; i <= count; ++i) {
    difference = std::fmax(difference, std::abs(a[a.size() - i] - b[b.size() - i]));
  }
  return difference / size;
}

/// Adds the comparison of the array at `path`.
void compare(Agreement& agreement, const std::string& path, double difference) {
  const bool is_steep = path.ends_with("exposure") || path.ends_with("probability");
  if (agreement.mismatch.empty() && difference > (is_steep ? allowed_in_exposure : allowed_difference)) {
    agreement.mismatch = fmt::format("they end {:.3g} % from the stored {}", 100 * difference, path);
  }
  agreement.difference = std::max(agreement.difference, difference);
}

/// Of the last row.
void compare_history(Agreement& agreement, const postproc::StoredRun& run, const Replay& replay) {
  for (const Array& column : replay.history.columns()) {
    if (const Array* stored = named(run.history, column.name)) {
      compare(agreement, "/history/" + column.name, difference_between(stored->values, column.values, 1));
    }
  }
}

/// Of the wear and the exposure at every node.
void compare_state(Agreement& agreement, const postproc::StoredRun& run, const Replay& replay) {
  for (const Array& stored : postproc::read_state(run)) {
    const std::string name = stored.name.substr(stored.name.rfind('/') + 1);
    if (stored.values.empty() || (name != "wear_depth" && name != "removed" && name != "exposure")) {
      continue;
    }
    const Array* again = named(replay.state, stored.name);
    if (again != nullptr && again->values.size() == stored.values.size()) {
      compare(agreement, "/state/" + stored.name,
              difference_between(stored.values, again->values, stored.values.size()));
    } else if (agreement.mismatch.empty()) {
      agreement.mismatch =
          fmt::format("this version's mesh has other nodes than the stored /state/{}", stored.name);
    }
  }
}

/// A file from before there were checkpoints has no checksums, so only its results show a changed input.
void refuse_unchecked_inputs(const Case& given, const postproc::StoredRun& run, std::string_view mismatch) {
  std::string suspects;
  for (const auto& [key, checksum] : input_checksums(given)) {
    suspects += fmt::format("the file in {}, or ", key);
  }
  if (!run.inputs && !suspects.empty()) {
    throw BadInput("",
                   fmt::format("cannot resume from '{}': when its cycles are solved again, {}. Something has "
                               "changed: {}the program. Start again with --force in place of --resume.",
                               run.file.string(), mismatch, suspects));
  }
}

/// The stored rows, under the columns that this program writes and in their order.
std::vector<Array> arranged(const std::vector<Array>& stored, std::vector<Array> columns) {
  const std::size_t rows = stored.empty() ? 0 : stored.front().values.size();
  for (Array& column : columns) {
    const Array* earlier = named(stored, column.name);
    column.values =
        earlier != nullptr ? earlier->values : std::vector(rows, std::numeric_limits<double>::quiet_NaN());
  }
  return columns;
}

}  // namespace

Agreement rebuild_checkpoint(const Case& given, double cycles, int threads,
                             const solver::Placement& placement,
                             const postproc::ResultWriter::ProgressListener& listener,
                             postproc::StoredRun& run) {
  solver::Problem problem = given.problem;
  problem.run.cycles = cycles;
  Replay replay(listener);
  // The other ranks are waiting, and one alone may do better with the direct solver.
  solver::simulate(problem, replay, threads, {},
                   placement.ranks.is_alone() ? placement : solver::Placement());

  Agreement agreement;
  compare_history(agreement, run, replay);
  if (!agreement.mismatch.empty()) {
    refuse_unchecked_inputs(given, run, agreement.mismatch);
  }
  compare_state(agreement, run, replay);
  if (!agreement.mismatch.empty()) {
    return agreement;
  }
  run.checkpoint = std::move(replay.checkpoint);
  run.history = arranged(run.history, replay.history.columns());
  for (auto& [name, columns] : run.tables) {
    if (replay.tables.contains(name)) {
      columns = arranged(columns, replay.tables[name].columns());
    }
  }
  return agreement;
}

}  // namespace tribodamage::cases
