#pragma once

#include <filesystem>
#include <string>
#include <vector>

// What the comparisons with CalculiX share. Its decks are in N, mm and MPa.
namespace tribodamage::benchmarks {

inline constexpr double youngs_modulus = 200e3;
inline constexpr double poissons_ratio = 0.3;
/// E*, of two such bodies.
inline constexpr double contact_modulus = youngs_modulus / (2 * (1 - poissons_ratio * poissons_ratio));

/// Grid lines from 0: `fine_cells` equal cells, then growing ones, the last cut off at `end`.
std::vector<double> graded_lines(double cell, int fine_cells, double growth, double end);
std::vector<double> mirrored(const std::vector<double>& half);

/// Runs the deck as `job` in the folder, on 2 threads. Returns the seconds it took.
double timed_job(const std::string& deck, const std::filesystem::path& folder);

/// The rows of a result file that begin with at least `columns` numbers.
std::vector<std::vector<double>> numeric_rows(const std::filesystem::path& file, std::size_t columns);
/// Of a job that prints CSTR.
double printed_peak_pressure(const std::filesystem::path& folder);

/// The seconds that CalculiX takes over one fretting cycle of a crown on a flat.
/// Throws if it does not finish, or if it misses Hertz's peak pressure by more than 2 %.
double calculix_seconds_per_cycle();

}  // namespace tribodamage::benchmarks
