#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "postproc/folder/output_folder.h"
#include "postproc/hdf5/checkpoint_writer.h"
#include "postproc/vtk/vtk_series.h"
#include "solver/simulation.h"

namespace tribodamage::postproc {

/// Writes every result file of a run; docs/outputs.md describes them.
/// Throws WriteFailure if a write fails, and std::logic_error for a malformed or non-finite array.
class ResultWriter : public solver::Observer {
 public:
  /// Receives `on_progress`. It may stop the run by throwing.
  using ProgressListener = std::function<void(std::string_view activity, double fraction)>;

  /// `folder` and `problem` must outlive the writer. `resolved_case` is the text of case.resolved.toml.
  /// It is on the first of the `ranks`. For a volume that comes in pieces, the others have a PieceWriter.
  ResultWriter(OutputFolder& folder, const solver::Problem& problem, std::string_view resolved_case,
               ProgressListener listener = {}, const solver::Ranks& ranks = {});
  ~ResultWriter() override;
  ResultWriter(const ResultWriter&) = delete;
  ResultWriter& operator=(const ResultWriter&) = delete;

  /// Makes the run one that can be resumed. Call it before the run. The frames and the rows of an `earlier`
  /// run become the first of this one. Throws BadInput if they cannot be read.
  void keep_checkpoints(CheckpointSettings settings, const StoredRun* earlier = nullptr);

  void on_progress(std::string_view activity, double fraction) override;
  void on_step(const std::vector<solver::HistoryValue>& row) override;
  void on_row(std::string_view table, const std::vector<solver::HistoryValue>& row) override;
  void on_frame(const solver::Frame& frame) override;
  void on_instant(double cycle_time, const solver::Grid& volume) override;
  void on_drawing(std::string_view series, double time, const solver::Grid& grid) override;
  void on_state(const std::vector<solver::Array>& state) override;
  [[nodiscard]] bool wants_checkpoint(solver::Occasion occasion) override;
  void on_checkpoint(solver::Occasion occasion, const std::vector<solver::Array>& checkpoint) override;
  void on_restart(std::string_view reason) override;

  /// Completes the files and publishes the folder. Until then it shows only the case and the frames.
  void finish(const solver::Summary& summary);

 private:
  struct Files;

  void begin_files();
  void add_frame(const solver::Frame& frame);
  /// Of the series' latest volume, if that is a piece.
  void gather_pieces(const VtkSeries& series, const solver::Grid& volume);
  void show_frames();

  OutputFolder* folder_;
  const solver::Problem* problem_;
  std::string resolved_case_;
  ProgressListener listener_;
  solver::Ranks ranks_;
  std::optional<CheckpointWriter> checkpoints_;
  std::unique_ptr<Files> files_;
};

}  // namespace tribodamage::postproc
