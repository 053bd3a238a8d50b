// Gets the dovetail's recorded figures from CalculiX again, for its half x ≥ 0. It needs Gmsh.

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <numbers>
#include <set>

#include <fmt/format.h>

#include "tests/benchmarks/calculix.h"
#include "tests/benchmarks/program.h"
#include "tests/verification/dovetail_reference.h"

namespace tribodamage::benchmarks {
namespace {

namespace dovetail = solver::testing::dovetail;

/// Of the example's cells. The recorded figures are for a smaller scale, which takes much longer.
constexpr const char* cell_scale = "1";

/// Values by node.
using Field = std::map<int, std::vector<double>>;

struct Triangles {
  Field points;
  std::map<std::string, std::map<int, std::vector<int>>> groups;  ///< the nodes of their cells or edges

  /// From Gmsh's format 2.
  explicit Triangles(const std::filesystem::path& file) {
    std::map<int, std::string> names;
    std::ifstream stream(file);
    for (std::string line; std::getline(stream, line) && line != "$Nodes";) {
      if (const std::size_t quote = line.find('"'); quote != std::string::npos) {
        names[std::stoi(line.substr(2))] = line.substr(quote + 1, line.size() - quote - 2);
      }
    }
    for (const std::vector<double>& row : numeric_rows(file, 4)) {
      if (row.size() == 4) {
        points[row[0]] = {row[1], row[2]};
      } else {
        groups[names.at(row[3])][row[0]].assign(row.begin() + 5, row.end());
      }
    }
  }

  [[nodiscard]] std::set<int> nodes_of(const std::string& group) const {
    std::set<int> nodes;
    for (const auto& [number, cell] : groups.at(group)) {
      nodes.insert(cell.begin(), cell.end());
    }
    return nodes;
  }

  /// A line for each of the body's faces on the surface: its cell, `letter` with its number, and `rest`.
  [[nodiscard]] std::string faces(const char* body, const char* surface, char letter,
                                  const std::string& rest = "") const {
    const std::set<int> nodes = nodes_of(surface);
    std::string lines;
    for (const auto& [number, cell] : groups.at(body)) {
      for (int side = 0; side < 3; ++side) {
        lines +=
            nodes.contains(cell[3 + side]) ? fmt::format("{},{}{}{}\n", number, letter, side + 1, rest) : "";
      }
    }
    return lines;
  }

  /// At a place in a cell with straight sides.
  [[nodiscard]] double value(const Field& field, int component, const dovetail::Place& place) const {
    for (const auto& [number, cell] : groups.at(place.body)) {
      std::array<double, 3> areas{};
      for (int i = 0; i < 3; ++i) {
        const std::vector<double>& next = points.at(cell[(i + 1) % 3]);
        const std::vector<double>& last = points.at(cell[(i + 2) % 3]);
        areas[i] = (next[0] - place.x) * (last[1] - place.y) - (next[1] - place.y) * (last[0] - place.x);
      }
      if (const double whole = areas[0] + areas[1] + areas[2]; std::ranges::min(areas) > -1e-7 * whole) {
        double sum = 0;
        for (int i = 0; i < 3; ++i) {
          sum += areas[i] * ((2 * areas[i] - whole) * field.at(cell[i])[component] +
                             4 * areas[(i + 1) % 3] * field.at(cell[3 + i])[component]);
        }
        return sum / (whole * whole);
      }
    }
    throw std::out_of_range(fmt::format("({}, {}) is not in the {}", place.x, place.y, place.body));
  }
};

std::string deck_of(const Triangles& mesh) {
  std::string deck = "*NODE\n";
  std::string mirror;
  for (const auto& [number, at] : mesh.points) {
    deck += fmt::format("{},{:.10f}\n", number, fmt::join(at, ","));
  }
  deck += "*ELEMENT,TYPE=CPE6,ELSET=CELLS\n";
  for (const char* body : {"blade", "disc"}) {
    for (const auto& [number, cell] : mesh.groups.at(body)) {
      deck += fmt::format("{},{}\n", number, fmt::join(cell, ","));
    }
    for (const int node : mesh.nodes_of(body)) {
      mirror += std::abs(mesh.points.at(node)[0]) < 1e-9 ? fmt::format("{},1,1\n", node) : "";
    }
  }
  deck += fmt::format(R"(*NSET,NSET=BASE
{}
*NSET,NSET=CUTS
{}
*SURFACE,NAME=BLADE
{}*SURFACE,NAME=SLOT
{}*MATERIAL,NAME=TITANIUM
*ELASTIC
115000.,0.32
*SOLID SECTION,ELSET=CELLS,MATERIAL=TITANIUM
1.
*SURFACE INTERACTION,NAME=DRY
*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR
1.e7
*FRICTION
0.3,1.e6
*CONTACT PAIR,INTERACTION=DRY,TYPE=SURFACE TO SURFACE,ADJUST=1.e-6
BLADE,SLOT
*BOUNDARY
BASE,1,2
CUTS,1,1
{})",
                      fmt::join(mesh.nodes_of("base"), "\n"), fmt::join(mesh.nodes_of("cuts"), "\n"),
                      mesh.faces("blade", "blade_right", 'S'), mesh.faces("disc", "slot_right", 'S'), mirror);
  for (const double pull : {dovetail::peak_pull, dovetail::least_pull}) {
    deck += fmt::format(R"(*STEP,INC=1000
*STATIC
0.05,1.,1.e-5,0.05
*DLOAD
{}*NODE FILE,OUTPUT=2D,FREQUENCY=1000
U,S
*CONTACT PRINT,SLAVE=BLADE,MASTER=SLOT,FREQUENCY=1000
CF
*END STEP
)",
                        mesh.faces("blade", "neck", 'P', fmt::format(",{:f}", -pull)));
  }
  return deck;
}

