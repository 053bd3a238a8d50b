#pragma once

#include <array>

// CalculiX's results for the example dovetail, in N, mm and MPa, on the flank at x > 0.
namespace tribodamage::solver::testing::dovetail {

inline constexpr double peak_pull = 200;
inline constexpr double least_pull = 20;
/// The flank lies on x + y = this.
inline constexpr double flank_sum = 9;
/// Its flat runs from x = 7.96 to 13.54.
inline constexpr std::array flank_xs{9.5, 10.75, 12.0};
inline constexpr double flank_middle = flank_xs[1];

struct Place {
  const char* body;
  double x;
  double y;
};

inline constexpr std::array<Place, 3> inner_places{{{"blade", 3, 2}, {"blade", 7, -1}, {"disc", 18, -6}}};

/// At the first peak of the pull, but for `slip_back`. Those of the flank are sizes.
struct Figures {
  double normal_force = 0;  ///< per thickness
  double tangential_force = 0;
  double slip = 0;       ///< at the middle
  double slip_back = 0;  ///< as the pull falls to its least
  std::array<double, 3> pressures{};
  std::array<double, 3> shears{};
  std::array<std::array<double, 4>, 3> stresses{};  ///< xx, yy, zz and xy
};

/// By CalculiX 2.20, with the deck of tests/benchmarks/calculix_dovetail.cc: 7,879 CPE6 cells for half the
/// model, at 0.3 of the example's size, a penalty of 10⁷ MPa/mm, and 20 increments each way. Cells at 0.5 of
/// the example's size give the same to 0.4 %, and they gave `slip_back`.
inline constexpr Figures recorded{
    .normal_force = 1089.9,
    .tangential_force = 324.3,
    .slip = 10.626e-3,
    .slip_back = 5.670e-3,
    .pressures = {101.5, 103.9, 113.9},
    .shears = {30.32, 31.01, 34.00},
    .stresses = {
        {{57.51, 142.16, 63.89, -31.23}, {-8.00, 51.35, 13.87, -107.90}, {59.79, 126.81, 59.71, -45.81}}}};

}  // namespace tribodamage::solver::testing::dovetail
