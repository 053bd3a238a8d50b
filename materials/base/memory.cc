#include "materials/base/memory.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <memory>
#include <optional>
#include <string>

#include <fmt/core.h>
#include <sys/resource.h>

#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "materials/base/text.h"

namespace tribodamage {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();
constexpr const char* override_name = "TRIBODAMAGE_MEMORY_MIB";

std::optional<double> whole_number(std::string_view text) {
  std::uint64_t number = 0;
  const char* const end = std::to_address(text.end());
  const auto read = std::from_chars(std::to_address(text.begin()), end, number);
  return read.ec == std::errc{} && read.ptr == end ? std::optional<double>(number) : std::nullopt;
}

double physical_memory(const fs::path& root) {
  std::ifstream file(root / "proc/meminfo");
  for (std::string word; file >> word;) {
    if (word == "MemTotal:" && file >> word) {
      return 1024 * whole_number(word).value_or(unlimited);
    }
  }
  return unlimited;
}

/// A group is bound by the limits of all those above it. A container sees its own at the top.
double limit_of_group(const fs::path& mount, fs::path group, std::string_view setting) {
  double least = unlimited;
  for (group = group.relative_path();; group = group.parent_path()) {
    std::string word;
    std::ifstream(mount / group / setting) >> word;
    least = std::min(least, whole_number(word).value_or(unlimited));
    if (group.empty()) {
      return least;
    }
  }
}

std::string shown(double bytes) {
  const double mebibytes = bytes / limits::mebibyte;
  return mebibytes < 1024 ? fmt::format("{:.0f} MiB", mebibytes)
                          : fmt::format("{:.1f} GiB", mebibytes / 1024);
}

}  // namespace

double installed_memory(const fs::path& root) {
  double least = physical_memory(root);
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // "0::/path" in version 2, "4:memory:/path" in 1
    const auto parts = split(line, ':');
    if (parts.size() < 3) {
      continue;
    }
    const fs::path group = line.substr(parts[0].size() + parts[1].size() + 2);
    if (parts[1].empty()) {
      least = std::min(least, limit_of_group(root / "sys/fs/cgroup", group, "memory.max"));
    } else if (std::ranges::count(split(parts[1], ','), "memory") > 0) {
      least = std::min(least, limit_of_group(root / "sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
    }
  }
  return least;
}

double usable_memory() {
  if (const char* given = std::getenv(override_name)) {  // NOLINT(concurrency-mt-unsafe): no thread sets it
    const auto mebibytes = whole_number(given);
    if (mebibytes.value_or(0) == 0) {
      throw BadInput("", fmt::format(R"({}="{}": it must be a whole number above 0, such as 16000)",
                                     override_name, abridged(given)));
    }
    return *mebibytes * limits::mebibyte;
  }
  static const double usable = [] {
    rlimit addresses{.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &addresses);
    return std::min(installed_memory(), static_cast<double>(addresses.rlim_cur));
  }();
  return usable;
}

void require_memory(double bytes, std::string_view work, std::string_view remedy) {
  if (const double usable = usable_memory(); bytes > usable) {
    throw BadInput("", fmt::format("{} needs about {} of memory, and there is {} here; {}, or use a larger "
                                   "machine. To try anyway, set {} to the MiB that may be used",
                                   work, shown(bytes), shown(usable), remedy, override_name));
  }
}

}  // namespace tribodamage
