#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "postproc/folder/output_folder.h"
#include "postproc/hdf5/hdf5_results.h"
#include "postproc/hdf5/stored_run.h"

namespace tribodamage::postproc {

struct CheckpointSettings {
  InputChecksums inputs;
  /// Between two checkpoints. If absent, they are spaced to take a fiftieth of the time.
  std::optional<double> seconds;
  /// Is told why a run cannot go on from its checkpoint.
  std::function<void(std::string_view reason)> on_restart;
  /// The run is to replace one of another version. Until it has finished it shows no frames, and keeps its
  /// checkpoints apart, so that all which the folder holds stays as it is.
  bool is_replacement = false;
};

/// Keeps a run's checkpoint folder. Its files are laid out as results.h5 is, and each appears whole or not at
/// all. The frames are apart from the checkpoint that counts them, so that each is written only once.
/// Every call throws WriteFailure if it fails.
class CheckpointWriter {
 public:
  /// Without an `earlier` run to go on from, it records the start of this one.
  CheckpointWriter(OutputFolder& folder, std::string resolved_case, CheckpointSettings settings,
                   const StoredRun* earlier);

  [[nodiscard]] bool is_due() const;
  [[nodiscard]] bool is_replacement() const { return settings_.is_replacement; }
  /// `add_tables` fills in the history and the running tables. The frames are those of `results`.
  void write(const std::vector<solver::Array>& checkpoint, const Hdf5Results& results,
             const std::function<void(Hdf5Results&)>& add_tables);
  /// Puts the last checkpoint into the results themselves.
  void write_into(Hdf5Results& results, const std::vector<solver::Array>& checkpoint) const;
  /// Forgets all progress.
  void restart(std::string_view reason);

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::filesystem::path place() const;
  void replace(const std::filesystem::path& name, const std::function<void(Hdf5Results&)>& fill);
  void record_start();

  OutputFolder* folder_;
  std::string resolved_case_;
  CheckpointSettings settings_;
  bool extends_;
  std::size_t frames_ = 0;  ///< that the folder has
  Clock::time_point last_end_ = Clock::now();
  std::chrono::duration<double> last_duration_{};
};

}  // namespace tribodamage::postproc
