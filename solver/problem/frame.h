#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Results as plain arrays, in SI. No array holds NaN or infinity.
namespace tribodamage::solver {

struct Array {
  std::string name;
  std::string unit;  ///< "1" if it has no dimension
  int components = 1;
  std::vector<double> values;                ///< a row after another
  bool is_integer = false;                   ///< stored as 32-bit integers
  std::vector<std::string> component_names;  ///< empty, or one a component
};

/// The nodes of quadratic cells are in tensor order, with the first direction running fastest.
enum class CellShape : std::uint8_t {
  polyline,
  quadratic_line,
  biquadratic_quadrilateral,
  triangle,
  triquadratic_hexahedron
};

/// Where one rank's points and cells lie in the whole grid. Neighbouring pieces share points.
struct Piece {
  std::int64_t all_points = 0;
  std::int64_t all_cells = 0;
  std::vector<std::int64_t> point_numbers;  ///< rising
  std::vector<std::int64_t> cell_numbers;   ///< rising
};

/// Cells of one shape. A grid with no cells still lists its arrays.
struct Grid {
  CellShape shape = CellShape::polyline;
  std::vector<double> points;            ///< x y z of each, undeformed
  std::vector<std::int64_t> offsets{0};  ///< cell i has connectivity[offsets[i]] up to offsets[i + 1]
  std::vector<std::int64_t> connectivity;
  std::vector<Array> point_data;
  std::vector<Array> cell_data;
  std::optional<Piece> piece;  ///< absent if the grid is whole
};

/// The tables that a run may fill, beside its history.
inline constexpr std::string_view contact_table = "contact";
inline constexpr std::string_view loop_table = "loop";
inline constexpr std::string_view profiles_table = "profiles";
inline constexpr std::string_view particles_table = "particles";
inline constexpr std::string_view realisations_table = "realisations";
inline constexpr std::string_view pits_table = "pits";
inline constexpr std::string_view lives_table = "lives";
inline constexpr std::array table_names{contact_table,   lives_table,        loop_table, profiles_table,
                                        particles_table, realisations_table, pits_table};

/// The series that the realisations fill.
inline constexpr std::string_view probability_series = "crack_probability";  ///< timed in cycles
inline constexpr std::string_view patterns_series = "patterns";  ///< timed by the realisation's number

/// Stands for an endless life, which ParaView could not colour.
inline constexpr double longest_life = 1e30;

/// All the bodies at one point of the run. Points move with a surface that recedes.
struct Frame {
  double cycle = 0;
  double time = 0;
  Grid volume;
  Grid surface;
  Grid cracks;
};

}  // namespace tribodamage::solver
