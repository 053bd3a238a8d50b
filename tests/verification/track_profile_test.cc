// The tracks of meshes with the profiles of real parts.

#include <cmath>
#include <numbers>
#include <random>

#include <gmock/gmock.h>

#include "mesh/shapes/imported_track.h"
#include "tests/verification/parts.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::CellType;
using std::numbers::pi;

/// y and the height, in millimetres.
using Place = std::array<double, 2>;

/// Half an outline from its middle, as circular arcs. Each has a length and a curvature, after a turn.
struct Arc {
  double length = 0;
  double curvature = 0;
  double turn = 0;
};

Place along(const std::vector<Arc>& arcs, double distance) {
  Place place{};
  double angle = 0;
  double left = std::abs(distance);
  for (const auto& [length, curvature, turn] : arcs) {
    const double step = std::min(left, length);
    const double half_turn = curvature * step / 2;
    const double chord = curvature == 0 ? step : 2 * std::sin(half_turn) / curvature;
    angle += turn + half_turn;
    place = {place[0] + chord * std::cos(angle), place[1] + chord * std::sin(angle)};
    angle += half_turn;
    left -= step;
  }
  return {std::copysign(place[0], distance), place[1]};
}

/// A crown of 300 mm, shoulders of 80 mm, gauge corners of 13 mm, and flanks that are undercut.
const std::vector<Arc> rail{{10, -1 / 300.0}, {16, -1 / 80.0}, {18, -1 / 13.0}, {12, 0}};
/// A groove of 5 mm, with lands beside it, and then steps down to lower lands.
const std::vector<Arc> raceway{{5, 1 / 5.0}, {2, 0, -1}, {1, 0, -pi / 2}, {2, 0, pi / 2}};

/// `place` takes a share along the track, y, the height, and a share of the way up from the base. With
/// `scatter`, nodes stray from their rows, except from those at whole millimetres of the outline.
std::shared_ptr<mesh::ImportedBody> swept(CellType type, const std::vector<Arc>& arcs,
                                          std::array<int, 2> counts, double scatter,
                                          const std::function<Coordinates(double, Place, double)>& place) {
  double half = 0;
  std::ranges::for_each(arcs, [&](const Arc& arc) { half += arc.length; });
  std::mt19937 random(1);
  std::uniform_real_distribution<double> stray(-scatter, scatter);
  return mapped_part(type, {counts[0], counts[1], 1}, [&](const Coordinates& at) {
    double distance = half * (2 * at[1] - 1);
    if (std::abs(distance - std::round(distance)) > 1e-9) {
      distance += stray(random) * 2 * half / counts[1];
    }
    Place section = along(arcs, distance);
    section[0] = at[2] == 1 ? section[0] : 0.5 * distance;
    Coordinates point = place(at[0] + stray(random) / counts[0], section, at[2]);
    // As a file would round them.
    std::ranges::for_each(point, [](double& value) { value = 1e-3 * std::round(value * 1e5) / 1e5; });
    return point;
  });
}

void expect_profile(const mesh::Track& track, const std::vector<Arc>& arcs,
                    const std::vector<double>& distances, double tolerance) {
  for (const double distance : distances) {
    const auto [y, height] = along(arcs, distance);
    EXPECT_NEAR(track.drop_at(1e-3 * y), -1e-3 * height, tolerance) << distance;
  }
}

TEST(TrackProfile, ARailHeadIsStraight) {
  for (const auto& [type, across, scatter] : {std::tuple(CellType::hexahedron8, 34, 0.0),
                                              {CellType::hexahedron20, 18, 0.0},
                                              {CellType::tetrahedron4, 26, 0.3},
                                              {CellType::tetrahedron10, 26, 0.1}}) {
    SCOPED_TRACE(static_cast<int>(type));
    const auto head = [&, type = type, across = across, scatter = scatter](double wave) {
      return swept(type, rail, {20, across}, scatter, [&](double share, Place section, double up) {
        return Coordinates{100 * share, section[0],
                           std::lerp(-60, section[1] - wave * std::sin(9 * share), up)};
      });
    };
    const mesh::Track track = mesh::find_track(*head(0), false).value();
    EXPECT_EQ(track.curvature, 0);
    EXPECT_NEAR(track.full_depth, 0.06, 1e-6);
    expect_profile(track, rail, {0, 3.3, -7, 17.1}, 3e-6);
    expect_profile(track, rail, {-31, 35}, 3e-5);
    EXPECT_FALSE(mesh::find_track(*head(0.3), false));
  }
}

TEST(TrackProfile, AGrooveWithShouldersIsRound) {
  for (const auto& [type, scatter] : {std::pair(CellType::hexahedron8, 0.0), {CellType::tetrahedron4, 0.3}}) {
    for (const double outward : {1.0, -1.0}) {
      for (const double turn : {0.4, 3.0}) {
        SCOPED_TRACE(::testing::Message() << scatter << ' ' << outward << ' ' << turn);
        const auto ring = [&, type = type, scatter = scatter](double wave) {
          return swept(type, raceway, {24, 60}, scatter, [&](double share, Place section, double up) {
            const double radius = 30 + outward * std::lerp(-8, section[1] + wave * std::sin(9 * share), up);
            const double angle = turn * (share - 0.4);
            return Coordinates{2 + radius * std::sin(angle), section[0],
                               outward * (radius * std::cos(angle) - 30)};
          });
        };
        const mesh::Track track = mesh::find_track(*ring(0), false).value();
        EXPECT_NEAR(track.curvature * 0.03, outward, 1e-4);
        EXPECT_NEAR(track.tip[0], 0.002, 1e-7);
        EXPECT_NEAR(track.tip[1], 0, 1e-7);
        expect_profile(track, raceway, {0.5, -2.2, 4.1, 6.2, -8.7}, 1e-6);
        EXPECT_FALSE(mesh::find_track(*ring(0.1), false));
      }
    }
  }
}

}  // namespace
}  // namespace tribodamage::solver::testing
