#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "postproc/folder/output_folder.h"
#include "solver/problem/frame.h"

namespace tribodamage::postproc {

/// A ParaView collection: a .vtu file for each time, and the .pvd file that lists them.
class VtkSeries {
 public:
  /// `name` is one of `series_names`. With several ranks each time has a .pvtu file.
  VtkSeries(OutputFolder& folder, std::string_view name, int ranks = 1);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t size() const { return times_.size(); }

  /// `grid` must be valid, and the times must rise. If it is a piece, the ranks have still to write theirs.
  void add(double time, const solver::Grid& grid);
  void write_collection() const;

 private:
  OutputFolder* folder_;
  std::string name_;
  int ranks_;
  std::vector<double> times_;
  std::string entries_;  ///< of the collection
};

}  // namespace tribodamage::postproc
