// Reading is to cost no more than in proportion to the file.

#include <algorithm>
#include <fstream>
#include <iterator>
#include <limits>
#include <string>

#include <fmt/format.h>
#include <sys/resource.h>

#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {
namespace {

constexpr int side = 100;  ///< cells along x and y; a file grows along z
constexpr int row = side + 1;
constexpr int layer = row * row;

template <typename... Values>
void put(std::ostream& out, fmt::format_string<Values...> format, Values&&... values) {
  out << fmt::format(format, std::forward<Values>(values)...);
}

/// A block of 40,000 hexahedra at size 1. `mark` parts the numbers, and `tags` follows a cell's own.
void write_nodes(std::ostream& out, int size, std::string_view mark) {
  for (int node = 0; node < layer * ((4 * size) + 1); ++node) {
    const int j = node % layer / row;
    const int k = node / layer;
    put(out, "{1}{0}{2:.9e}{0}{3:.9e}{0}{4:.9e}\n", mark, node + 1, 0.1 * (node % row), 0.1 * j, 0.1 * k);
  }
}

void write_cells(std::ostream& out, int size, std::string_view mark, std::string_view tags) {
  for (int cell = 0; cell < side * side * 4 * size; ++cell) {
    const int first = 1 + (cell % side) + (cell / side % side * row) + (cell / (side * side) * layer);
    put(out, "{}{}", cell + 1, tags);
    for (const int level : {first, first + layer}) {
      put(out, "{0}{1}{0}{2}{0}{3}{0}{4}", mark, level, level + 1, level + 1 + row, level + row);
    }
    out << '\n';
  }
}

void write_gmsh(std::ostream& out, int size) {
  put(out, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n", layer * ((4 * size) + 1));
  write_nodes(out, size, " ");
  put(out, "$EndNodes\n$Elements\n{}\n", side * side * 4 * size);
  write_cells(out, size, " ", " 5 2 1 1");
  out << "$EndElements\n";
}

void write_abaqus(std::ostream& out, int size) {
  out << "*NODE, NSET=all\n";
  write_nodes(out, size, ", ");
  out << "*ELEMENT, TYPE=C3D8, ELSET=block\n";
  write_cells(out, size, ", ", "");
}

/// 9,000 rows at size 1, as Excel saves them in Europe.
void write_table(std::ostream& out, int size) {
  out << "t [s];intensity [1/h]\r\n";
  for (int line = 0; line < 9000 * size; ++line) {
    put(out, "{};1,{:04}\r\n", line, line % 9973);
  }
}

void write_profile(std::ostream& out, int size) {
  out << "x [um],z [nm]\n";
  for (int line = 0; line < 100'000 * size; ++line) {
    put(out, "{:.2f},{:.2f}\n", 0.25 * line, 0.01 * (line % 997 * 613 % 997));
  }
}

double seconds_of_children() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         (1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec));
}

struct Cost {
  double seconds = std::numeric_limits<double>::infinity();  ///< of the processor
  double memory = 0;
};

using Writer = void (*)(std::ostream&, int size);

Cost cost_of(Writer write, int size) {
  const ScratchFolder folder;
  {
    std::ofstream file(folder.path() / "input");
    write(file, size);
  }
  // The model looks at the table's first second only.
  std::ofstream(folder.path() / "model.toml")
      << "format = 1\n[surface_layer]\nsublayers = 1\ntimes = ['1 s']\nwear_intensity.table = 'input'\n";
  const bool is_table = write == write_table;
  Cost cost;
  for (int repeat = 0; repeat < 5; ++repeat) {
    const double before = seconds_of_children();
    timed_command({PROGRAM, is_table ? "reliability" : "inspect", is_table ? "model.toml" : "input"},
                  folder.path(), &cost.memory);
    cost.seconds = std::min(cost.seconds, seconds_of_children() - before);
  }
  return cost;
}

void reading(benchmark::State& state, const char* name, Writer write) {
  for ([[maybe_unused]] const auto iteration : state) {
    const Cost usual = cost_of(write, 1);
    const Cost large = cost_of(write, 10);
    state.SetIterationTime(large.seconds);
    state.counters["MiB"] = large.memory / 0x1p20;
    require_at_most(fmt::format("time to read {} ten times the size", name), large.seconds / usual.seconds,
                    12);
    require_at_most(fmt::format("memory to read {} ten times the size", name), large.memory / usual.memory,
                    12);
  }
}

void run_once(benchmark::internal::Benchmark* each) {
  each->Iterations(1)->UseManualTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(reading, gmsh, "a Gmsh mesh", write_gmsh)->Apply(run_once);
BENCHMARK_CAPTURE(reading, abaqus, "an Abaqus mesh", write_abaqus)->Apply(run_once);
BENCHMARK_CAPTURE(reading, table, "a table", write_table)->Apply(run_once);
BENCHMARK_CAPTURE(reading, profile, "a profile", write_profile)->Apply(run_once);

}  // namespace
}  // namespace tribodamage::benchmarks
