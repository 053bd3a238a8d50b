#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <string_view>
#include <vector>

#include "solver/problem/frame.h"

// The names that results have inside an output folder. Any other file there is the user's.
namespace tribodamage::postproc {

inline constexpr std::string_view summary_file = "summary.json";
inline constexpr std::string_view report_file = "report.html";
inline constexpr std::string_view paraview_file = "open_in_paraview.py";
inline constexpr std::string_view history_file = "history.csv";
inline constexpr std::string_view hdf5_file = "results.h5";
inline constexpr std::string_view resolved_case_file = "case.resolved.toml";

/// The hidden folder of an unfinished run. It holds the start until there is a checkpoint.
inline constexpr std::string_view checkpoint_folder = ".tribodamage-checkpoint";
inline constexpr std::string_view start_file = "start.h5";
inline constexpr std::string_view checkpoint_file = "checkpoint.h5";
/// Within that folder, and laid out like it: that of a run which is solved again, to replace what another
/// version has left.
inline constexpr std::string_view replacement_folder = "replacement";
/// Holds the frames from `first` on, up to the next such file.
std::filesystem::path checkpoint_frames_file(std::size_t first);

/// Each has a collection NAME.pvd, and its frames in the subfolder NAME.
inline constexpr std::array<std::string_view, 6> series_names{
    "volume", "surface", "cracks", "cycle", solver::probability_series, solver::patterns_series};

std::filesystem::path collection_file(std::string_view series);
std::filesystem::path table_file(std::string_view table);
/// "volume/volume_0003.vtu"
std::filesystem::path frame_file(std::string_view series, std::size_t index);

/// Under MPI a volume's frame is "volume/volume_0003.pvtu", which lists the pieces "volume/volume_0003_0.vtu"
/// on.
std::filesystem::path pieces_file(std::string_view series, std::size_t index);
std::filesystem::path piece_file(std::string_view series, std::size_t index, std::size_t piece);

bool is_result_file(const std::filesystem::path& name);

/// The results in `folder`, relative to it. A file comes after those that it refers to, and the
/// summary is last. Throws std::filesystem::filesystem_error.
std::vector<std::filesystem::path> list_result_files(const std::filesystem::path& folder);

}  // namespace tribodamage::postproc
