#include "postproc/hdf5/hdf5_results.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include "postproc/folder/durable_file.h"
#include "postproc/folder/output_folder.h"
#include "postproc/hdf5/checksum.h"
#include "postproc/text/version.h"
#include "solver/simulation.h"

namespace tribodamage::postproc {
namespace {

/// In the order of solver::CellShape.
constexpr std::array<std::string_view, 5> shape_names{
    "polyline", "quadratic_line", "biquadratic_quadrilateral", "triangle", "triquadratic_hexahedron"};

/// Padded, so that the names sort as the numbers do.
std::string index_name(std::size_t index) {
  return fmt::format("{:06}", index);
}

bool same_geometry(const solver::Grid& a, const solver::Grid& b) {
  return a.shape == b.shape && a.points == b.points && a.offsets == b.offsets &&
         a.connectivity == b.connectivity;
}

solver::Grid read_grid(const Hdf5Group& group) {
  const Hdf5Group mesh = group.group("mesh");
  const auto* const shape = std::ranges::find(shape_names, mesh.text_attribute("shape"));
  if (shape == shape_names.end()) {
    throw std::logic_error("a mesh has an unknown shape");
  }
  const auto indices = [&](const char* name) {
    const std::vector<double> values = mesh.read_array(name).values;
    if (!std::ranges::all_of(values, [](double value) { return value >= 0 && value < 0x1p53; })) {
      throw std::logic_error("a mesh has an index out of range");
    }
    return std::vector<std::int64_t>(values.begin(), values.end());
  };
  return {static_cast<solver::CellShape>(shape - shape_names.begin()),
          mesh.read_array("points").values,
          indices("offsets"),
          indices("connectivity"),
          group.group("point_data").read_arrays(),
          group.group("cell_data").read_arrays()};
}

void write_at_path(const Hdf5Group& group, std::string_view path, const solver::Array& array) {
  if (const std::size_t slash = path.find('/'); slash != std::string_view::npos) {
    write_at_path(group.group(path.substr(0, slash)), path.substr(slash + 1), array);
  } else {
    group.write(path, array);
  }
}

}  // namespace

template <typename Action>
void Hdf5Results::writing(const Action& action) {
  try {
    action();
  } catch (const std::system_error& error) {
    throw cannot_write(published_path_, error.code());
  }
  start_syncing(path_);
}

Hdf5Results::Hdf5Results(std::filesystem::path path, std::filesystem::path published_path,
                         std::string_view resolved_case)
    : path_(std::move(path)), published_path_(std::move(published_path)) {
  writing([&] {
    root_ = Hdf5Group::create_file(path_);
    root_->set_attribute("format", format);
    root_->set_attribute("version", product_version());
    root_->write("case", resolved_case);
    for (const char* name : {"frames", "cycle", "history", "state"}) {
      root_->group(name).close();
    }
  });
}

void Hdf5Results::write_grid(const Hdf5Group& parent, const std::string& name, const solver::Grid& grid) {
  const Hdf5Group group = parent.group(name);
  const auto latest = latest_meshes_.find(name);
  const bool is_new = latest == latest_meshes_.end() || !same_geometry(latest->second.geometry, grid);
  Hdf5Group::Room points;
  Hdf5Group::Room cells;
  Hdf5Group::Room offsets;
  Hdf5Group::Room corners;
  if (grid.piece) {
    points = grid.piece->all_points;
    cells = grid.piece->all_cells;
    offsets = *cells + 1;
    corners = *cells * grid.offsets[1];
    room_ = {path_, published_path_, group.path(), is_new};
  }
  if (is_new) {
    const Hdf5Group mesh = group.group("mesh");
    mesh.set_attribute("shape", shape_names.at(static_cast<std::size_t>(grid.shape)));
    mesh.write("points", solver::Array{.unit = "m", .components = 3, .values = grid.points}, points);
    mesh.write("offsets", grid.offsets, offsets);
    mesh.write("connectivity", grid.connectivity, corners);
    latest_meshes_.insert_or_assign(
        name, StoredMesh{{grid.shape, grid.points, grid.offsets, grid.connectivity}, mesh.path()});
  } else {
    group.link("mesh", latest->second.path);
  }
  group.group("point_data").write(grid.point_data, points);
  group.group("cell_data").write(grid.cell_data, cells);
}

void Hdf5Results::lend(const std::function<void(const GridRoom&)>& fill) {
  writing([&] {
    root_->close();
    // MPI-IO may not notice a full disk, so the room is taken here.
    allocate_on_disk(path_);
  });
  fill(room_);
  writing([&] { root_ = Hdf5Group::reopen_file(path_); });
}

void Hdf5Results::add_frame(const solver::Frame& frame) {
  writing([&] {
    const Hdf5Group group = root_->group("frames").group(index_name(frames_++));
    group.write("cycle", frame.cycle, "1");
    group.write("time", frame.time, "s");
    write_grid(group, "volume", frame.volume);
    write_grid(group, "surface", frame.surface);
    write_grid(group, "cracks", frame.cracks);
  });
}

void Hdf5Results::copy_frames(const Hdf5Results& from, std::size_t first) {
  writing([&] {
    for (std::size_t index = first; index < from.frames_; ++index) {
      add_frame(read_frame(*from.root_, index));
    }
  });
}

void Hdf5Results::add_instant(double cycle_time, const solver::Grid& volume) {
  writing([&] {
    const Hdf5Group group = root_->group("cycle").group(index_name(instants_++));
    group.write("cycle_time", cycle_time, "s");
    write_grid(group, "volume", volume);
  });
}

void Hdf5Results::add_drawing(const std::string& series, double time, const solver::Grid& grid) {
  writing([&] {
    const bool is_pattern = series == solver::patterns_series;
    const Hdf5Group group = root_->group(series).group(index_name(drawings_[series]++));
    group.write(is_pattern ? "realisation" : "cycle", time, "1");
    write_grid(group, is_pattern ? "cracks" : "volume", grid);
  });
}

void Hdf5Results::add_table(const std::string& name, const std::vector<solver::Array>& columns) {
  writing([&] { root_->group(name).write(columns); });
}

void Hdf5Results::add_state(const std::vector<solver::Array>& state) {
  writing([&] {
    const Hdf5Group group = root_->group("state");
    for (const solver::Array& array : state) {
      write_at_path(group, array.name, array);
    }
  });
}

void Hdf5Results::add_checkpoint(const std::vector<solver::Array>& checkpoint, const InputChecksums& inputs,
                                 std::size_t frames, bool extends) {
  writing([&] {
    const Hdf5Group group = root_->group("checkpoint");
    group.set_attribute("format", solver::checkpoint_format);
    group.set_attribute("frames", static_cast<int>(frames));
    group.set_attribute("extends", extends ? 1 : 0);
    group.set_attribute("checksum", checksum_of(checkpoint));
    const Hdf5Group files = group.group("inputs");
    for (const auto& [key, checksum] : inputs) {
      files.write(key, checksum);
    }
    group.group("solver").write(checkpoint);
  });
}

void Hdf5Results::add_summary(std::string_view summary) {
  writing([&] { root_->write("summary", summary); });
}

void Hdf5Results::close() {
  writing([&] { root_->close(); });
}

solver::Frame read_frame(const Hdf5Group& root, std::size_t index) {
  const Hdf5Group group = root.group("frames").group(index_name(index));
  return {group.read_number("cycle"), group.read_number("time"), read_grid(group.group("volume")),
          read_grid(group.group("surface")), read_grid(group.group("cracks"))};
}

std::string checksum_of(const std::vector<solver::Array>& checkpoint) {
  Checksum checksum;
  for (const solver::Array& array : checkpoint) {
    checksum.add(array.name).add(array.values);
  }
  return checksum.text();
}

}  // namespace tribodamage::postproc
