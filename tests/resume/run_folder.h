#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <sys/types.h>

#include "tests/postproc/scratch_folder.h"

namespace tribodamage::cases {

using Arguments = std::vector<std::string>;

std::string text_of(const std::filesystem::path& file);

/// A folder in which the real program runs a case, as a user would.
class RunFolder : public postproc::ScratchFolder {
 public:
  /// The path is taken from tests/resume.
  explicit RunFolder(const std::filesystem::path& case_file, int ranks = 1);
  ~RunFolder();
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;

  [[nodiscard]] std::filesystem::path out() const { return path() / "out"; }
  [[nodiscard]] bool has(const std::filesystem::path& name) const { return exists(out() / name); }
  /// What the last run printed.
  [[nodiscard]] std::string log() const { return text_of(path() / "log"); }

  /// For the runs to come. Several go under mpirun.
  void set_ranks(int ranks) { ranks_ = ranks; }
  void start(const Arguments& arguments);
  /// Returns early if the run ends.
  void wait_for_file(const std::filesystem::path& name) const;
  /// Of several ranks, to the last alone.
  void send(int signal) const;
  /// The exit status, or minus the signal that killed it.
  int wait();
  int run(const Arguments& arguments = {});

 private:
  std::filesystem::path case_file_;
  int ranks_;
  pid_t child_ = 0;
};

/// At a JSON pointer.
double in_summary(const RunFolder& folder, const std::string& pointer);

/// Every collection lists whole files, and results.h5 reads to its last number, if they are there.
void expect_whole_files(const std::filesystem::path& out);

/// Every file, and every number of results.h5, but for the summary's `cost`. With a tolerance, which is
/// relative to an array's greatest value, only results.h5 and the summary are compared.
void expect_same_results(const std::filesystem::path& out, const std::filesystem::path& reference,
                         double tolerance = 0);

/// Those numbers of results.h5 and the summary whose path matches the pattern. The summary's begin with
/// "summary/".
void expect_same_numbers(const std::filesystem::path& out, const std::filesystem::path& reference,
                         const std::string& pattern, double tolerance);

}  // namespace tribodamage::cases
