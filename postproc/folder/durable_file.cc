#include "postproc/folder/durable_file.h"

#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <unistd.h>

namespace tribodamage::postproc {
namespace {

void require(bool succeeded) {
  if (!succeeded) {
    throw std::system_error(errno, std::generic_category());
  }
}

class OpenFile {
 public:
  OpenFile(const std::filesystem::path& path, int flags)
      : descriptor_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  ~OpenFile() {
    if (is_open()) {
      ::close(descriptor_);
    }
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
  [[nodiscard]] int descriptor() const { return descriptor_; }
  void start_syncing() const { sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE); }
  /// A network file system may report a full disk only here.
  void close() { require(::close(std::exchange(descriptor_, -1)) == 0); }

 private:
  int descriptor_;
};

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  OpenFile file(path, O_WRONLY | O_CREAT | O_TRUNC);
  require(file.is_open());
  while (!bytes.empty()) {
    const ssize_t written = write(file.descriptor(), bytes.data(), bytes.size());
    require(written >= 0 || errno == EINTR);
    bytes.remove_prefix(written > 0 ? written : 0);
  }
  file.start_syncing();
  file.close();
}

void start_syncing(const std::filesystem::path& path) {
  if (const OpenFile file(path, O_RDONLY); file.is_open()) {
    file.start_syncing();
  }
}

void allocate_on_disk(const std::filesystem::path& path) {
  OpenFile file(path, O_RDWR);
  require(file.is_open());
  errno = posix_fallocate(file.descriptor(), 0, static_cast<off_t>(std::filesystem::file_size(path)));
  require(errno == 0);
  file.close();
}

void sync_to_disk(const std::filesystem::path& path) {
  const OpenFile file(path, O_RDONLY);
  require(file.is_open());
  // Some file systems have no such promise to give for a folder.
  require(fsync(file.descriptor()) == 0 || errno == EINVAL || errno == ENOTSUP);
}

void replace_durably(const std::filesystem::path& from, const std::filesystem::path& to) {
  sync_to_disk(from);
  std::filesystem::rename(from, to);
  sync_to_disk(to.parent_path());
}

}  // namespace tribodamage::postproc
