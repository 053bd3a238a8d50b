#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>
#include <nlohmann/json.hpp>

// The benchmarks time the program as users run it, output included.
namespace tribodamage::benchmarks {

/// A fresh folder that is removed again.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// Runs a command in a folder, with its output in the file `log` there. Returns the seconds it took.
/// `peak_memory`, if given, gets its greatest resident size in bytes.
double timed_command(const std::vector<std::string>& command, const std::filesystem::path& folder,
                     double* peak_memory = nullptr);

struct Run {
  double seconds = 0;  ///< of the whole process
  nlohmann::json summary;

  [[nodiscard]] double cost(const char* name) const { return summary.at("cost").at(name); }
  [[nodiscard]] double phase(const char* name) const {
    return summary.at("cost").at("phase_seconds").value(name, 0.0);
  }
};

/// Runs a case file of this folder, unless its path is absolute. Several ranks go under mpirun.
Run run_case(const std::string& name, const std::vector<std::string>& arguments, const char* verb = "run",
             int ranks = 1);

/// Shows the run's time, phase by phase.
void report(benchmark::State& state, const Run& run);

/// Notes a figure and its limit. They are listed at the end, and a miss fails the program.
void require_at_most(const std::string& what, double value, double limit);

/// Returns whether all were met.
bool print_requirements();

}  // namespace tribodamage::benchmarks
