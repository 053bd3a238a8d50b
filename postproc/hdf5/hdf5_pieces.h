#pragma once

#include <string>

#include "solver/parallel/ranks.h"
#include "solver/problem/frame.h"

namespace tribodamage::postproc {

/// The unwritten arrays of a grid, in a closed HDF5 file.
struct GridRoom {
  std::string file;
  std::string published_file;  ///< for messages
  std::string group;
  bool has_mesh = false;  ///< otherwise it shares an earlier one
};

/// Every rank calls it with its piece. The file gets the grid just as one process would write it.
/// Throws WriteFailure.
void write_hdf5_pieces(const solver::Ranks& ranks, const solver::Grid& piece, const GridRoom& room);

}  // namespace tribodamage::postproc
