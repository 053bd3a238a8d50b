#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "postproc/hdf5_group.h"
#include "postproc/output_folder.h"
#include "solver/frame.h"

namespace tribodamage::postproc {

/// results.h5, in the layout that docs/outputs.md describes. Grids and arrays must be valid.
/// Every call throws WriteFailure if it fails.
class Hdf5Results {
 public:
  Hdf5Results(OutputFolder& folder, std::string_view resolved_case);

  void add_frame(const solver::Frame& frame);
  void add_instant(double cycle_time, const solver::Grid& volume);
  void add_drawing(const std::string& series, double time, const solver::Grid& grid);
  void add_table(const std::string& name, const std::vector<solver::Array>& columns);
  void add_state(const std::vector<solver::Array>& state);
  void finish(const std::vector<solver::Array>& history, std::string_view summary);

 private:
  struct StoredMesh {
    solver::Grid geometry;  ///< without arrays
    Hdf5Group group;
  };

  template <typename Action>
  void writing(const Action& action);
  void write_grid(const Hdf5Group& parent, const std::string& name, const solver::Grid& grid);

  std::filesystem::path published_path_;
  std::optional<Hdf5Group> root_;
  std::map<std::string, StoredMesh> latest_meshes_;  ///< by the grid's name; they close before the root
  std::size_t frames_ = 0;
  std::size_t instants_ = 0;
  std::map<std::string, std::size_t> drawings_;
};

}  // namespace tribodamage::postproc
