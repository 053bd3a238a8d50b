#include "tests/benchmarks/calculix.h"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "tests/benchmarks/program.h"

namespace tribodamage::benchmarks {

std::vector<double> graded_lines(double cell, int fine_cells, double growth, double end) {
  std::vector<double> lines{0};
  for (int count = 0; lines.back() < end; ++count) {
    cell *= count < fine_cells ? 1 : growth;
    lines.push_back(std::min(lines.back() + cell, end));
  }
  return lines;
}

std::vector<double> mirrored(const std::vector<double>& half) {
  std::vector<double> lines(half.size() - 1);
  std::transform(half.rbegin(), half.rend() - 1, lines.begin(), [](double x) { return -x; });
  lines.insert(lines.end(), half.begin(), half.end());
  return lines;
}

double timed_job(const std::string& deck, const std::filesystem::path& folder) {
  std::ofstream(folder / "job.inp") << deck;
  return timed_command({"env", "OMP_NUM_THREADS=2", "ccx", "-i", "job"}, folder);
}

std::vector<std::vector<double>> numeric_rows(const std::filesystem::path& file, std::size_t columns) {
  std::vector<std::vector<double>> rows;
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);) {
    std::istringstream words(line);
    std::vector<double> row;
    for (double number = 0; words >> number;) {
      row.push_back(number);
    }
    if (row.size() >= columns) {
      rows.push_back(row);
    }
  }
  return rows;
}

double printed_peak_pressure(const std::filesystem::path& folder) {
  double peak = 0;
  // Cell, face, pressure and two shears.
  for (const std::vector<double>& row : numeric_rows(folder / "job.dat", 5)) {
    peak = std::max(peak, row[2]);
  }
  return peak;
}

}  // namespace tribodamage::benchmarks
