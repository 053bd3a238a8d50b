#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "solver/problem/frame.h"

namespace tribodamage::postproc {

/// A checksum of what the case has read from each file that it names, by the key that names it.
using InputChecksums = std::map<std::string, std::string>;

/// What a run has left in its folder to go on from: its results.h5, or the checkpoint of an unfinished one.
struct StoredRun {
  std::filesystem::path file;
  bool is_finished = false;
  bool extends = false;  ///< it has gone on from the folder's results.h5, which must stay until it ends
  bool is_replacement = false;  ///< as in CheckpointSettings
  /// It has no checkpoint that this version can use. If it is unfinished, only its case and inputs are read.
  bool is_of_other_version = false;
  std::string resolved_case;
  std::optional<InputChecksums> inputs;   ///< absent in a file from before there were checkpoints
  std::vector<solver::Array> checkpoint;  ///< empty at the start of a run
  std::vector<solver::Array> history;
  std::map<std::string, std::vector<solver::Array>> tables;  ///< of the solver's `running_tables`
  std::size_t frames = 0;
};

// These throw BadInput for a file that is damaged, or in a later format.

/// Nothing if the folder has no results.h5.
std::optional<StoredRun> read_finished_run(const std::filesystem::path& folder);
/// Nothing if the folder has no checkpoint.
std::optional<StoredRun> read_unfinished_run(const std::filesystem::path& folder);
void read_frames(const StoredRun& run, const std::function<void(const solver::Frame&)>& use);
/// The arrays of a finished run's /state, named by their paths there.
std::vector<solver::Array> read_state(const StoredRun& run);
/// The summary of a finished run, as JSON.
std::string read_summary(const StoredRun& run);

}  // namespace tribodamage::postproc
