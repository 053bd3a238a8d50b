#include "postproc/hdf5/hdf5_pieces.h"

#include <array>
#include <vector>

#include <hdf5.h>

#include "postproc/folder/output_folder.h"
#include "postproc/hdf5/hdf5_calls.h"

namespace tribodamage::postproc {
namespace {

/// Values that follow one another in a dataset, in whole rows.
struct Block {
  std::string path;
  std::int64_t first_value = 0;
  std::vector<double> values;
};

/// The pieces are scattered through the grid, and each rank is to write one stretch of every array.
std::vector<Block> blocks_of(const solver::Ranks& ranks, const solver::Grid& grid, const GridRoom& room) {
  const auto& [points, cells, point_numbers, cell_numbers] = grid.piece.value();
  std::vector<Block> blocks;
  const auto add = [&](const std::string& path, const std::vector<double>& values,
                       const std::vector<std::int64_t>& numbers, std::int64_t rows) {
    const auto columns = static_cast<int>(values.size() / numbers.size());
    blocks.push_back({room.group + path, columns * ranks.block_start(rows, ranks.index()),
                      ranks.block_of(values, numbers, rows, columns)});
  };
  for (const solver::Array& array : grid.point_data) {
    add("/point_data/" + link_name(array.name), array.values, point_numbers, points);
  }
  for (const solver::Array& array : grid.cell_data) {
    add("/cell_data/" + link_name(array.name), array.values, cell_numbers, cells);
  }
  if (room.has_mesh) {
    add("/mesh/points", grid.points, point_numbers, points);
    std::vector<double> corners;
    corners.reserve(grid.connectivity.size());
    for (const std::int64_t point : grid.connectivity) {
      corners.push_back(static_cast<double>(point_numbers[point]));
    }
    add("/mesh/connectivity", corners, cell_numbers, cells);
    Block offsets{room.group + "/mesh/offsets", ranks.block_start(cells + 1, ranks.index())};
    for (auto cell = offsets.first_value; cell < ranks.block_start(cells + 1, ranks.index() + 1); ++cell) {
      offsets.values.push_back(static_cast<double>(cell * grid.offsets[1]));
    }
    blocks.push_back(std::move(offsets));
  }
  return blocks;
}

void write_block(const Hdf5Handle& file, const Block& block) {
  Hdf5Handle dataset(H5Dopen2(file.id(), block.path.c_str(), H5P_DEFAULT));
  const Hdf5Handle in_file(H5Dget_space(dataset.id()));
  std::array<hsize_t, 2> extents{0, 1};
  const int dimensions = checked(H5Sget_simple_extent_dims(in_file.id(), extents.data(), nullptr));
  const std::array<hsize_t, 2> start{block.first_value / extents[1], 0};
  extents[0] = block.values.size() / extents[1];
  if (extents[0] > 0) {
    checked(
        H5Sselect_hyperslab(in_file.id(), H5S_SELECT_SET, start.data(), nullptr, extents.data(), nullptr));
    const Hdf5Handle in_memory(H5Screate_simple(dimensions, extents.data(), nullptr));
    checked(H5Dwrite(dataset.id(), H5T_NATIVE_DOUBLE, in_memory.id(), in_file.id(), H5P_DEFAULT,
                     block.values.data()));
  }
  dataset.close();
}

}  // namespace

void write_hdf5_pieces(const solver::Ranks& ranks, const solver::Grid& piece, const GridRoom& room) {
  const std::vector<Block> blocks = blocks_of(ranks, piece, room);
  ranks.agree();
  try {
    const Hdf5Handle access = file_access();
    checked(H5Pset_fapl_mpio(access.id(), MPI_Comm_f2c(ranks.communicator()), MPI_INFO_NULL));
    // The ranks close it together, also when one of them has failed to write.
    Hdf5Handle file(H5Fopen(room.file.c_str(), H5F_ACC_RDWR, access.id()));
    for (const Block& block : blocks) {
      write_block(file, block);
    }
    file.close();
  } catch (const std::system_error& error) {
    throw cannot_write(room.published_file, error.code());
  }
  ranks.agree();
}

}  // namespace tribodamage::postproc
