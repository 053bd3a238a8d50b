// A ball slides on a flat with friction. Both programs read one mesh, of the half y ≥ 0.

#include <array>
#include <cmath>
#include <fstream>
#include <numbers>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "tests/benchmarks/calculix.h"
#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

constexpr double ball_radius = 10;
constexpr double body_size = 2;
constexpr double fine_cell = 0.06;
constexpr double growth = 2;
constexpr double contact_reach = 0.3;
constexpr double friction = 0.2;
/// It gives a contact radius of about 0.2.
constexpr double approach = 0.0037;
/// Five times what gross slip needs.
constexpr double shift = 0.005;

using Place = std::array<int, 3>;

/// The corners and the middles of the edges of a C3D20 cell, in half cells.
constexpr std::array<Place, 20> cell_nodes{{{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 2},
                                            {2, 0, 2}, {2, 2, 2}, {0, 2, 2}, {1, 0, 0}, {2, 1, 0},
                                            {1, 2, 0}, {0, 1, 0}, {1, 0, 2}, {2, 1, 2}, {1, 2, 2},
                                            {0, 1, 2}, {0, 0, 1}, {2, 0, 1}, {2, 2, 1}, {0, 2, 1}}};

/// A block of such cells. Its third index counts from the contact face to the back.
struct Block {
  std::string name;
  bool is_ball = false;
  std::array<std::vector<double>, 3> lines{mirrored(graded_lines(fine_cell, 4, growth, body_size)),
                                           graded_lines(fine_cell, 4, growth, body_size),
                                           graded_lines(fine_cell, 2, growth, body_size)};

  [[nodiscard]] int count(int axis) const { return 2 * static_cast<int>(lines[axis].size()) - 1; }
  [[nodiscard]] double at(int axis, int index) const {
    return (lines[axis][index / 2] + lines[axis][(index + 1) / 2]) / 2;
  }
  /// Also numbers the cell that begins there.
  [[nodiscard]] int number(const Place& place) const {
    return 1 + place[0] + count(0) * (place[1] + count(1) * (place[2] + (is_ball ? count(2) : 0)));
  }
  [[nodiscard]] std::array<double, 3> position(const Place& place) const {
    const double x = at(0, place[0]);
    const double y = at(1, place[1]);
    const double depth = at(2, place[2]);
    const double gap = ball_radius - std::sqrt(ball_radius * ball_radius - x * x - y * y);
    return {x, y, is_ball ? depth + gap * (1 - depth / body_size) : -depth};
  }
};

std::string cell_card(const Block& block, const Place& first) {
  std::string card = std::to_string(block.number(first));
  for (int written = 0; const auto& [i, j, k] : cell_nodes) {
    const Place node{first[0] + i, first[1] + j, first[2] + (block.is_ball ? k : 2 - k)};
    card += fmt::format(",{}{}", ++written == 16 ? "\n" : "", block.number(node));
  }
  return card + '\n';
}

std::string mesh_cards(const Block& block) {
  std::string nodes;
  std::string cells;
  std::string face;
  std::string back;
  std::string mirror;
  for (int index = 0; index < block.count(0) * block.count(1) * block.count(2); ++index) {
    const Place place{index % block.count(0), index / block.count(0) % block.count(1),
                      index / (block.count(0) * block.count(1))};
    const auto [i, j, k] = place;
    const int middles = i % 2 + j % 2 + k % 2;
    if (middles > 1) {
      continue;
    }
    const std::string number = fmt::format("{},", block.number(place));
    nodes += fmt::format("{}{:.10f}\n", number, fmt::join(block.position(place), ","));
    back += k + 1 == block.count(2) ? number + '\n' : "";
    mirror += j == 0 ? number + '\n' : "";
    if (middles == 0 && i + 1 < block.count(0) && j + 1 < block.count(1) && k + 1 < block.count(2)) {
      cells += cell_card(block, place);
      if (k == 0 && std::max(std::abs(block.at(0, i + 1)), block.at(1, j + 1)) <= contact_reach + 1e-9) {
        face += number + (block.is_ball ? "S1\n" : "S2\n");
      }
    }
  }
  return fmt::format(
      "*NODE\n{1}*ELEMENT,TYPE=C3D20R,ELSET={0}\n{2}*SURFACE,NAME={0}FACE\n{3}*NSET,NSET={0}BACK\n{4}"
      "*NSET,NSET={0}MIRROR\n{5}",
      block.name, nodes, cells, face, back, mirror);
}

