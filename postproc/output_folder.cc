#include "postproc/output_folder.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <stdexcept>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <unistd.h>

#include "materials/failure.h"
#include "postproc/result_files.h"

namespace tribodamage::postproc {
namespace {

namespace fs = std::filesystem;

WriteFailure cannot_write(const fs::path& path, const std::error_code& error) {
  return WriteFailure(fmt::format("cannot write '{}': {}", path.string(), error.message()));
}

/// Renames that can be taken back.
class Moves {
 public:
  void move(const fs::path& from, const fs::path& to) {
    fs::create_directories(to.parent_path());
    fs::rename(from, to);
    done_.emplace_back(from, to);
  }

  /// Stops at the first file that will not go back, so that none is overwritten.
  bool undo() {
    std::error_code error;
    for (; !done_.empty() && !error; done_.pop_back()) {
      fs::rename(done_.back().second, done_.back().first, error);
    }
    return !error;
  }

 private:
  std::vector<std::pair<fs::path, fs::path>> done_;
};

void remove_empty_series_folders(const fs::path& folder) {
  for (const std::string_view series : series_names) {
    rmdir((folder / series).c_str());
  }
}

}  // namespace

OutputFolder::OutputFolder(fs::path path, bool force, std::vector<fs::path> own_files)
    : path_(std::move(path)),
      staging_(path_ / ".tribodamage-unfinished"),
      own_files_(std::move(own_files)),
      lock_(path_) {
  try {
    refuse_obstacles(force);
    fs::remove_all(staging_);  // left by a run that was killed
    fs::create_directory(staging_);
  } catch (const fs::filesystem_error& error) {
    throw cannot_write(path_, error.code());
  }
}

OutputFolder::~OutputFolder() {
  if (!keep_staging_) {
    std::error_code ignored;
    fs::remove_all(staging_, ignored);
  }
}

void OutputFolder::verify(const fs::path& path, bool force) {
  const OutputFolder trial(path, force);
}

std::vector<fs::path> OutputFolder::results_in(const fs::path& folder) const {
  std::vector<fs::path> found = list_result_files(folder);
  for (const fs::path& name : own_files_) {
    if (fs::exists(fs::symlink_status(folder / name))) {
      found.insert(found.begin(), name);
    }
  }
  return found;
}

void OutputFolder::refuse_obstacles(bool force) const {
  const auto in_the_way = [](const fs::path& path, std::string_view needed) {
    return WriteFailure(
        fmt::format("cannot write '{}': the results need {} of that name. Move what is there, "
                    "or choose another folder with --out.",
                    path.string(), needed));
  };
  for (const std::string_view series : series_names) {
    const fs::path frames = path_ / series;
    const fs::file_status status = fs::symlink_status(frames);
    if (fs::exists(status) && (!fs::is_directory(status) || access(frames.c_str(), W_OK | X_OK) != 0)) {
      throw in_the_way(frames, "a writable folder");
    }
  }
  const std::vector<fs::path> earlier = results_in(path_);
  for (const fs::path& name : earlier) {
    if (fs::is_directory(fs::symlink_status(path_ / name))) {
      throw in_the_way(path_ / name, "a file");
    }
  }
  if (!earlier.empty() && !force) {
    throw BadInput("", fmt::format("'{}' holds earlier results ({}). Replace them with --force, or choose "
                                   "another folder with --out.",
                                   path_.string(), earlier.back().string()));
  }
}

fs::path OutputFolder::stage(const fs::path& name) {
  if (!is_result_file(name) && std::ranges::count(own_files_, name) == 0) {
    throw std::logic_error(fmt::format("'{}' is not among the names of result files", name.string()));
  }
  fs::path staged = staging_ / name;
  std::error_code error;
  fs::create_directory(staged.parent_path(), error);
  if (error) {
    throw cannot_write(path_ / name, error);
  }
  return staged;
}

void OutputFolder::write_text(const fs::path& name, std::string_view text) {
  std::FILE* file = std::fopen(stage(name).c_str(), "wbe");
  const bool written =
      file != nullptr && (text.empty() || std::fwrite(text.data(), text.size(), 1, file) == 1);
  const int write_error = errno;
  const bool closed = file != nullptr && std::fclose(file) == 0;
  if (!written || !closed) {
    throw cannot_write(path_ / name, {written ? errno : write_error, std::generic_category()});
  }
}

void OutputFolder::publish() {
  const fs::path replaced = staging_ / "replaced";
  Moves moves;
  try {
    refuse_obstacles(true);
    const std::vector<fs::path> staged = results_in(staging_);
    // The summary goes first and comes last, so it never stands beside another run's files.
    for (std::vector<fs::path> earlier = results_in(path_); !earlier.empty(); earlier.pop_back()) {
      moves.move(path_ / earlier.back(), replaced / earlier.back());
    }
    for (const fs::path& name : staged) {
      moves.move(staging_ / name, path_ / name);
    }
  } catch (const fs::filesystem_error& error) {
    keep_staging_ = !moves.undo();
    remove_empty_series_folders(path_);
    if (keep_staging_) {
      throw WriteFailure(
          fmt::format("cannot write '{}': {}. Earlier results are in '{}'; save them before the next run.",
                      path_.string(), error.code().message(), replaced.string()));
    }
    throw cannot_write(path_, error.code());
  }
  remove_empty_series_folders(path_);
}

}  // namespace tribodamage::postproc
