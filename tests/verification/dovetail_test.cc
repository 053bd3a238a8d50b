// The example dovetail against CalculiX. dovetail_reference.h says how its figures were got.

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "cases/input/case/case.h"
#include "tests/solver/problems.h"
#include "tests/verification/dovetail_reference.h"

namespace tribodamage::solver::testing::dovetail {
namespace {

constexpr double tolerance = 0.05;

/// Values by x, in mm.
using Profile = std::map<double, double>;

double value_at(const Profile& profile, double x) {
  const auto after = profile.upper_bound(x);
  if (after == profile.begin() || after == profile.end()) {
    throw std::out_of_range("the flank has no points about this place");
  }
  const auto before = std::prev(after);
  return std::lerp(before->second, after->second, (x - before->first) / (after->first - before->first));
}

std::array<double, 2> millimetres(const Grid& grid, std::int64_t point) {
  return {1e3 * grid.points[3 * point], 1e3 * grid.points[3 * point + 1]};
}

struct FlankField {
  Profile profile;
  double integral = 0;  ///< over mm
};

/// The size of a cell array on one body's right flank.
FlankField flank_field(const Grid& surface, std::size_t body, const char* name) {
  const std::vector<double>& bodies = values_of(surface.cell_data, "body");
  const std::vector<double>& values = values_of(surface.cell_data, name);
  FlankField field;
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    const auto [x0, y0] = millimetres(surface, surface.connectivity[surface.offsets[cell]]);
    const auto [x1, y1] = millimetres(surface, surface.connectivity[surface.offsets[cell + 1] - 1]);
    if (bodies[cell] == body && x0 > 0) {
      field.profile[(x0 + x1) / 2] = std::abs(values[cell]);
      field.integral += std::abs(values[cell]) * std::hypot(x1 - x0, y1 - y0);
    }
  }
  return field;
}

/// Of a body's point at the middle of the flank, along it and upward.
double flank_displacement(const Grid& volume, std::size_t body) {
  const std::vector<double>& bodies = values_of(volume.cell_data, "body");
  const std::vector<double>& moves = values_of(volume.point_data, "displacement");
  Profile profile;
  for (std::size_t cell = 0; cell < bodies.size(); ++cell) {
    for (std::int64_t i = volume.offsets[cell]; bodies[cell] == body && i < volume.offsets[cell + 1]; ++i) {
      const std::int64_t point = volume.connectivity[i];
      if (const auto [x, y] = millimetres(volume, point); std::abs(x + y - flank_sum) < 1e-3) {
        profile[x] = (moves[3 * point + 1] - moves[3 * point]) / std::numbers::sqrt2;
      }
    }
  }
  return value_at(profile, flank_middle);
}

Problem example(std::vector<std::string> settings = {}) {
  settings.emplace_back("run={cycles=1, frames=1}");
  return cases::read_case(EXAMPLES "/dovetail/dovetail.toml", settings).problem;
}

TEST(Dovetail, AgreesWithCalculixUnderASteadyPull) {
  std::string probes;
  for (const auto& [body, x, y] : inner_places) {
    probes += fmt::format("{0}{{name='{1}{2}', body='{1}', at=['{2} mm', '{3} mm']}}",
                          probes.empty() ? "" : ", ", body, x, y);
  }
  const Problem problem = example(
      {fmt::format("probes=[{}]", probes), fmt::format("boundaries=[{{body='blade', on='neck', pressure='{} "
                                                       "MPa'}}, {{body='disc', on='cuts', fix=['x']}}]",
                                                       -peak_pull)});
  const Outcome outcome = run(problem);
  const std::size_t disc = problem.contact->lower;

  const FlankField pressure = flank_field(outcome.frame.surface, disc, "pressure");
  const FlankField shear = flank_field(outcome.frame.surface, disc, "shear");
  expect_close("normal force", pressure.integral / 1e6, recorded.normal_force, tolerance);
  expect_close("tangential force", shear.integral / 1e6, recorded.tangential_force, tolerance);
  const Grid& volume = outcome.frame.volume;
  expect_close("slip",
               1e3 * (flank_displacement(volume, problem.contact->upper) - flank_displacement(volume, disc)),
               recorded.slip, tolerance);
  for (std::size_t i = 0; i < flank_xs.size(); ++i) {
    expect_close("pressure", value_at(pressure.profile, flank_xs[i]) / 1e6, recorded.pressures[i], tolerance);
    expect_close("shear", value_at(shear.profile, flank_xs[i]) / 1e6, recorded.shears[i], tolerance);
  }
  for (std::size_t i = 0; i < inner_places.size(); ++i) {
    for (std::size_t component = 0; component < recorded.stresses[i].size(); ++component) {
      expect_close("stress", outcome.summary.probes[i].stress[component] / 1e6,
                   recorded.stresses[i][component], tolerance);
    }
  }
}

TEST(Dovetail, SlipsAsFarAsInCalculixUnderAVaryingPull) {
  const Problem problem = example();
  const FlankField slip = flank_field(run(problem).frame.surface, problem.contact->lower, "slip");
  expect_close("slip in a cycle", 1e3 * value_at(slip.profile, flank_middle), 2 * recorded.slip_back,
               tolerance);
}

}  // namespace
}  // namespace tribodamage::solver::testing::dovetail
