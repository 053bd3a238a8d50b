#include "postproc/folder/output_folder.h"

#include <algorithm>
#include <stdexcept>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <unistd.h>

#include "postproc/folder/durable_file.h"
#include "postproc/folder/result_files.h"

namespace tribodamage::postproc {
namespace {

namespace fs = std::filesystem;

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

template <typename Action>
auto writing(const fs::path& path, const Action& action) {
  try {
    return action();
  } catch (const std::system_error& error) {
    throw cannot_write(path, error.code());
  }
}

void remove_empty_series_folders(const fs::path& folder) {
  for (const std::string_view series : series_names) {
    rmdir((folder / series).c_str());
  }
}

}  // namespace

WriteFailure cannot_write(const fs::path& path, const std::error_code& error) {
  return WriteFailure(fmt::format("cannot write '{}': {}", path.string(), error.message()));
}

OutputFolder::OutputFolder(fs::path path, std::vector<fs::path> own_files, Locked /*tag*/)
    : path_(std::move(path)),
      staging_(path_ / ".tribodamage-unfinished"),
      own_files_(std::move(own_files)),
      lock_(path_) {
  writing(path_, [&] { refuse_obstacles(); });
}

OutputFolder::OutputFolder(fs::path path, bool force, std::vector<fs::path> own_files)
    : OutputFolder(std::move(path), std::move(own_files), Locked()) {
  if (!force) {
    refuse_earlier_results();
  }
  discard_checkpoint();
  begin_staging();
}

OutputFolder::OutputFolder(fs::path path, ToResume /*tag*/) : OutputFolder(std::move(path), {}, Locked()) {
  begin_staging();
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  if (owns_staging_) {
    fs::remove_all(staging_, ignored);
  }
  if (owns_checkpoint_ && !is_showing_ && !has_checkpoint()) {
    fs::remove_all(path_ / checkpoint_folder, ignored);  // a start that has come to nothing
  }
}

void OutputFolder::verify(const fs::path& path, bool force) {
  if (const OutputFolder trial(path, {}, Locked()); !force) {
    trial.refuse_earlier_results();
  }
}

void OutputFolder::begin_staging() {
  writing(path_, [&] {
    fs::remove_all(staging_);  // left by a run that was killed
    fs::create_directory(staging_);
  });
  owns_staging_ = true;
}

bool OutputFolder::has_checkpoint() const {
  std::error_code ignored;
  return fs::exists(path_ / checkpoint_folder / checkpoint_file, ignored) ||
         fs::exists(path_ / checkpoint_folder / replacement_folder / checkpoint_file, ignored);
}

/// In this order, a kill at any moment leaves a whole checkpoint or none.
void OutputFolder::discard_checkpoint() {
  writing(path_, [&] {
    const fs::path checkpoints = path_ / checkpoint_folder;
    for (const fs::path& folder : {checkpoints, checkpoints / replacement_folder}) {
      fs::remove(folder / start_file);
      fs::remove(folder / checkpoint_file);
    }
    fs::remove_all(checkpoints);
  });
  owns_checkpoint_ = true;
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

void OutputFolder::refuse_obstacles() const {
  const auto in_the_way = [](const fs::path& path, std::string_view needed) {
    return WriteFailure(
        fmt::format("cannot write '{}': the results need {} of that name. Move what is there, "
                    "or choose another folder with --out.",
                    path.string(), needed));
  };
  std::vector<std::string_view> subfolders(series_names.begin(), series_names.end());
  subfolders.push_back(checkpoint_folder);
  for (const std::string_view name : subfolders) {
    const fs::path frames = path_ / name;
    const fs::file_status status = fs::symlink_status(frames);
    if (fs::exists(status) && (!fs::is_directory(status) || access(frames.c_str(), W_OK | X_OK) != 0)) {
      throw in_the_way(frames, "a writable folder");
    }
  }
  for (const fs::path& name : results_in(path_)) {
    if (fs::is_directory(fs::symlink_status(path_ / name))) {
      throw in_the_way(path_ / name, "a file");
    }
  }
}

void OutputFolder::refuse_earlier_results() const {
  const std::vector<fs::path> earlier = writing(path_, [&] { return results_in(path_); });
  std::error_code ignored;
  if (has_checkpoint() || (!earlier.empty() && earlier.back() != summary_file &&
                           fs::exists(path_ / checkpoint_folder / start_file, ignored))) {
    throw BadInput("", fmt::format("'{}' holds an unfinished run. Continue it with run --resume, replace it "
                                   "with --force, or choose another folder with --out.",
                                   path_.string()));
  }
  if (!earlier.empty()) {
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
  writing(path_ / name, [&] { write_file(stage(name), text); });
  written_.push_back(name);
}

void OutputFolder::unstage() {
  for (const fs::path& name : std::exchange(written_, {})) {
    writing(path_ / name, [&] { fs::remove(staging_ / name); });
  }
}

/// A file goes before those that it refers to.
void OutputFolder::remove_earlier_results() {
  refuse_obstacles();
  is_showing_ = true;
  for (std::vector<fs::path> earlier = results_in(path_); !earlier.empty(); earlier.pop_back()) {
    if (!kept_.contains(earlier.back())) {
      fs::remove(path_ / earlier.back());
    }
    if (earlier.back() == summary_file) {
      sync_to_disk(path_);
    }
  }
  remove_empty_series_folders(path_);
}

void OutputFolder::show() {
  if (!is_showing_) {
    writing(path_, [&] { remove_earlier_results(); });
  }
  for (const fs::path& name : std::exchange(written_, {})) {
    writing(path_ / name, [&] {
      if (fs::exists(staging_ / name)) {
        fs::create_directory((path_ / name).parent_path());
        fs::rename(staging_ / name, path_ / name);
      }
    });
  }
}

void OutputFolder::sync_results(const fs::path& folder) const {
  std::set<fs::path> folders{folder};
  for (const fs::path& name : results_in(folder)) {
    sync_to_disk(folder / name);
    folders.insert((folder / name).parent_path());
  }
  std::ranges::for_each(folders, sync_to_disk);
}

void OutputFolder::publish() {
  writing(path_, [&] {
    sync_results(staging_);
    is_showing_ ? finish_showing() : swap_results();
    sync_to_disk(path_);
  });
  discard_checkpoint();
}

void OutputFolder::finish_showing() {
  for (const fs::path& name : results_in(staging_)) {
    if (name == summary_file) {
      sync_results(path_);
    }
    fs::create_directory((path_ / name).parent_path());
    fs::rename(staging_ / name, path_ / name);
  }
}

void OutputFolder::swap_results() {
  const fs::path replaced = staging_ / "replaced";
  Moves moves;
  try {
    refuse_obstacles();
    const std::vector<fs::path> staged = results_in(staging_);
    // The summary goes first and comes last, so it never stands beside another run's files.
    for (std::vector<fs::path> earlier = results_in(path_); !earlier.empty(); earlier.pop_back()) {
      moves.move(path_ / earlier.back(), replaced / earlier.back());
    }
    for (const fs::path& name : staged) {
      if (name == summary_file) {
        sync_results(path_);
      }
      moves.move(staging_ / name, path_ / name);
    }
  } catch (const std::system_error& error) {
    owns_staging_ = moves.undo();
    remove_empty_series_folders(path_);
    if (!owns_staging_) {
      throw WriteFailure(
          fmt::format("cannot write '{}': {}. Earlier results are in '{}'; save them before the next run.",
                      path_.string(), error.code().message(), replaced.string()));
    }
    throw;
  }
  remove_empty_series_folders(path_);
}

}  // namespace tribodamage::postproc
