#include "postproc/vtk/vtk_series.h"

#include <cmath>
#include <stdexcept>

#include <fmt/core.h>

#include "postproc/folder/result_files.h"
#include "postproc/vtk/vtk_file.h"

namespace tribodamage::postproc {

VtkSeries::VtkSeries(OutputFolder& folder, std::string_view name, int ranks)
    : folder_(&folder), name_(name), ranks_(ranks) {}

void VtkSeries::add(double time, const solver::Grid& grid) {
  if (!std::isfinite(time) || (!times_.empty() && time <= times_.back())) {
    throw std::logic_error(fmt::format("the time {} is out of order in the {} series", time, name_));
  }
  const std::size_t index = times_.size();
  const std::filesystem::path file = ranks_ > 1 ? pieces_file(name_, index) : frame_file(name_, index);
  std::vector<std::string> sources;
  for (int rank = 0; ranks_ > 1 && rank < (grid.piece ? ranks_ : 1); ++rank) {
    const std::filesystem::path piece = piece_file(name_, index, rank);
    sources.push_back(piece.filename());
    if (grid.piece) {
      folder_->expect(piece);
    } else {
      folder_->write_text(piece, vtu_file(grid));
    }
  }
  folder_->write_text(file, ranks_ > 1 ? pvtu_file(grid, sources) : vtu_file(grid));
  entries_ += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", time, file.string());
  times_.push_back(time);
}

// The writer of collections belongs to ParaView, and is not in VTK.
void VtkSeries::write_collection() const {
  folder_->write_text(
      collection_file(name_),
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n" + entries_ +
          "  </Collection>\n</VTKFile>\n");
}

}  // namespace tribodamage::postproc