/// One increment to a given approach, which is easier for CalculiX than a given load.
std::string sliding_step() {
  return fmt::format(R"(*MATERIAL,NAME=STEEL
*ELASTIC
{:f},{:f}
*SOLID SECTION,ELSET=BALL,MATERIAL=STEEL
*SOLID SECTION,ELSET=FLAT,MATERIAL=STEEL
*SURFACE INTERACTION,NAME=DRY
*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR
1.e7
*FRICTION
{:f},1.e6
*CONTACT PAIR,INTERACTION=DRY,TYPE=SURFACE TO SURFACE
BALLFACE,FLATFACE
*BOUNDARY
BALLBACK,1,2
FLATBACK,2,3
BALLMIRROR,2,2
FLATMIRROR,2,2
*STEP
*STATIC
1.,1.,1.e-3,1.
*BOUNDARY
BALLBACK,3,3,{:f}
FLATBACK,1,1,{:f}
*NODE PRINT,NSET=FLATBACK,TOTALS=ONLY,FREQUENCY=1000
RF
*CONTACT PRINT,FREQUENCY=1000
CSTR
*NODE FILE,FREQUENCY=1000
U,S
*END STEP
)",
                     youngs_modulus, poissons_ratio, friction, -approach, shift);
}

std::string own_case(double half_load) {
  std::string text = fmt::format(R"(format = 1
model.geometry = "3d"
contact = {{ upper = "BALL", lower = "FLAT", normal_load = "{} N", friction = {} }}
motion = {{ kind = "sliding", speed = "0.1 m/s", period = "1 s" }}
heat.enabled = false
run = {{ cycles = 1, frames = 1 }}
)",
                                 half_load, friction);
  for (const char* name : {"BALL", "FLAT"}) {
    text += fmt::format(R"([materials.{0}]
illustrative = true
youngs_modulus = "{1} MPa"
poissons_ratio = {2}
[bodies.{0}]
material = "{0}"
mesh = "mesh.inp"
length_unit = "mm"
region = "{0}"
working_surface = "{0}FACE"
held_surface = "{0}BACK"
[[boundaries]]
body = "{0}"
on = "{0}MIRROR"
fix = ["y"]
)",
                        name, youngs_modulus, poissons_ratio);
  }
  return text;
}

void ball_beside_calculix(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const ScratchFolder folder;
    std::ofstream(folder.path() / "mesh.inp") << mesh_cards({"FLAT", false}) << mesh_cards({"BALL", true});
    const double theirs = timed_job("*INCLUDE,INPUT=mesh.inp\n" + sliding_step(), folder.path());
    const std::vector<double> force = numeric_rows(folder.path() / "job.dat", 3).at(0);
    require_at_most("relative difference of CalculiX's friction force from sliding's",
                    std::abs(force[0] / force[2] / friction - 1), 0.05);

    const std::string file = folder.path() / "ball.toml";
    std::ofstream(file) << own_case(force[2]);
    const Run solved = run_case(file, {});
    const Run worn = run_case(file, {"--set", "run={cycles=20, frames=20}", "--set",
                                     "materials.BALL.wear={law='archard', coefficient='2e-7 mm^3/(N m)'}"});
    report(state, solved);
    state.counters["calculix"] = theirs;
    state.counters["wear_run"] = worn.seconds;

    // p₀³ = 6 P E*² / π³ R²
    const double hertz =
        std::cbrt(12 * force[2] * std::pow(contact_modulus / ball_radius, 2)) / std::numbers::pi;
    const double their_error = std::abs(printed_peak_pressure(folder.path()) / hertz - 1);
    state.counters["calculix_error"] = their_error;
    require_at_most("relative error of the ball's peak pressure, with CalculiX's as the limit",
                    std::abs(solved.summary["contact"]["peak_pressure"].get<double>() / 1e6 / hertz - 1),
                    their_error);
    require_at_most("time of the sliding ball over CalculiX's", solved.seconds / theirs, 1.0 / 10);
    require_at_most("20 over the steps of its wear run", 20 / worn.cost("steps"), 1);
    require_at_most("time of that run over 20 of CalculiX's solves", worn.seconds / (20 * theirs), 1.0 / 30);
  }
}

BENCHMARK(ball_beside_calculix)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace tribodamage::benchmarks
