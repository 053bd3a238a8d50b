#include "tests/postproc/sample_run.h"

#include <limits>
#include <string>

#include "materials/base/infinity.h"
#include "postproc/result_writer.h"

namespace tribodamage::postproc {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

}  // namespace

solver::Problem sample_problem() {
  solver::Problem problem;
  problem.motion.period = 0.5;
  problem.bodies = {{.name = "pad", .material = {.name = "steel", .source = "made up", .illustrative = true}},
                    {.name = "track", .material = {.name = "bronze"}}};
  return problem;
}

solver::Summary sample_summary() {
  solver::Summary summary{.cycles = 1e9, .time = 5e8, .warnings = {{"yield", "stress past yield"}}};
  summary.cost = {1.5, 2, 3, 4, 5, 6, 7, 8, 9, true, 10, 2, 200 << 20, {{"contact", 0.25}, {"factorise", 1}}};
  summary.contact = {1.25e-4, 5.4e8, 0, 0.02, 0.75};
  summary.bodies = {{.name = "pad",
                     .peak_von_mises = 3e8,
                     .peak_von_mises_depth = 8e-5,
                     .peak_temperature_rise = 12.5,
                     .life = solver::HotSpotLife{7200, 4000, 7000, 7e-5, 14, 0.04},
                     .part_life = solver::PartLife{3000, infinity},
                     .wear = {2e-12, 3e-6, 2e-4},
                     .surface_layer = solver::SurfaceLayerSummary{0.3, 0.1},
                     .crack = {solver::CrackMode::delamination, 7001, 6e-5, infinity}},
                    {.name = "track", .peak_von_mises_depth = undefined}};
  summary.probes = {{"below", {1e6, 2e6, 3e6, 4e6, 5e6, 6e6}, 303.15, 0.1 + 0.2, {0.75, 0.25}}};
  return summary;
}

solver::Frame sample_frame(double cycle) {
  solver::Frame frame{.cycle = cycle, .time = cycle / 2};
  solver::Grid& volume = frame.volume;
  volume.shape = solver::CellShape::biquadratic_quadrilateral;
  volume.offsets = {0, 9};
  volume.point_data = {{"displacement", "m", 2, {}, false, {"x", std::string(awkward_name)}}};
  for (const double y : {0, 2, 4}) {
    for (const double x : {0, 1, 2}) {
      volume.connectivity.push_back(std::ssize(volume.connectivity));
      volume.points.insert(volume.points.end(), {x, y, 0});
      volume.point_data[0].values.insert(volume.point_data[0].values.end(), {x * cycle, y / 3});
    }
  }
  volume.cell_data = {{"body", "1", 1, {1}, true}, {"exposure", "1", 1, {1e-300 * cycle}}};

  frame.surface = {solver::CellShape::quadratic_line, {0, 4, 0, 1, 4, 0, 2, 4, 0}, {0, 3}, {0, 1, 2}};
  frame.surface.cell_data = {{"pressure", "Pa", 1, {5e8}}};

  frame.cracks.cell_data = {{"mode", "1", 1, {}, true}};
  if (cycle >= 20) {
    frame.cracks = {solver::CellShape::polyline, {0, 1, 0, 1, 2, 0, 2, 1, 0}, {0, 3}, {0, 1, 2}};
    frame.cracks.cell_data = {{"mode", "1", 1, {3}, true}};
  }
  return frame;
}

void write_sample_run(const std::filesystem::path& folder, int frames) {
  const solver::Problem problem = sample_problem();
  OutputFolder output(folder, true);
  ResultWriter writer(output, problem, sample_case);
  const std::string name(awkward_name);
  writer.on_step({{"cycle", "1", 0}, {name, "m", undefined}, {"=1+1", "K", 1e-300}});
  writer.on_step({{"cycle", "1", 1e9}, {name, "m", 0.1 + 0.2}, {"=1+1", "K", -2}});
  for (int frame = 1; frame <= frames; ++frame) {
    writer.on_frame(sample_frame(10.0 * frame));
  }
  writer.on_instant(0, sample_frame(1).volume);
  writer.on_instant(1.0 / 3, sample_frame(2).volume);
  writer.on_state({{"bodies/pad/wear_depth", "m", 1, {1e-6, 2e-6}}, {"bodies/./wear_depth", "m", 1, {3e-6}}});
  writer.finish(sample_summary());
}

}  // namespace tribodamage::postproc
