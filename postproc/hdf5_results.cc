#include "postproc/hdf5_results.h"

#include <array>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include "materials/failure.h"
#include "postproc/result_files.h"
#include "postproc/version.h"

namespace tribodamage::postproc {
namespace {

/// Rises when a reader of the earlier layout would misread the new one.
constexpr int layout_format = 1;

std::string_view shape_name(solver::CellShape shape) {
  constexpr std::array<std::string_view, 5> names{"polyline", "quadratic_line", "biquadratic_quadrilateral",
                                                  "triangle", "triquadratic_hexahedron"};
  return names.at(static_cast<std::size_t>(shape));
}

/// Padded, so that the names sort as the numbers do.
std::string index_name(std::size_t index) {
  return fmt::format("{:06}", index);
}

bool same_geometry(const solver::Grid& a, const solver::Grid& b) {
  return a.shape == b.shape && a.points == b.points && a.offsets == b.offsets &&
         a.connectivity == b.connectivity;
}

void write_arrays(const Hdf5Group& group, const std::vector<solver::Array>& arrays) {
  for (const solver::Array& array : arrays) {
    group.write(array.name, array);
  }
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
    throw WriteFailure(
        fmt::format("cannot write '{}': {}", published_path_.string(), error.code().message()));
  }
}

Hdf5Results::Hdf5Results(OutputFolder& folder, std::string_view resolved_case)
    : published_path_(folder.path() / hdf5_file) {
  writing([&] {
    root_ = Hdf5Group::create_file(folder.stage(hdf5_file));
    root_->set_attribute("format", layout_format);
    root_->set_attribute("version", product_version());
    root_->write("case", resolved_case);
    for (const char* name : {"frames", "cycle", "state"}) {
      root_->group(name).close();
    }
  });
}

void Hdf5Results::write_grid(const Hdf5Group& parent, const std::string& name, const solver::Grid& grid) {
  const Hdf5Group group = parent.group(name);
  const auto latest = latest_meshes_.find(name);
  if (latest != latest_meshes_.end() && same_geometry(latest->second.geometry, grid)) {
    group.link("mesh", latest->second.group);
  } else {
    Hdf5Group mesh = group.group("mesh");
    mesh.set_attribute("shape", shape_name(grid.shape));
    mesh.write("points", solver::Array{.unit = "m", .components = 3, .values = grid.points});
    mesh.write("offsets", grid.offsets);
    mesh.write("connectivity", grid.connectivity);
    latest_meshes_.insert_or_assign(
        name, StoredMesh{{grid.shape, grid.points, grid.offsets, grid.connectivity}, std::move(mesh)});
  }
  write_arrays(group.group("point_data"), grid.point_data);
  write_arrays(group.group("cell_data"), grid.cell_data);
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
  writing([&] { write_arrays(root_->group(name), columns); });
}

void Hdf5Results::add_state(const std::vector<solver::Array>& state) {
  writing([&] {
    const Hdf5Group group = root_->group("state");
    for (const solver::Array& array : state) {
      write_at_path(group, array.name, array);
    }
  });
}

void Hdf5Results::finish(const std::vector<solver::Array>& history, std::string_view summary) {
  writing([&] {
    write_arrays(root_->group("history"), history);
    root_->write("summary", summary);
    latest_meshes_.clear();
    root_->close();
  });
}

}  // namespace tribodamage::postproc
