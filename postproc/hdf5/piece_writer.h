#pragma once

#include <functional>
#include <string>

#include "postproc/hdf5/hdf5_pieces.h"
#include "solver/simulation.h"

namespace tribodamage::postproc {

/// Where the pieces of one volume go.
struct PiecePlaces {
  std::string staging;
  std::string folder;  ///< for messages
  std::string series;
  std::size_t index = 0;
  GridRoom room;
};

/// Every rank writes its piece, as a .vtu file and into results.h5. Only the first need know the `places`.
/// Throws WriteFailure.
void write_pieces(const solver::Ranks& ranks, const solver::Grid& piece, PiecePlaces places);

/// Stands for the ResultWriter on the ranks after the first.
class PieceWriter : public solver::Observer {
 public:
  /// `check_stop` may stop the run by throwing.
  PieceWriter(const solver::Ranks& ranks, std::function<void()> check_stop)
      : ranks_(ranks), check_stop_(std::move(check_stop)) {}

  void on_progress(std::string_view /*activity*/, double /*fraction*/) override { check_stop_(); }
  void on_frame(const solver::Frame& frame) override { on_instant(0, frame.volume); }
  void on_instant(double cycle_time, const solver::Grid& volume) override;

 private:
  solver::Ranks ranks_;
  std::function<void()> check_stop_;
};

}  // namespace tribodamage::postproc
