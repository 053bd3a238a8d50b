#include "postproc/hdf5/checkpoint_writer.h"

#include <algorithm>
#include <system_error>
#include <utility>

#include "postproc/folder/durable_file.h"
#include "postproc/folder/result_files.h"

namespace tribodamage::postproc {
namespace {

namespace fs = std::filesystem;

constexpr double least_seconds = 10;
constexpr double work_per_checkpoint = 50;

}  // namespace

CheckpointWriter::CheckpointWriter(OutputFolder& folder, std::string resolved_case,
                                   CheckpointSettings settings, const StoredRun* earlier)
    : folder_(&folder),
      resolved_case_(std::move(resolved_case)),
      settings_(std::move(settings)),
      extends_(earlier != nullptr && (earlier->is_finished || earlier->extends)) {
  if (extends_) {
    folder.keep_until_published(hdf5_file);
  }
  if (earlier == nullptr) {
    record_start();
  } else if (earlier->is_finished) {
    folder.discard_checkpoint();
  } else {
    frames_ = earlier->frames;
  }
}

bool CheckpointWriter::is_due() const {
  const std::chrono::duration<double> since = Clock::now() - last_end_;
  return since.count() >=
         settings_.seconds.value_or(std::max(least_seconds, work_per_checkpoint * last_duration_.count()));
}

fs::path CheckpointWriter::place() const {
  const fs::path checkpoints = folder_->path() / checkpoint_folder;
  return settings_.is_replacement ? checkpoints / replacement_folder : checkpoints;
}

void CheckpointWriter::replace(const fs::path& name, const std::function<void(Hdf5Results&)>& fill) {
  const fs::path file = place() / name;
  try {
    Hdf5Results draft(folder_->scratch_file(), file, resolved_case_);
    fill(draft);
    draft.close();
    if (fs::create_directories(place())) {
      sync_to_disk(folder_->path() / checkpoint_folder);
      sync_to_disk(folder_->path());
    }
    replace_durably(folder_->scratch_file(), file);
  } catch (const std::system_error& error) {
    throw cannot_write(file, error.code());
  }
}

void CheckpointWriter::record_start() {
  replace(start_file, [&](Hdf5Results& file) { file.add_checkpoint({}, settings_.inputs, 0, extends_); });
}

void CheckpointWriter::write(const std::vector<solver::Array>& checkpoint, const Hdf5Results& results,
                             const std::function<void(Hdf5Results&)>& add_tables) {
  const Clock::time_point start = Clock::now();
  if (results.frames() > frames_) {
    replace(checkpoint_frames_file(frames_), [&](Hdf5Results& file) { file.copy_frames(results, frames_); });
  }
  replace(checkpoint_file, [&](Hdf5Results& file) {
    add_tables(file);
    file.add_checkpoint(checkpoint, settings_.inputs, results.frames(), extends_);
  });
  frames_ = results.frames();
  last_end_ = Clock::now();
  last_duration_ = last_end_ - start;
}

void CheckpointWriter::write_into(Hdf5Results& results, const std::vector<solver::Array>& checkpoint) const {
  results.add_checkpoint(checkpoint, settings_.inputs, results.frames(), false);
}

void CheckpointWriter::restart(std::string_view reason) {
  if (settings_.on_restart) {
    settings_.on_restart(reason);
  }
  record_start();
  const fs::path file = place() / checkpoint_file;
  if (std::error_code error; !fs::remove(file, error) && error) {
    throw cannot_write(file, error);
  }
  frames_ = 0;
}

}  // namespace tribodamage::postproc
