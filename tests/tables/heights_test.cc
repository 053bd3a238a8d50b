#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "cases/input/tables/height_file.h"
#include "mesh/surface/roughness.h"
#include "tests/mesh/import/import_folder.h"

namespace tribodamage::mesh {
namespace {

using cases::HeightUnits;
using testing::HasSubstr;

auto are_micrometres(std::vector<double> values) {
  for (double& value : values) {
    value *= 1e-6;
  }
  return testing::Pointwise(testing::DoubleNear(1e-15), values);
}

class Heights : public ImportFolder {
 protected:
  HeightMap read(const std::string& text, const HeightUnits& units = {}) {
    return cases::read_heights(write("scan.csv", text), units);
  }
  std::string refusal_of(const std::string& text, const HeightUnits& units = {}) {
    return refusal([&] { read(text, units); });
  }
};

TEST_F(Heights, ReadsProfilesAsInstrumentsWriteThem) {
  for (const std::string text :
       {"x [mm],z [um]\n1,1.5\n1.002,-2\n1.004,3\n", "x (mm) z (\xB5m)\n1.004 3\n1.002 -2\n1 1.5",
        "X;Y;valid\r\n[mm];[nm];[1/0]\r\n1;1500;1\r\n1,0020;-2000;1\r\n1,004;3000;1\r\n",
        "Length,4.0 um\nID,0\n\nLateral um,Raw Micrometer,\n1000,1.5,,\n1002,-2,,\n1004,3,,\n",
        "X [ΜM];Z [NM]\n------;------\n1 000;1\u00A0500\n1 002;−2 000\n1 004;3 000\n",
        ",\"x\n[um]\",\"z\n[um]\"\n,1000,1.5\n,1002,-2\n,1004,3\n",
        "# x/um\ty/um\tz/um\n1000\t7\t1.5\n1002\t7\t-2\n1004\t7\t3\n"}) {
    const HeightMap map = read(text);
    EXPECT_THAT(map.heights, are_micrometres({1.5, -2, 3})) << text;
    EXPECT_THAT((std::vector{map.start_x, map.spacing_x, map.spacing_y}), are_micrometres({1000, 2, 0}))
        << text;
  }
}

TEST_F(Heights, TellsDecimalCommasInOneColumnFromTwoColumns) {
  const HeightUnits units{.height = 1e-6, .spacing = 1e-6};
  EXPECT_THAT(read("z\n0,12\n0,5\n-1,25\n", units).heights, are_micrometres({0.12, 0.5, -1.25}));
  EXPECT_THAT(refusal_of("0,12\n1,5\n2,25\n", units), testing::HasSubstr("needs no spacing"));
}

TEST_F(Heights, ResamplesUnevenPointsButNotRoundedOnes) {
  EXPECT_THAT(read("x [um],z [um]\n0,0\n1,2\n3,6\n4,0\n").heights, are_micrometres({0, 2, 4, 6, 0}));
  std::string text = "x [um],z [um]\n";
  std::vector<double> zigzag;
  for (int i = 0; i < 200; ++i) {
    text += fmt::format("{:.1f},{}\n", 0.15625 * i, zigzag.emplace_back(i % 2));
  }
  EXPECT_THAT(read(text).heights, are_micrometres(zigzag));
  EXPECT_NEAR(read(text).spacing_x, 0.15625e-6, 1e-10);
}

TEST_F(Heights, ReadsListsAndMatrices) {
  const auto list = read("0 0 1\n0 5 3\n2 0 2\n2 5 4\n", {.length = 1e-6, .height = 1e-6});
  EXPECT_THAT(list.heights, are_micrometres({1, 2, 3, 4}));
  EXPECT_THAT((std::vector{list.spacing_x, list.spacing_y}), are_micrometres({2, 5}));
  EXPECT_EQ(read("z/um,y/um,x/um\n1,0,0\n3,5,0\n2,0,2\n4,5,2\n").heights, list.heights);
  const auto matrix = read("1 5 3 4\n2 6 7 8\n", {.height = 1e-6, .spacing = 3e-6});
  EXPECT_EQ(matrix.columns, 4);
  EXPECT_THAT(matrix.heights, are_micrometres({1, 5, 3, 4, 2, 6, 7, 8}));
  EXPECT_EQ(read("z [um]\n1\n5\n2\n", {.spacing = 1e-6}).columns, 3);
}

TEST_F(Heights, NeverGuessesAUnitOrFillsAGap) {
  const std::string good = "x [mm],z [um]\n0,1\n1,2\n2,4\n";
  EXPECT_THAT(refusal_of(changed(good, " [mm]", "")), HasSubstr("[length_unit]"));
  EXPECT_THAT(refusal_of(changed(good, " [um]", "")), HasSubstr("[height_unit]"));
  EXPECT_THAT(refusal_of(changed(good, "x [mm],z [um]", "X unit,mm"), {.length = 1}),
              HasSubstr("[height_unit]"));
  EXPECT_THAT(refusal_of("# Width: 3 um\n1\n5\n2\n", {.spacing = 1}), HasSubstr("[height_unit]"));
  EXPECT_THAT(refusal_of(good, {.height = 1e-9}), HasSubstr("contradicts"));
  EXPECT_THAT(refusal_of(good, {.spacing = 1e-6}), HasSubstr("[spacing]"));
  EXPECT_THAT(refusal_of(changed(good, "[mm]", "[s]"), {.length = 1}), HasSubstr("not a length"));
  EXPECT_THAT(refusal_of(changed(good, "1,2", "1,NaN")), HasSubstr("scan.csv:3:"));
  EXPECT_THAT(refusal_of(changed(good, "1,2", "3,2")), HasSubstr("out of order"));
  EXPECT_THAT(refusal_of(changed(good, "1,2", "0,2")), HasSubstr("repeated"));
  EXPECT_THAT(refusal_of("x;z;valid\n0;1;1\n1;0;0\n2;1;1\n"), HasSubstr(":3: this point is marked"));
  EXPECT_THAT(refusal_of("x [mm];z [um]\n0;1,500\n1;2\n2;3\n"), HasSubstr("thousands"));
  EXPECT_THAT(refusal_of("0 0 1\n0 1 3\n2 0 2\n"), HasSubstr("do not fill a grid"));
  EXPECT_THAT(refusal_of("1 5 3 4\n2 6 7 8\n", {.height = 1}), HasSubstr("[spacing]"));
  EXPECT_THAT(refusal_of("0 0 10 20\n0 1 3 2\n10 2 1 1\n", {.height = 1, .spacing = 1}),
              HasSubstr("positions among"));
}

TEST(Roughness, OfATiltedCosineIsThatOfTheCosine) {
  HeightMap map{.spacing_x = 1, .spacing_y = 2, .columns = 1000};
  for (int row = 0; row < 3; ++row) {
    for (int i = 0; i < map.columns; ++i) {
      map.heights.push_back(5 + (0.3 * i) - (7 * row) + std::cos(std::numbers::pi * (i + 0.5) / 100));
    }
  }
  EXPECT_NEAR(ra(levelled(map)), 2 / std::numbers::pi, 1e-4);
  EXPECT_NEAR(rq(levelled(map)), std::sqrt(0.5), 1e-9);
  EXPECT_EQ(cropped(map, 10, 20).columns, 11);
  EXPECT_EQ(cropped(map, 10, 20).heights.at(11), map.heights[1010]);
  EXPECT_THAT(refusal([&] { cropped(map, 10, 2000); }), HasSubstr("within the scan"));
}

TEST(Roughness, IsCentredInterpolatedAndMirrored) {
  const HeightMap map{.spacing_x = 2, .spacing_y = 1, .columns = 3, .heights = {1, 2, 4, 11, 12, 14}};
  EXPECT_DOUBLE_EQ(height_at(map, 0, 0), 7);
  EXPECT_DOUBLE_EQ(height_at(map, 1, -0.5), 3);
  EXPECT_DOUBLE_EQ(height_at(map, 3, 1.5), 3);
  EXPECT_DOUBLE_EQ(height_at(map, -6, 0.5), 14);
  EXPECT_DOUBLE_EQ(height_at({.spacing_x = 2, .columns = 2, .heights = {1, 3}}, 0.5, 9), 2.5);
}

TEST(SyntheticSurface, HasTheAskedStatistics) {
  for (const auto& map : {synthetic_surface(2, 1, 5, 20'000, 0), synthetic_surface(2, 1, 5, 150, 150)}) {
    EXPECT_NEAR(rq(map), 2, 0.05);
    EXPECT_NEAR(ra(map) / rq(map), std::sqrt(2 / std::numbers::pi), 0.01);
    for (const int stride : {1, map.rows() > 1 ? map.columns : 1}) {
      const auto lag = static_cast<std::size_t>(std::lround(stride / map.spacing_x));
      double sum = 0;
      for (std::size_t i = lag; i < map.heights.size(); ++i) {
        sum += map.heights[i] * map.heights[i - lag];
      }
      EXPECT_NEAR(sum / static_cast<double>(map.heights.size() - lag) / (rq(map) * rq(map)), std::exp(-1),
                  0.03);
    }
  }
}

TEST(SyntheticSurface, DependsOnTheSeedAndNotOnTheSize) {
  const auto at = [](std::uint64_t seed, double length, double width) {
    return height_at(synthetic_surface(1, 1, seed, length, width), 0.75, -0.5);
  };
  EXPECT_NEAR(at(1, 2, 0), at(1, 31.3, 0), 1e-12);
  EXPECT_NEAR(at(1, 2, 2), at(1, 7.1, 4.4), 1e-12);
  // A published seed must keep its surface, on every platform and in every version.
  EXPECT_DOUBLE_EQ(height_at(synthetic_surface(1, 1, 1, 2, 0), 0, 0), -0.8761940862224731);
  EXPECT_NE(at(1, 2, 0), at(2, 2, 0));
  EXPECT_THAT(refusal([] { synthetic_surface(1, 1e-6, 1, 1, 1); }), HasSubstr("more than"));
}

}  // namespace
}  // namespace tribodamage::mesh
