#pragma once

#include <filesystem>
#include <span>
#include <string_view>

namespace tribodamage::fuzz {

/// A reader, given any bytes at all.
struct Target {
  std::string_view name;  ///< also that of its folder of seeds
  /// `file` holds the bytes, and other files may be put beside it. Returns whether the reader took them, and
  /// throws if it did anything but refuse them or give a sound result.
  bool (*read)(const std::filesystem::path& file, std::string_view bytes);
};

std::span<const Target> targets();

/// A temporary folder, with the files that the seeds name.
class Workbench {
 public:
  Workbench();
  ~Workbench();
  Workbench(const Workbench&) = delete;
  Workbench& operator=(const Workbench&) = delete;

  [[nodiscard]] bool feed(const Target& target, std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace tribodamage::fuzz
