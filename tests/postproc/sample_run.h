#pragma once

#include <filesystem>
#include <string_view>

#include "solver/problem/frame.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

// The results of a made-up run of a pad on a track.
namespace tribodamage::postproc {

inline constexpr std::string_view sample_case = "format = 1\n# µ\n";
/// A name that means something in XML, CSV and HDF5.
inline constexpr std::string_view awkward_name = "<a&\"b\">,в/50%";

solver::Problem sample_problem();
solver::Summary sample_summary();

/// One cell of 2 × 4 m with its top edge. From cycle 20 on it has a crack.
solver::Frame sample_frame(double cycle);

/// Frames at cycles 10, 20, …, two instants, two steps and a state; replaces earlier results.
void write_sample_run(const std::filesystem::path& folder, int frames);

}  // namespace tribodamage::postproc
