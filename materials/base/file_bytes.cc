#include "materials/base/file_bytes.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/memory.h"

namespace tribodamage {
namespace {

std::size_t size_of(const std::filesystem::path& file) {
  // The system would read the path only up to a zero byte.
  if (file.native().find('\0') != std::string::npos) {
    throw BadInput("", "its path holds a zero byte; correct the path");
  }
  std::error_code error;
  const auto status = std::filesystem::status(file, error);
  if (error) {
    const bool is_from_windows = file.native().find_first_of("\\\t\n\r\b\f") != std::string::npos;
    throw BadInput("", fmt::format("cannot be read: {}; check the path{}", error.message(),
                                   is_from_windows ? ", and write it with / between the folders" : ""));
  }
  // A pipe could not be read a second time, and a device might never end.
  if (!std::filesystem::is_regular_file(status)) {
    throw BadInput("", "it is not a regular file; give the path of a saved file");
  }
  return std::filesystem::file_size(file, error);
}

std::string read(const std::filesystem::path& file, std::size_t size) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw BadInput("", fmt::format("cannot be read: {}", std::generic_category().message(errno)));
  }
  std::string bytes(size, '\0');
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw BadInput("", "it cannot be read to its end; let it be written in full, or copy it again");
  }
  return bytes;
}

}  // namespace

std::string whole_file(const std::filesystem::path& file, const Limit& limit) {
  const std::size_t size = size_of(file);
  limit.enforce(size);
  require_memory(static_cast<double>(size), "reading it", "make the file smaller");
  return read(file, size);
}

std::string start_of_file(const std::filesystem::path& file, std::size_t most) {
  return read(file, std::min(size_of(file), most));
}

}  // namespace tribodamage
