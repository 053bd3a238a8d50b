#include "postproc/folder/result_files.h"

#include <algorithm>
#include <charconv>
#include <string>

#include <fmt/core.h>

namespace tribodamage::postproc {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> top_level_files() {
  std::vector<fs::path> names(series_names.size());
  std::ranges::transform(series_names, names.begin(), collection_file);
  std::ranges::transform(solver::table_names, std::back_inserter(names), table_file);
  names.insert(names.end(), {paraview_file, report_file});
  names.insert(names.end(), {hdf5_file, history_file, resolved_case_file, summary_file});
  return names;
}

bool is_frame_file(const fs::path& name) {
  const std::string series = name.parent_path().string();
  const std::string stem = name.stem().string();
  if (std::ranges::count(series_names, series) == 0 || stem.size() <= series.size()) {
    return false;
  }
  std::size_t index = 0;
  const char* const end = stem.data() + stem.size();
  const char* const rest = std::from_chars(stem.data() + series.size() + 1, end, index).ptr;
  std::size_t piece = 0;
  std::from_chars(std::min(rest + 1, end), end, piece);
  return name == frame_file(series, index) || name == pieces_file(series, index) ||
         name == piece_file(series, index, piece);
}

}  // namespace

fs::path checkpoint_frames_file(std::size_t first) {
  return fmt::format("frames_{:04}.h5", first);
}

fs::path collection_file(std::string_view series) {
  return fmt::format("{}.pvd", series);
}

fs::path table_file(std::string_view table) {
  return fmt::format("{}.csv", table);
}

fs::path frame_file(std::string_view series, std::size_t index) {
  return fmt::format("{0}/{0}_{1:04}.vtu", series, index);
}

fs::path pieces_file(std::string_view series, std::size_t index) {
  return frame_file(series, index).replace_extension("pvtu");
}

fs::path piece_file(std::string_view series, std::size_t index, std::size_t piece) {
  return fmt::format("{0}/{0}_{1:04}_{2}.vtu", series, index, piece);
}

bool is_result_file(const fs::path& name) {
  return is_frame_file(name) || std::ranges::count(top_level_files(), name) > 0;
}

std::vector<fs::path> list_result_files(const fs::path& folder) {
  std::vector<fs::path> found;
  for (const std::string_view series : series_names) {
    if (!fs::is_directory(fs::symlink_status(folder / series))) {
      continue;
    }
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / series)) {
      if (const fs::path name = series / entry.path().filename(); is_frame_file(name)) {
        found.push_back(name);
      }
    }
  }
  std::ranges::stable_partition(found, [](const fs::path& name) { return name.extension() == ".vtu"; });
  for (const fs::path& name : top_level_files()) {
    if (fs::exists(fs::symlink_status(folder / name))) {
      found.push_back(name);
    }
  }
  return found;
}

}  // namespace tribodamage::postproc