/// The blocks of this name in a result file, one a step.
std::vector<Field> result_fields(const std::filesystem::path& file, const std::string& name) {
  std::vector<Field> fields;
  std::ifstream stream(file);
  bool is_wanted = false;
  for (std::string line; std::getline(stream, line);) {
    if (line.starts_with(" -4")) {
      is_wanted = line.starts_with(" -4  " + name + ' ');
      fields.resize(fields.size() + (is_wanted ? 1 : 0));
    }
    for (std::size_t at = 13; is_wanted && line.starts_with(" -1") && at + 12 <= line.size(); at += 12) {
      fields.back()[std::stoi(line.substr(3, 10))].push_back(std::stod(line.substr(at, 12)));
    }
  }
  return fields;
}

dovetail::Figures figures_of(const Triangles& mesh, const std::filesystem::path& folder) {
  const auto on_flank = [](const char* body, double x) {
    return dovetail::Place{body, x, dovetail::flank_sum - x};
  };
  const auto slip = [&](const Field& moves) {
    const auto upward = [&](const char* body) {
      const dovetail::Place middle = on_flank(body, dovetail::flank_middle);
      return (mesh.value(moves, 1, middle) - mesh.value(moves, 0, middle)) / std::numbers::sqrt2;
    };
    return upward("blade") - upward("disc");
  };
  const std::vector<Field> moves = result_fields(folder / "job.frd", "DISP");
  const Field stress = result_fields(folder / "job.frd", "STRESS").at(0);
  // The whole force on the blade.
  const std::vector<double> force = numeric_rows(folder / "job.dat", 6).at(0);
  dovetail::Figures figures{.normal_force = -(force[0] + force[1]) / std::numbers::sqrt2,
                            .tangential_force = (force[0] - force[1]) / std::numbers::sqrt2,
                            .slip = slip(moves.at(0)),
                            .slip_back = slip(moves.at(0)) - slip(moves.at(1))};
  for (std::size_t i = 0; i < dovetail::flank_xs.size(); ++i) {
    // The mean of both bodies'.
    for (const char* body : {"blade", "disc"}) {
      const auto part = [&](int component) {
        return mesh.value(stress, component, on_flank(body, dovetail::flank_xs[i]));
      };
      figures.pressures[i] -= (part(0) + part(1)) / 4 + part(3) / 2;
      figures.shears[i] += (part(0) - part(1)) / 4;
    }
  }
  for (std::size_t i = 0; i < dovetail::inner_places.size(); ++i) {
    for (int component = 0; component < 4; ++component) {
      figures.stresses[i][component] = mesh.value(stress, component, dovetail::inner_places[i]);
    }
  }
  return figures;
}

std::vector<double> listed(const dovetail::Figures& figures) {
  std::vector<double> values{figures.normal_force, figures.tangential_force, figures.slip, figures.slip_back};
  std::ranges::copy(figures.pressures, std::back_inserter(values));
  std::ranges::copy(figures.shears, std::back_inserter(values));
  for (const auto& stress : figures.stresses) {
    std::ranges::copy(stress, std::back_inserter(values));
  }
  return values;
}

void dovetail_in_calculix(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const ScratchFolder folder;
    const std::string outline = BENCHMARK_CASES "/../../cases/examples/dovetail/dovetail.geo";
    timed_command({"gmsh", "-2", outline, "-setnumber", "half", "1", "-clscale", cell_scale, "-format",
                   "msh2", "-o", "half.msh"},
                  folder.path());
    const Triangles mesh(folder.path() / "half.msh");
    state.SetIterationTime(timed_job(deck_of(mesh), folder.path()));

    const std::vector<double> found = listed(figures_of(mesh, folder.path()));
    const std::vector<double> recorded = listed(dovetail::recorded);
    double difference = 0;
    for (std::size_t i = 0; i < found.size(); ++i) {
      difference = std::max(difference, std::abs(found[i] / recorded[i] - 1));
    }
    state.SetLabel(fmt::format("{:.5g}", fmt::join(found, " ")));
    require_at_most("greatest relative difference of CalculiX's dovetail from the recorded one", difference,
                    0.02);
  }
}

BENCHMARK(dovetail_in_calculix)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace tribodamage::benchmarks
