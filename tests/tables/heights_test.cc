#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include <fmt/core.h>

#include "cases/input/tables/height_file.h"
#include "mesh/surface/gaps.h"
#include "mesh/surface/roughness.h"
#include "tests/tables/scan_folder.h"

namespace tribodamage::cases {
namespace {

using mesh::HeightMap;
using mesh::synthetic_surface;
using testing::HasSubstr;

using Heights = ScanFolder;

/// Of `columns` by `rows` points, 2 µm by 5 µm apart. `line` gives the text of each from x, y and a height.
std::string list_of(int columns, int rows, const std::function<std::string(double, double, double)>& line) {
  std::string text;
  for (int point = 0; point < columns * rows; ++point) {
    const int row = point / columns;
    text += line(2.0 * (point % columns), 5.0 * row, ((point * point) % 11) / 8.0);
  }
  return text;
}

std::string plain_point(double x, double y, double z) {
  return fmt::format("{} {} {}\n", x, y, z);
}

const HeightOptions in_micrometres{.length = 1e-6, .height = 1e-6};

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
  const HeightOptions units{.height = 1e-6, .spacing = 1e-6};
  EXPECT_THAT(read("z\n0,12\n0,5\n-1,25\n", units).heights, are_micrometres({0.12, 0.5, -1.25}));
  EXPECT_THAT(refusal_of("0,12\n1,5\n2,25\n", units), testing::HasSubstr("needs no spacing"));
}

TEST_F(Heights, ResamplesUnevenPointsButNotRoundedOnes) {
  EXPECT_THAT(read("x [um],z [um]\n0,0\n1,2\n2.5,5\n3,6\n4,0\n").heights, are_micrometres({0, 2, 4, 6, 0}));
  EXPECT_THAT(read("x [um],z [um]\n0,0\n1,2\n3,6\n4,0\n").heights, are_micrometres({0, 2, gap, 6, 0}));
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

TEST_F(Heights, NeverGuessesAUnitOrANumber) {
  const std::string good = "x [mm],z [um]\n0,1\n1,2\n2,4\n";
  EXPECT_THAT(refusal_of(changed(good, " [mm]", "")), HasSubstr("[length_unit]"));
  EXPECT_THAT(refusal_of(changed(good, " [um]", "")), HasSubstr("[height_unit]"));
  EXPECT_THAT(refusal_of(changed(good, "x [mm],z [um]", "X unit,mm"), {.length = 1}),
              HasSubstr("[height_unit]"));
  EXPECT_THAT(refusal_of("# Width: 3 um\n1\n5\n2\n", {.spacing = 1}), HasSubstr("[height_unit]"));
  EXPECT_THAT(refusal_of(good, {.height = 1e-9}), HasSubstr("contradicts"));
  EXPECT_THAT(refusal_of(good, {.spacing = 1e-6}), HasSubstr("[spacing]"));
  EXPECT_THAT(refusal_of(changed(good, "[mm]", "[s]"), {.length = 1}), HasSubstr("not a length"));
  EXPECT_THAT(refusal_of(changed(good, "1,2", "1,2x")), HasSubstr("scan.csv:3:"));
  EXPECT_THAT(refusal_of(changed(good, "1,2", "Paused")), HasSubstr("scan.csv:3:"));
  EXPECT_THAT(refusal_of(changed(good, "1,2", ",2")), HasSubstr(":3: this height has no position"));
  EXPECT_THAT(refusal_of("x [mm],z [um]\n0.5,\n1.5,\n2.5,\n"),
              HasSubstr(":1: the column \"z [um]\" is empty"));
  EXPECT_THAT(refusal_of(good + "3"), HasSubstr("cut short"));
  EXPECT_THAT(refusal_of("0,0,1 um\n1,0,2 um\n2,0,1 um\n", in_micrometres), HasSubstr("no row of numbers"));
  EXPECT_THAT(refusal_of(changed(good, "1,2", "3,2")), HasSubstr("out of order"));
  EXPECT_THAT(refusal_of(changed(good, "1,2", "0,2")), HasSubstr("repeated"));

  EXPECT_THAT(refusal_of("x [mm];z [um]\n0;1,500\n1;2\n2;3\n"), HasSubstr("thousands"));
  EXPECT_THAT(refusal_of("0 0 1\n0 1 3\n2 0 2\n"), HasSubstr("do not fill a grid"));
  EXPECT_THAT(refusal_of("1 5 3 4\n2 6 7 8\n", {.height = 1}), HasSubstr("[spacing]"));
  EXPECT_THAT(refusal_of("0 0 10 20\n0 1 3 2\n10 2 1 1\n", {.height = 1, .spacing = 1}),
              HasSubstr("positions among"));
}

TEST_F(Heights, TakesEverySpellingOfAGapForOneAndCountsIt) {
  for (const std::string cell :
       {"", "NaN", "-nan", "BAD", "***", "No Data", "#N/A", "-1.#IND00", "inf", "-9999", "9999.99", "-999.25",
        "1.70141e38", "-3.4028235e+38", "-32768", "65535", "1e10"}) {
    const HeightScan found = scan(fmt::format("x [um],z [um]\n0,1\n1,{0}\n2,2\n3,1.5\n4,{0}\n", cell));
    EXPECT_THAT(found.map.heights, are_micrometres({1, gap, 2, 1.5, gap})) << cell;
    EXPECT_THAT(found.warnings.at(0).message, HasSubstr("2 of its 5 points")) << cell;
  }
  EXPECT_THAT(scan("x [um],z [um]\n0,1\n1,-9999\n2,2\n3,1\n").warnings.at(0).message,
              HasSubstr("with -9999"));
  EXPECT_THAT(read("x;z;valid\n0;1;1\n1;0;0\n2;1;1\n3;2;1\n", in_micrometres).heights,
              are_micrometres({1, gap, 1, 2}));
  EXPECT_THAT(read(",5,3,\n,,,\n2,,7,8\n1,4,,\n", {.height = 1e-6, .spacing = 1e-6}).heights,
              are_micrometres({gap, 5, 3, gap, gap, gap, gap, gap, 2, gap, 7, 8, 1, 4, gap, gap}));
  EXPECT_THAT(refusal_of("x [um],z [um]\n0,-9999\n1,-9999\n2,-9999\n"), HasSubstr("only 0 of its 3 points"));
}

TEST_F(Heights, TellsAMarkerFromAHeightOfTheSameDigits) {
  const auto gaps_with = [&](double level, double slope, const std::string& odd,
                             const NoDataMarkers& markers = {}) {
    std::string text = "x [um],z [nm]\n";
    for (int i = 0; i < 100; ++i) {
      text += fmt::format("{},{}\n", i,
                          i == 50 ? odd : fmt::format("{:.2f}", level + (slope * (i - 50)) + std::sin(i)));
    }
    return count_gaps(read(text, {.no_data = markers}));
  };
  EXPECT_EQ(gaps_with(9999, 300, "9999"), 0);
  EXPECT_EQ(gaps_with(0, 300, "9999"), 1);  // within the range of the heights
  EXPECT_EQ(gaps_with(0, 0, "-20"), 0);     // a scratch
  EXPECT_EQ(gaps_with(0, 0, "-1000"), 1);
  EXPECT_EQ(gaps_with(500, 0, "0"), 1);
  EXPECT_EQ(gaps_with(0, 0, "-1000", no_data_markers("none")), 0);
  EXPECT_EQ(gaps_with(0, 0, "-20", no_data_markers("-20")), 1);
}

TEST_F(Heights, FindsTheGridOfAListWithJitterOrGaps) {
  const HeightMap clean = read(list_of(12, 9, plain_point), in_micrometres);
  std::mt19937 engine(1);
  const auto jitter = [&] { return (static_cast<double>(engine() % 401) / 1000) - 0.2; };
  const HeightMap shaken = read(list_of(12, 9,
                                        [&](double x, double y, double z) {
                                          const double shaken_x = x + jitter();
                                          return plain_point(shaken_x, y + jitter(), z);
                                        }),
                                in_micrometres);
  EXPECT_EQ(shaken.heights, clean.heights);
  EXPECT_NEAR(shaken.spacing_x, 2e-6, 1e-8);
  EXPECT_NEAR(shaken.spacing_y, 5e-6, 2e-8);

  const HeightMap holed = read(list_of(12, 9,
                                       [](double x, double y, double z) {
                                         return y == 10 || (x == 6 && y == 25) ? "" : plain_point(x, y, z);
                                       }),
                               in_micrometres);
  ASSERT_EQ(holed.heights.size(), clean.heights.size());
  EXPECT_EQ(count_gaps(holed), 13);
  EXPECT_TRUE(std::isnan(holed.heights[(5 * 12) + 3]));
  EXPECT_EQ(holed.heights.back(), clean.heights.back());
  EXPECT_THAT(refusal_of(list_of(12, 9,
                                 [](double x, double y, double z) {
                                   return y == 40 && x > 8 ? "" : plain_point(x, y, z);
                                 }),
                         in_micrometres),
              HasSubstr("cut short"));

  const std::string cloud = list_of(12, 9, [&](double /*x*/, double /*y*/, double z) {
    const double x = 100 * jitter();
    return fmt::format("{} {} {} 0 0 1\n", x, 100 * jitter(), z);
  });
  EXPECT_THAT(refusal_of(cloud, {.height = 1e-6, .spacing = 1e-6}), HasSubstr("positions among"));
}

TEST_F(Heights, PicksXYAndZFromMoreColumns) {
  const HeightMap clean = read(list_of(4, 3, plain_point), in_micrometres);
  const auto formatted = [](const char* pattern) {
    return list_of(4, 3, [pattern, count = 0](double x, double y, double z) mutable {
      return fmt::format(fmt::runtime(pattern), x, y, z, ++count);
    });
  };
  for (const std::string& text :
       {formatted("{0} {1} {2} 0 0 1\n"), formatted("{3},{0},{1},{2}\n"),
        "grey;z;x;y\n" + formatted("200;{2};{0};{1}\n"), formatted("{0},{1},{2},ok\n"),
        formatted("{0} {1} {2} pass {3} of 12\n"), "name,x,y,z,remark\n" + formatted("P{3},{0},{1},{2},\n"),
        changed(formatted("{0}\t{1}\t{2}\n"), "\n2\t5", "\tdust here\n2\t5") + "End of scan\n"}) {
    const HeightMap map = read(text, in_micrometres);
    EXPECT_EQ(map.heights, clean.heights) << text;
    EXPECT_EQ(map.spacing_y, clean.spacing_y) << text;
  }
  EXPECT_EQ(scan(formatted("{0} {1} {2} 0 0 1\n"), in_micrometres).warnings.at(0).code, "columns_ignored");
  EXPECT_THAT(refusal_of(formatted("{0} {1} {2} 0 0 1\n"), {.height = 1e-6, .spacing = 2e-6}),
              HasSubstr("needs no spacing"));
  EXPECT_THAT(refusal_of(formatted("{0} {1} {2} {0}.5 {1} {2}\n"), in_micrometres),
              HasSubstr("side by side"));
  EXPECT_THAT(read("x [um] z [um] remark\n0 1 start of scan\n1 3\n2 2 ok\n").heights,
              are_micrometres({1, 3, 2}));
}

TEST_F(Heights, FollowsGwyddionsHeader) {
  const std::string matrix = "1e-6\t2e-6\t4e-6\n3e-6\t0\t5e-6\n";
  const std::string english = "# Channel: Height\n# Width: 6.000 µm\n# Height: 0.0100 mm\n# Value units: m\n";
  for (const std::string& header :
       {english,
        std::string("# Канал: Z\n# Ширина: 6,000 µm\n# Высота: 10,00 µm\n# Единицы измерения: m\n")}) {
    const HeightMap map = read(header + matrix);
    EXPECT_THAT(map.heights, are_micrometres({1, 2, 4, 3, 0, 5}));
    EXPECT_THAT((std::vector{map.spacing_x, map.spacing_y}), are_micrometres({2, 5}));
  }
  EXPECT_THAT(refusal_of(english + matrix, {.spacing = 2e-6}), HasSubstr("[spacing]"));
  EXPECT_THAT(refusal_of(english + matrix, {.height = 1e-6}), HasSubstr("[height_unit]"));
  EXPECT_EQ(refusal_of(changed(english, "0.0100", "0.004") + matrix, {.height = 1, .spacing = 2e-6}),
            "accepted");
  EXPECT_THAT(refusal_of(changed(english, "units: m", "units: V") + matrix), HasSubstr("no length"));
  EXPECT_THAT(refusal_of(english + matrix + english + matrix), HasSubstr("several of Gwyddion's channels"));
  const HeightMap list =
      read("# Channel: Z\n# Lateral units: mm\n# Value units: µm\n0 0 1\n1 0 2\n0 2 3\n1 2 4\n");
  EXPECT_THAT(list.heights, are_micrometres({1, 2, 3, 4}));
  EXPECT_DOUBLE_EQ(list.spacing_y, 2e-3);
}

TEST(Gaps, AreBridgedInAProfileAndHeldAtItsEnds) {
  EXPECT_THAT(
      filled(HeightMap{.spacing_x = 1, .columns = 7, .heights = {gap, 1, gap, gap, 4, 2, gap}}).heights,
      testing::Pointwise(testing::DoubleEq(), {1, 1, 2, 3, 4, 2, 2}));
}

TEST(Gaps, InASaddleAreFilledByTheSaddle) {
  // x² − y² meets Laplace's equation, and its differences do so exactly.
  HeightMap saddle{.spacing_x = 1, .spacing_y = 2, .columns = 64};
  for (int point = 0; point < 64 * 48; ++point) {
    const int row = point / 64;
    saddle.heights.push_back(std::pow((point % 64) - 20, 2) - std::pow(2 * (row - 20), 2));
  }
  for (const auto& [radius, share] : {std::pair(2, 1e-6), {15, 0.01}}) {
    HeightMap holed = saddle;
    for (int point = 0; point < 64 * 48; ++point) {
      const int row = point / 64;
      holed.heights[point] = std::hypot((point % 64) - 30, row - 25) <= radius ? gap : holed.heights[point];
    }
    const auto [lowest, highest] = std::ranges::minmax(saddle.heights);
    EXPECT_THAT(filled(holed).heights,
                testing::Pointwise(testing::DoubleNear(share * (highest - lowest)), saddle.heights))
        << radius;
  }
}

TEST(Gaps, DoNotTiltTheLevelledSurface) {
  HeightMap plane{.spacing_x = 1, .spacing_y = 1, .columns = 10};
  for (int point = 0; point < 100; ++point) {
    const int row = point / 10;
    plane.heights.push_back(point % 10 > row ? gap : 3 + (2 * (point % 10)) - (5 * row));
  }
  EXPECT_LT(rq(levelled(plane)), 1e-12);
  EXPECT_EQ(count_gaps(levelled(plane)), 45);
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
  EXPECT_DOUBLE_EQ(height_at(HeightMap{.spacing_x = 2, .columns = 2, .heights = {1, 3}}, 0.5, 9), 2.5);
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
}  // namespace tribodamage::cases
