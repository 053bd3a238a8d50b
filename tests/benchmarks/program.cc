#include "tests/benchmarks/program.h"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace tribodamage::benchmarks {
namespace {

struct Requirement {
  std::string what;
  double value;
  double limit;
};

std::vector<Requirement> requirements;

}  // namespace

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "tribodamage-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot make " + name);
  }
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

double timed_command(const std::vector<std::string>& command, const std::filesystem::path& folder,
                     double* peak_memory) {
  std::vector<std::string> words = command;
  std::vector<char*> pointers(words.size() + 1, nullptr);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "log", O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);

  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  rusage usage{};
  int status = posix_spawnp(&child, pointers.front(), &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
    const std::string log{std::istreambuf_iterator<char>(std::ifstream(folder / "log").rdbuf()), {}};
    throw std::runtime_error(fmt::format("{} failed:\n{}", fmt::join(command, " "), log));
  }
  if (peak_memory != nullptr) {
    *peak_memory = 1024.0 * usage.ru_maxrss;
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Run run_case(const std::string& name, const std::vector<std::string>& arguments, const char* verb,
             int ranks) {
  const ScratchFolder folder;
  std::vector<std::string> command{PROGRAM, verb, std::filesystem::path(BENCHMARK_CASES) / name, "--out",
                                   "out"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  if (ranks > 1) {
    command.insert(command.begin(),
                   {"mpirun", "--allow-run-as-root", "--oversubscribe", "-n", std::to_string(ranks)});
  }
  const double seconds = timed_command(command, folder.path());
  return {seconds, nlohmann::json::parse(std::ifstream(folder.path() / "out" / "summary.json"))};
}

void report(benchmark::State& state, const Run& run) {
  state.SetIterationTime(run.seconds);
  for (const auto& [phase, seconds] : run.summary.at("cost").at("phase_seconds").items()) {
    state.counters[phase] = seconds.get<double>();
  }
}

void require_at_most(const std::string& what, double value, double limit) {
  requirements.push_back({what, value, limit});
}

bool print_requirements() {
  fmt::print("\n");
  for (const auto& [what, value, limit] : requirements) {
    fmt::print("{:6} {}: {:.3g} (at most {:.3g})\n", value <= limit ? "ok" : "MISSED", what, value, limit);
  }
  return std::ranges::all_of(requirements, [](const Requirement& each) { return each.value <= each.limit; });
}

}  // namespace tribodamage::benchmarks
