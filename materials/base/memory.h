#pragma once

#include <filesystem>
#include <string_view>

namespace tribodamage {

/// The least of the machine's memory and the limits of this process's control groups, in bytes. Swap does not
/// count. The system's /proc and /sys are looked for under `root`.
double installed_memory(const std::filesystem::path& root = "/");

/// The less of the installed memory and what `ulimit -v` allows. TRIBODAMAGE_MEMORY_MIB takes the place of
/// both.
double usable_memory();

/// Throws BadInput if `bytes` is more than that. `work` and `remedy` go into the message.
void require_memory(double bytes, std::string_view work, std::string_view remedy);

}  // namespace tribodamage
