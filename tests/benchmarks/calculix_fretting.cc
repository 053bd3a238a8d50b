#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "tests/benchmarks/calculix.h"
#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

// The deck is sized as the fretting-wear literature sizes it.
constexpr double crown_radius = 6;
constexpr double body_size = 6;
constexpr double line_load = 50;
constexpr double amplitude = 0.025;
constexpr double fine_cell = 0.01;
constexpr double growth = 1.4;
constexpr double contact_reach = 0.5;
constexpr int increments = 40;

/// A block of CPE4 cells. Its rows count from the contact face to the back.
struct Body {
  std::string name;
  bool crowned = false;  ///< the crown lies above y = 0, and the flat below
  std::vector<double> xs = mirrored(graded_lines(fine_cell, 45, growth, body_size / 2));
  std::vector<double> depths = graded_lines(fine_cell, 5, growth, body_size);

  [[nodiscard]] int columns() const { return static_cast<int>(xs.size()); }
  [[nodiscard]] int rows() const { return static_cast<int>(depths.size()); }
  /// Also numbers the cell that begins at this node.
  [[nodiscard]] int node(int column, int row) const {
    return 1 + column + columns() * (row + (crowned ? rows() : 0));
  }
  [[nodiscard]] int back_node(int column) const { return node(column, rows() - 1); }

  [[nodiscard]] double y(int column, int row) const {
    const double gap = crown_radius - std::sqrt(crown_radius * crown_radius - xs[column] * xs[column]);
    return crowned ? depths[row] + gap * (1 - depths[row] / body_size) : -depths[row];
  }
};

std::string mesh_cards(const Body& body) {
  std::string cards = "*NODE\n";
  for (int row = 0; row < body.rows(); ++row) {
    for (int column = 0; column < body.columns(); ++column) {
      cards +=
          fmt::format("{},{:.10f},{:.10f}\n", body.node(column, row), body.xs[column], body.y(column, row));
    }
  }
  cards += "*ELEMENT,TYPE=CPE4,ELSET=CELLS\n";
  for (int row = 0; row + 1 < body.rows(); ++row) {
    const int lower = body.crowned ? row : row + 1;
    const int upper = body.crowned ? row + 1 : row;
    for (int column = 0; column + 1 < body.columns(); ++column) {
      cards +=
          fmt::format("{},{},{},{},{}\n", body.node(column, row), body.node(column, lower),
                      body.node(column + 1, lower), body.node(column + 1, upper), body.node(column, upper));
    }
  }
  cards += fmt::format("*NSET,NSET={}BACK,GENERATE\n{},{}\n*SURFACE,NAME={}\n", body.name, body.back_node(0),
                       body.back_node(body.columns() - 1), body.name);
  for (int column = 0; column + 1 < body.columns(); ++column) {
    if (std::abs(body.xs[column] + body.xs[column + 1]) / 2 < contact_reach) {
      cards += fmt::format("{},{}\n", body.node(column, 0), body.crowned ? "S1" : "S3");
    }
  }
  return cards;
}

/// The model and its load step.
std::string loading_deck() {
  const Body flat{"FLAT", false};
  const Body crown{"CROWN", true};
  std::string deck = mesh_cards(flat) + mesh_cards(crown);
  // The crown's back stays level: it follows the node that takes the load.
  const int loaded = crown.back_node(crown.columns() / 2);
  deck += "*EQUATION\n";
  for (int column = 0; column < crown.columns(); ++column) {
    if (crown.back_node(column) != loaded) {
      deck += fmt::format("2\n{},2,1.,{},2,-1.\n", crown.back_node(column), loaded);
    }
  }
  return deck + fmt::format(R"(*MATERIAL,NAME=STEEL
*ELASTIC
{:f},{:f}
*SOLID SECTION,ELSET=CELLS,MATERIAL=STEEL
1.
*SURFACE INTERACTION,NAME=DRY
*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR
5.e7
*FRICTION
0.6,2.e6
*CONTACT PAIR,INTERACTION=DRY,TYPE=SURFACE TO SURFACE,ADJUST=5.e-6
CROWN,FLAT
*AMPLITUDE,NAME=TRIANGLE
0.,0.,0.25,1.,0.75,-1.,1.,0.
*BOUNDARY
FLATBACK,1,2
CROWNBACK,1,1
*STEP
*STATIC
1.,1.,1.e-3,1.
*CLOAD
{},2,{:f}
*CONTACT PRINT,FREQUENCY=1000
CSTR
*END STEP
)",
                            youngs_modulus, poissons_ratio, loaded, -line_load);
}

std::string cycle_step() {
  return fmt::format(R"(*STEP
*STATIC,DIRECT
{:f},1.
*BOUNDARY,AMPLITUDE=TRIANGLE
CROWNBACK,1,1,{:f}
*END STEP
)",
                     1.0 / increments, amplitude);
}

void require_hertz_pressure(const std::filesystem::path& folder) {
  const double peak = printed_peak_pressure(folder);
  // p₀ = √(P·E* / πR)
  const double hertz = std::sqrt(line_load * contact_modulus / (std::numbers::pi * crown_radius));
  if (std::abs(peak / hertz - 1) > 0.02) {
    throw std::runtime_error(
        fmt::format("CalculiX's peak pressure is {:.0f} MPa, but Hertz's is {:.0f} MPa", peak, hertz));
  }
}

void require_whole_cycle(const std::filesystem::path& folder) {
  // Step, increment, attempt, iterations and three times. A failed attempt is marked U, which ends its
  // numbers.
  const auto rows = numeric_rows(folder / "job.sta", 7);
  const auto done = std::ranges::count_if(rows, [](const std::vector<double>& row) { return row[0] == 2; });
  if (done != increments) {
    throw std::runtime_error(fmt::format("CalculiX did {} increments of the cycle's {}", done, increments));
  }
}

}  // namespace

double calculix_seconds_per_cycle() {
  const std::string loading = loading_deck();
  const ScratchFolder load_only;
  const double load_seconds = timed_job(loading, load_only.path());
  require_hertz_pressure(load_only.path());

  const ScratchFolder whole;
  const double whole_seconds = timed_job(loading + cycle_step(), whole.path());
  require_whole_cycle(whole.path());
  return whole_seconds - load_seconds;
}

}  // namespace tribodamage::benchmarks
