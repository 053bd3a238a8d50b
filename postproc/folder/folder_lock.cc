#include "postproc/folder/folder_lock.h"

#include <atomic>
#include <cerrno>
#include <iostream>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "materials/base/failure.h"
#include "postproc/text/printable.h"

namespace tribodamage::postproc {
namespace {

namespace fs = std::filesystem;

WriteFailure unusable(const fs::path& folder, std::string_view action, int error) {
  return WriteFailure(fmt::format("cannot {} the output folder '{}': {}. Choose another with --out.", action,
                                  folder.string(), std::generic_category().message(error)));
}

bool is_same_file(int descriptor, const fs::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && lstat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/// As NFS without its lock daemon, Lustre without the option flock, and some FUSE file systems answer.
bool is_without_locks(int error) {
  constexpr int kernel_not_supported = 524;  // ENOTSUPP, which no header of the C library has
  return error == ENOSYS || error == ENOLCK || error == EOPNOTSUPP || error == EINVAL ||
         error == kernel_not_supported;
}

std::atomic_flag& has_warned() {
  static std::atomic_flag flag;
  return flag;
}

/// Once, though a sweep locks a folder for each point.
void warn_unlocked(const fs::path& folder, int error) {
  if (!has_warned().test_and_set()) {
    std::cerr << fmt::format(
        "warning [no_lock]: the file system of '{}' has no locks ({}). Start no other run into that folder "
        "meanwhile.\n",
        printable(folder.string()), std::generic_category().message(error));
  }
}

}  // namespace

void mute_lock_warning() {
  has_warned().test_and_set();
}

FolderLock::FolderLock(const fs::path& folder) : lock_file_(folder / ".tribodamage-lock") {
  try {
    make_folders(folder);
    acquire(folder);
  } catch (...) {
    remove_made_folders();
    throw;
  }
}

FolderLock::~FolderLock() {
  unlink(lock_file_.c_str());
  close(descriptor_);
  remove_made_folders();
}

void FolderLock::make_folders(const fs::path& folder) {
  if (folder.empty()) {
    throw BadInput("", "the output folder has an empty name. Give one with --out.");
  }
  fs::path reached;
  for (const fs::path& part : folder) {
    reached /= part;
    std::error_code error;
    if (fs::create_directory(reached, error)) {
      made_.insert(made_.begin(), reached);
    } else if (error) {
      throw unusable(folder, "make", error == std::errc::file_exists ? ENOTDIR : error.value());
    }
  }
}

void FolderLock::acquire(const fs::path& folder) {
  descriptor_ = open(lock_file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  if (descriptor_ < 0) {
    throw unusable(folder, "write to", errno);
  }
  const int error = flock(descriptor_, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
  // A run that ends between the open and the lock takes the file with it, and that lock holds nothing.
  if (error == 0 && is_same_file(descriptor_, lock_file_)) {
    return;
  }
  if (is_without_locks(error)) {
    warn_unlocked(folder, error);
    return;
  }
  close(descriptor_);
  if (error != 0 && error != EWOULDBLOCK) {
    throw unusable(folder, "lock", error);
  }
  throw BadInput(
      "", fmt::format("another run is writing to '{}'. Wait for it, or choose another folder with --out.",
                      folder.string()));
}

void FolderLock::remove_made_folders() noexcept {
  for (const fs::path& folder : made_) {
    rmdir(folder.c_str());
  }
}

}  // namespace tribodamage::postproc
