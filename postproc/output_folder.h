#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "postproc/folder_lock.h"

namespace tribodamage::postproc {

/// The folder that one run writes to, locked for as long as this object lives.
///
/// Files go to a staging subfolder, and `publish` moves them into place. Without that call the
/// folder is left as it was found, and is removed if it was made for this run.
class OutputFolder {
 public:
  /// Throws BadInput if another run is using the folder, or if it holds earlier results and
  /// `force` is false. Throws WriteFailure if it cannot be written. `own_files` count as results too,
  /// for this command only: to another they may be input.
  OutputFolder(std::filesystem::path path, bool force, std::vector<std::filesystem::path> own_files = {});
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  /// Throws what the constructor would throw, and leaves nothing behind.
  static void verify(const std::filesystem::path& path, bool force);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Where to write the result file `name` ("results.h5"); see result_files.h for the names.
  [[nodiscard]] std::filesystem::path stage(const std::filesystem::path& name);
  /// Stages a whole file. Throws WriteFailure.
  void write_text(const std::filesystem::path& name, std::string_view text);

  /// Replaces all earlier results by the staged files, summary.json last. Other files stay.
  /// On WriteFailure the earlier results are put back.
  void publish();

 private:
  void refuse_obstacles(bool force) const;
  [[nodiscard]] std::vector<std::filesystem::path> results_in(const std::filesystem::path& folder) const;

  std::filesystem::path path_;
  std::filesystem::path staging_;
  std::vector<std::filesystem::path> own_files_;
  FolderLock lock_;
  bool keep_staging_ = false;  ///< it holds earlier results that could not be put back
};

}  // namespace tribodamage::postproc
