#include "cases/cli/command/launch.h"

#include <cstdlib>
#include <filesystem>
#include <string_view>

#include <fmt/core.h>
#include <sys/resource.h>

#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

constexpr const char* override_name = "TRIBODAMAGE_MPI";
constexpr const char* unchecked_name = "TRIBODAMAGE_UNCHECKED";

std::string_view variable(const char* name) {
  const char* const value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): there is one thread
  return value != nullptr ? value : "";
}

bool has_one_command_for_several() {
  return variable("OMPI_NUM_APP_CTX") == "1" && variable("OMPI_COMM_WORLD_SIZE") != "1";
}

/// As Open MPI joins them.
std::string arguments_of(int argc, const char* const* argv) {
  std::string joined;
  for (int i = 1; i < argc; ++i) {
    joined.append(i > 1 ? " " : "").append(argv[i]);
  }
  return joined;
}

}  // namespace

bool is_launched_on_ranks(int argc, const char* const* argv) {
  if (const std::string_view command = argc > 1 ? argv[1] : ""; command != "run" && command != "check") {
    return false;
  }
  const std::string_view given = variable(override_name);
  if (given.empty()) {
    return has_one_command_for_several() && variable("OMPI_ARGV").ends_with(arguments_of(argc, argv));
  }
  if (given != "0" && given != "1") {
    throw BadInput("", fmt::format(R"({}="{}": it must be 1, to share one run among the ranks, or 0)",
                                   override_name, abridged(given)));
  }
  return given == "1";
}

bool is_spare_rank() {
  return has_one_command_for_several() && variable("OMPI_COMMAND") == "tribodamage" &&
         variable("OMPI_COMM_WORLD_RANK") != "0" && variable(override_name) != "0";
}

void require_room_for_solver() {
  // Debian 12's deal.II, PETSc, Trilinos and VTK map about this much, and the loader's own refusal names only
  // one of them.
  constexpr rlim_t libraries = 540 * limits::mebibyte;
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < libraries) {
    throw BadInput("", fmt::format("ulimit -v allows {} MiB of addresses, and the solver's libraries alone "
                                   "take over {} MiB; raise it to 2 GiB or more",
                                   limit.rlim_cur / limits::mebibyte, libraries / limits::mebibyte));
  }
}

void leave_checks_to_solver() {
  setenv(unchecked_name, "1", 1);  // NOLINT(concurrency-mt-unsafe): there is one thread
}

bool are_checks_left_to_solver() {
  return !variable(unchecked_name).empty();
}

std::string command_identity(int argc, const char* const* argv) {
  return std::filesystem::current_path().string() + '\n' + arguments_of(argc, argv);
}

}  // namespace tribodamage::cases
