#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "postproc/hdf5/hdf5_group.h"
#include "postproc/hdf5/hdf5_pieces.h"
#include "postproc/hdf5/stored_run.h"
#include "solver/problem/frame.h"

namespace tribodamage::postproc {

/// results.h5, in the layout that docs/outputs.md describes. Grids and arrays must be valid.
/// Every call throws WriteFailure if it fails.
class Hdf5Results {
 public:
  /// Rises when a reader of the earlier layout would misread the new one.
  static constexpr int format = 1;

  /// Messages name the `published_path`.
  Hdf5Results(std::filesystem::path path, std::filesystem::path published_path,
              std::string_view resolved_case);

  [[nodiscard]] std::size_t frames() const { return frames_; }

  void add_frame(const solver::Frame& frame);
  /// Those from `first` on.
  void copy_frames(const Hdf5Results& from, std::size_t first);
  void add_instant(double cycle_time, const solver::Grid& volume);
  void add_drawing(const std::string& series, double time, const solver::Grid& grid);
  void add_table(const std::string& name, const std::vector<solver::Array>& columns);
  void add_state(const std::vector<solver::Array>& state);
  /// The members are those of StoredRun.
  void add_checkpoint(const std::vector<solver::Array>& checkpoint, const InputChecksums& inputs,
                      std::size_t frames, bool extends);
  /// A grid that is a piece gets only room for the whole. This closes the file while the ranks fill the
  /// latest.
  void lend(const std::function<void(const GridRoom&)>& fill);
  void add_summary(std::string_view summary);
  void close();

 private:
  struct StoredMesh {
    solver::Grid geometry;  ///< without arrays
    std::string path;
  };

  template <typename Action>
  void writing(const Action& action);
  void write_grid(const Hdf5Group& parent, const std::string& name, const solver::Grid& grid);

  std::filesystem::path path_;
  std::filesystem::path published_path_;
  std::optional<Hdf5Group> root_;
  std::map<std::string, StoredMesh> latest_meshes_;  ///< by the grid's name
  GridRoom room_;
  std::size_t frames_ = 0;
  std::size_t instants_ = 0;
  std::map<std::string, std::size_t> drawings_;
};

/// From the root of such a file. Throws std::system_error or std::logic_error if it is not whole.
solver::Frame read_frame(const Hdf5Group& root, std::size_t index);
std::string checksum_of(const std::vector<solver::Array>& checkpoint);

}  // namespace tribodamage::postproc
