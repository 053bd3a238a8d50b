#pragma once

#include <filesystem>
#include <vector>

namespace tribodamage::postproc {

/// Makes a folder if need be, and keeps other runs out of it. The system drops the lock of a killed run.
class FolderLock {
 public:
  /// Throws BadInput if another run holds the folder, and WriteFailure if it cannot be written. On a
  /// file system without locks it warns on standard error, and keeps nobody out.
  explicit FolderLock(const std::filesystem::path& folder);
  /// Also removes the folders that it made, if they are empty.
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  void make_folders(const std::filesystem::path& folder);
  void acquire(const std::filesystem::path& folder);
  void remove_made_folders() noexcept;

  /// A file and not the folder itself, since NFS shares only locks on files open for writing.
  std::filesystem::path lock_file_;
  int descriptor_ = -1;
  std::vector<std::filesystem::path> made_;  ///< innermost first
};

/// For a program that only tries the folder, and then starts another that will warn.
void mute_lock_warning();

}  // namespace tribodamage::postproc
