#include "postproc/result_writer.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include "postproc/folder/result_files.h"
#include "postproc/hdf5/hdf5_results.h"
#include "postproc/hdf5/piece_writer.h"
#include "postproc/report/run_report.h"
#include "postproc/summary/history.h"
#include "postproc/summary/summary_json.h"
#include "postproc/vtk/grid_validation.h"

namespace tribodamage::postproc {

struct ResultWriter::Files {
  Files(OutputFolder& folder, std::string_view resolved_case, int ranks)
      : volume(folder, "volume", ranks),
        surface(folder, "surface"),
        cracks(folder, "cracks"),
        cycle(folder, "cycle", ranks),
        hdf5(folder.stage(hdf5_file), folder.path() / hdf5_file, resolved_case) {}

  VtkSeries volume;
  VtkSeries surface;
  VtkSeries cracks;
  VtkSeries cycle;
  std::map<std::string, VtkSeries> drawings;
  Hdf5Results hdf5;
  History history;
  std::map<std::string, History> tables;
  bool has_shown = false;
};

ResultWriter::ResultWriter(OutputFolder& folder, const solver::Problem& problem,
                           std::string_view resolved_case, ProgressListener listener,
                           const solver::Ranks& ranks)
    : folder_(&folder),
      problem_(&problem),
      resolved_case_(resolved_case),
      listener_(std::move(listener)),
      ranks_(ranks) {
  begin_files();
}

ResultWriter::~ResultWriter() = default;

void ResultWriter::begin_files() {
  files_.reset();
  folder_->unstage();
  folder_->write_text(resolved_case_file, resolved_case_);
  files_ = std::make_unique<Files>(*folder_, resolved_case_, ranks_.count());
}

void ResultWriter::keep_checkpoints(CheckpointSettings settings, const StoredRun* earlier) {
  if (earlier != nullptr) {
    read_frames(*earlier, [&](const solver::Frame& frame) { add_frame(frame); });
    files_->history = History(earlier->history);
    for (const auto& [name, columns] : earlier->tables) {
      files_->tables.emplace(name, columns);
    }
  }
  checkpoints_.emplace(*folder_, resolved_case_, std::move(settings), earlier);
}

bool ResultWriter::wants_checkpoint(solver::Occasion occasion) {
  return checkpoints_ && (occasion != solver::Occasion::step || checkpoints_->is_due());
}

void ResultWriter::on_checkpoint(solver::Occasion occasion, const std::vector<solver::Array>& checkpoint) {
  if (occasion == solver::Occasion::end) {
    checkpoints_->write_into(files_->hdf5, checkpoint);
    return;
  }
  checkpoints_->write(checkpoint, files_->hdf5, [&](Hdf5Results& file) {
    file.add_table("history", files_->history.columns());
    for (const auto& [name, table] : files_->tables) {
      if (std::ranges::count(solver::running_tables, name) > 0) {
        file.add_table(name, table.columns());
      }
    }
  });
}

void ResultWriter::on_restart(std::string_view reason) {
  begin_files();
  if (checkpoints_) {
    checkpoints_->restart(reason);
  }
}

void ResultWriter::on_progress(std::string_view activity, double fraction) {
  if (listener_) {
    listener_(activity, fraction);
  }
}

void ResultWriter::on_step(const std::vector<solver::HistoryValue>& row) {
  files_->history.add(row);
}

void ResultWriter::on_row(std::string_view table, const std::vector<solver::HistoryValue>& row) {
  files_->tables[std::string(table)].add(row);
}

void ResultWriter::on_frame(const solver::Frame& frame) {
  add_frame(frame);
  show_frames();
}

void ResultWriter::show_frames() {
  for (const VtkSeries* series : {&files_->volume, &files_->surface, &files_->cracks}) {
    series->write_collection();
  }
  if (!checkpoints_ || !checkpoints_->is_replacement()) {
    folder_->show();
  }
  files_->has_shown = true;
}

void ResultWriter::add_frame(const solver::Frame& frame) {
  if (!std::isfinite(frame.time)) {
    throw std::logic_error("the time of a frame is not finite");
  }
  for (const solver::Grid* grid : {&frame.volume, &frame.surface, &frame.cracks}) {
    validate(*grid);
  }
  files_->volume.add(frame.cycle, frame.volume);
  files_->surface.add(frame.cycle, frame.surface);
  files_->cracks.add(frame.cycle, frame.cracks);
  files_->hdf5.add_frame(frame);
  gather_pieces(files_->volume, frame.volume);
}

void ResultWriter::gather_pieces(const VtkSeries& series, const solver::Grid& volume) {
  if (volume.piece) {
    const std::string staging = folder_->stage(hdf5_file).parent_path();
    files_->hdf5.lend([&](const GridRoom& room) {
      write_pieces(ranks_, volume, {staging, folder_->path(), series.name(), series.size() - 1, room});
    });
  }
}

void ResultWriter::on_instant(double cycle_time, const solver::Grid& volume) {
  validate(volume);
  files_->cycle.add(cycle_time, volume);
  files_->hdf5.add_instant(cycle_time, volume);
  gather_pieces(files_->cycle, volume);
}

void ResultWriter::on_drawing(std::string_view series, double time, const solver::Grid& grid) {
  validate(grid);
  const std::string name(series);
  files_->drawings.try_emplace(name, *folder_, series).first->second.add(time, grid);
  files_->hdf5.add_drawing(name, time, grid);
}

void ResultWriter::on_state(const std::vector<solver::Array>& state) {
  for (const solver::Array& array : state) {
    validate(array);
  }
  files_->hdf5.add_state(state);
}

void ResultWriter::finish(const solver::Summary& summary) {
  const std::string json = summary_json(*problem_, summary);
  files_->cycle.write_collection();
  for (const auto& [name, series] : files_->drawings) {
    series.write_collection();
  }
  for (const auto& [name, table] : files_->tables) {
    files_->hdf5.add_table(name, table.columns());
    folder_->write_text(table_file(name).string(), table.csv());
  }
  files_->hdf5.add_table("history", files_->history.columns());
  files_->hdf5.add_summary(json);
  files_->hdf5.close();
  folder_->write_text(history_file, files_->history.csv());
  if (!files_->has_shown) {
    show_frames();  // a resumed run may have had them all
  }
  write_run_report(*folder_, folder_->stage(hdf5_file), *problem_, summary);
  folder_->write_text(summary_file, json);
  folder_->publish();
}

}  // namespace tribodamage::postproc
