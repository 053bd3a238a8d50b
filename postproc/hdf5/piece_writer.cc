#include "postproc/hdf5/piece_writer.h"

#include <filesystem>
#include <system_error>

#include "postproc/folder/durable_file.h"
#include "postproc/folder/output_folder.h"
#include "postproc/folder/result_files.h"
#include "postproc/vtk/grid_validation.h"
#include "postproc/vtk/vtk_file.h"

namespace tribodamage::postproc {

void write_pieces(const solver::Ranks& ranks, const solver::Grid& piece, PiecePlaces places) {
  GridRoom& room = places.room;
  for (std::string* text :
       {&places.staging, &places.folder, &places.series, &room.file, &room.published_file, &room.group}) {
    ranks.from_first(*text);
  }
  room.has_mesh = ranks.any(room.has_mesh);
  const auto index = static_cast<std::size_t>(ranks.greatest(static_cast<double>(places.index)));
  const std::filesystem::path name = piece_file(places.series, index, ranks.index());
  try {
    write_file(places.staging / name, vtu_file(piece));
    sync_to_disk(places.staging / name);  // the first rank cannot do so for another machine
  } catch (const std::system_error& error) {
    throw cannot_write(places.folder / name, error.code());
  }
  write_hdf5_pieces(ranks, piece, room);
}

void PieceWriter::on_instant(double /*cycle_time*/, const solver::Grid& volume) {
  validate(volume);
  write_pieces(ranks_, volume, {});
}

}  // namespace tribodamage::postproc
