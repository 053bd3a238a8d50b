#pragma once

#include <filesystem>
#include <set>
#include <string_view>
#include <system_error>
#include <vector>

#include "materials/base/failure.h"
#include "postproc/folder/folder_lock.h"

namespace tribodamage::postproc {

WriteFailure cannot_write(const std::filesystem::path& path, const std::error_code& error);

/// The folder that one run writes to, locked for as long as this object lives.
///
/// Files go to a staging subfolder, and `show` or `publish` moves them into place. Without those calls, or a
/// checkpoint, the folder is left as it was found, and is removed if it was made for this run.
class OutputFolder {
 public:
  /// Selects the constructor that accepts whatever the folder holds, and leaves its checkpoint.
  struct ToResume {};

  /// Throws BadInput if another run is using the folder, or if it holds earlier results and
  /// `force` is false. Throws WriteFailure if it cannot be written. `own_files` count as results too,
  /// for this command only: to another they may be input.
  OutputFolder(std::filesystem::path path, bool force, std::vector<std::filesystem::path> own_files = {});
  OutputFolder(std::filesystem::path path, ToResume /*tag*/);
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  /// Throws what the constructor would throw, and changes nothing.
  static void verify(const std::filesystem::path& path, bool force);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Where to write the result file `name` ("results.h5"); see result_files.h for the names.
  [[nodiscard]] std::filesystem::path stage(const std::filesystem::path& name);
  /// Stages a whole file. Throws WriteFailure.
  void write_text(const std::filesystem::path& name, std::string_view text);
  /// As `write_text`, for a file that a rank is to write where `stage` says.
  void expect(const std::filesystem::path& name) { written_.push_back(name); }
  /// Forgets what `write_text` has staged and is not shown.
  void unstage();
  /// For a file that its writer moves away, or that goes with the staging folder.
  [[nodiscard]] std::filesystem::path scratch_file() const { return staging_ / "scratch"; }

  /// Moves what `write_text` has staged into place, in the order of writing and each once. The first call
  /// removes the earlier results, summary.json first.
  void show();
  /// Exempts an earlier result from that.
  void keep_until_published(const std::filesystem::path& name) { kept_.insert(name); }
  /// Replaces all earlier results by the staged files, and summary.json last, when the rest are on the disk.
  /// Other files stay. On WriteFailure the earlier results are put back, unless `show` has removed them.
  void publish();
  void discard_checkpoint();

  /// Throws BadInput if the folder holds results or a checkpoint.
  void refuse_earlier_results() const;

 private:
  struct Locked {};

  OutputFolder(std::filesystem::path path, std::vector<std::filesystem::path> own_files, Locked /*tag*/);
  void begin_staging();
  void refuse_obstacles() const;
  void remove_earlier_results();
  void finish_showing();
  void swap_results();
  void sync_results(const std::filesystem::path& folder) const;
  [[nodiscard]] bool has_checkpoint() const;
  [[nodiscard]] std::vector<std::filesystem::path> results_in(const std::filesystem::path& folder) const;

  std::filesystem::path path_;
  std::filesystem::path staging_;
  std::vector<std::filesystem::path> own_files_;
  FolderLock lock_;
  std::vector<std::filesystem::path> written_;  ///< since they were last shown
  std::set<std::filesystem::path> kept_;
  bool owns_staging_ = false;     ///< not if it holds earlier results that could not be put back
  bool owns_checkpoint_ = false;  ///< it is this run's, and not one to resume
  bool is_showing_ = false;
};

}  // namespace tribodamage::postproc
