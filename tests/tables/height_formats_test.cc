#include <array>
#include <cstdint>
#include <limits>
#include <string>

#include <fmt/core.h>
#include <zlib.h>

#include "materials/base/limits.h"
#include "tests/tables/scan_folder.h"

namespace tribodamage::cases {
namespace {

using testing::AnyOf;
using testing::HasSubstr;

/// Each format holds the same 3 by 2 points, 2 µm by 5 µm apart, of which one was not measured.
class HeightFormats : public ScanFolder {
 protected:
  void expect_sample(const std::string& bytes) {
    const HeightScan found = scan(bytes);
    EXPECT_EQ(found.map.columns, 3);
    EXPECT_THAT(found.map.heights, are_micrometres({1, -2, 4, 3, gap, 5}));
    EXPECT_THAT((std::vector{found.map.spacing_x, found.map.spacing_y}), are_micrometres({2, 5}));
    EXPECT_EQ(found.warnings.at(0).code, "heights_filled");
    EXPECT_THAT(refusal_of(bytes, {.spacing = 1}), HasSubstr("[spacing]"));
  }

  /// From the end of its signature to the end of its heights, which `spare` bytes follow.
  void expect_every_cut_refused(const std::string& bytes, std::size_t signature, std::size_t spare = 0) {
    for (std::size_t size = signature; size + spare < bytes.size(); ++size) {
      EXPECT_THAT(refusal_of(bytes.substr(0, size)), AnyOf(HasSubstr("cut short"), HasSubstr("not a number")))
          << size;
    }
  }
};

std::string x3p_main(const std::string& height_axis, const std::string& data) {
  return fmt::format(R"(<?xml version="1.0"?><p:ISO5436_2 xmlns:p="http://www.opengps.eu/2008/ISO5436_2">
<Record1><FeatureType>SUR</FeatureType><Axes>
<CX><AxisType>I</AxisType><Increment>2e-006</Increment><Offset>0</Offset></CX>
<CY><AxisType>I</AxisType><Increment> 5e-6 </Increment></CY><CZ><AxisType>A</AxisType>{}</CZ></Axes></Record1>
<Record3><MatrixDimension><SizeX>3</SizeX><SizeY>2</SizeY><SizeZ>1</SizeZ></MatrixDimension>{}</Record3>
</p:ISO5436_2>)",
                     height_axis, data);
}

const std::string x3p_link = "<DataLink><PointDataLink>bindata/data.bin</PointDataLink></DataLink>";

TEST_F(HeightFormats, X3pInEachTypeAndAsAList) {
  const std::string doubles = bytes_of({1e-6, -2e-6, 4e-6, 3e-6, gap, 5e-6});
  const std::string main = x3p_main("<DataType>D</DataType>", x3p_link);
  expect_sample(zipped({{"main.xml", main}, {"bindata/data.bin", doubles}}));
  expect_sample(zipped({{"scan/main.xml", main}, {"scan/bindata/data.bin", doubles}}));
  const std::string flagged =
      changed(x3p_link, "</DataLink>", "<ValidPointsLink>valid.bin</ValidPointsLink></DataLink>");
  for (const auto& [type, bytes] : {std::pair("I", bytes_of<std::int16_t>({2, -4, 8, 6, 0, 10})),
                                    {"L", bytes_of<std::int32_t>({2, -4, 8, 6, 0, 10})},
                                    {"F", bytes_of<float>({2, -4, 8, 6, 0, 10})}}) {
    expect_sample(
        zipped({{"main.xml",
                 x3p_main(fmt::format("<DataType>{}</DataType><Increment>5e-7</Increment>", type), flagged)},
                {"bindata/data.bin", bytes},
                {"valid.bin", bytes_of<std::uint8_t>({0b101111})}}));
  }
  expect_sample(
      zipped({{"main.xml", x3p_main("",
                                    "<DataList><Datum>1e-6</Datum><Datum>-2e-6</Datum><Datum>4e-6</"
                                    "Datum><Datum>3e-6</Datum><Datum/><Datum>5e-6</Datum></DataList>")}}));

  const auto refusal_with = [&](const std::string& from, const std::string& to) {
    return refusal_of(zipped({{"main.xml", changed(main, from, to)}, {"bindata/data.bin", doubles}}));
  };
  EXPECT_THAT(refusal_with("<SizeX>3", "<SizeX>4"), HasSubstr("cut short"));
  EXPECT_THAT(refusal_with("<SizeX>3", "<SizeX>2"), HasSubstr("more than the 4"));
  EXPECT_THAT(refusal_with("<SizeX>3", "<SizeX>9000000"), HasSubstr(limits::height_points.rule()));
  EXPECT_THAT(refusal_with("<SizeZ>1", "<SizeZ>2"), HasSubstr("several layers"));
  EXPECT_THAT(refusal_with("<AxisType>I", "<AxisType>A"), HasSubstr("absolute axes"));
  EXPECT_THAT(refusal_with("bindata/", "../"), HasSubstr("missing"));
  expect_every_cut_refused(zipped({{"main.xml", main}, {"bindata/data.bin", doubles}}), 4);
}

TEST_F(HeightFormats, AnArchiveIsHeldToItsLimitsAndItsChecksums) {
  const std::string whole = zipped({{"main.xml", x3p_main("<DataType>D</DataType>", x3p_link)}});
  const auto with_field = [&](std::size_t offset, std::uint32_t value) {
    return refusal_of(std::string(whole).replace(whole.find("PK\1\2") + offset, 4, bytes_of({value})));
  };
  constexpr std::size_t checksum = 16;
  constexpr std::size_t unpacked_size = 24;
  EXPECT_THAT(with_field(unpacked_size, limits::unpacked.most + 1), HasSubstr(limits::unpacked.rule()));
  EXPECT_THAT(with_field(unpacked_size, 10), HasSubstr("damaged"));
  EXPECT_THAT(with_field(checksum, 1), HasSubstr("damaged"));
  std::map<std::string, std::string> parts;
  while (parts.size() <= limits::archive_parts.most) {
    parts[std::to_string(parts.size())];
  }
  EXPECT_THAT(refusal_of(zipped(parts)), HasSubstr(limits::archive_parts.rule()));
}

TEST_F(HeightFormats, SdfAsTextAndBinary) {
  const std::string text =
      "aISO-1.0\r\nManufacID = none\r\nNumPoints = 3\r\nNumProfiles = 2\r\nXscale = 2.0E-6\r\nYscale = "
      "5.0E-6\r\n"
      "Zscale = 1.0E-7\r\nCompression = 0\r\nDataType = 7\r\nCheckType = 0\r\n*\r\n10 -20 40 30\r\nBAD "
      "50\r\n*\r\n";
  expect_sample(text);
  expect_sample("\xEF\xBB\xBF" + changed(text, "aISO-1.0", "aBCR-0.0"));
  expect_every_cut_refused(text, 8, 4);
  EXPECT_THAT(refusal_of(changed(text, " 50", " 50 60")), HasSubstr("more than the 6"));
  EXPECT_THAT(refusal_of(changed(text, "Zscale", "Z")), HasSubstr("lacks Zscale"));

  const std::string names(34, ' ');
  const std::string scales = bytes_of({2e-6, 5e-6, 1e-7, -1.0});
  const std::string first = "bISO-1.0" + names + bytes_of<std::uint16_t>({3, 2}) + scales +
                            bytes_of<char>({0, 5, 0}) + bytes_of<std::int16_t>({10, -20, 40, 30, -32768, 50});
  expect_sample(first);
  expect_sample("bISO-2.0" + names + bytes_of<std::uint32_t>({3, 2}) + scales + bytes_of<char>({0, 7, 0}) +
                bytes_of<double>({10, -20, 40, 30, std::numeric_limits<double>::lowest(), 50}));
  expect_every_cut_refused(first, 8);
}

TEST_F(HeightFormats, DigitalSurfPlainAndCompressed) {
  std::string header(512, '\0');
  const auto put = [&](std::size_t offset, const std::string& bytes) {
    header.replace(offset, bytes.size(), bytes);
  };
  put(0, "DIGITAL SURF" + bytes_of<std::int16_t>({0, 1, 1, 2}));
  put(86, bytes_of<std::int16_t>({1}));
  put(98, bytes_of<std::int16_t>({32}) + bytes_of<std::int32_t>({-4, 10, 3, 2, 6}) +
              bytes_of<float>({2000, 5, 0.5}));
  put(180, fmt::format("{:16}", "nm") + "\xB5m              " + "um");
  put(334, bytes_of<std::int16_t>({4, 2}));
  const std::string heights = bytes_of<std::int32_t>({2, -4, 8, 6, -6, 10});
  expect_sample(header + "note.." + heights);
  expect_every_cut_refused(header + "note.." + heights, 12);

  std::string list = bytes_of<std::uint32_t>({2});
  std::string streams;
  for (const std::string& half : {heights.substr(0, 12), heights.substr(12)}) {
    std::array<Bytef, 100> packed{};
    uLongf size = packed.size();
    ASSERT_EQ(compress(packed.data(), &size, reinterpret_cast<const Bytef*>(half.data()), half.size()), Z_OK);
    list += bytes_of<std::uint32_t>({12, static_cast<std::uint32_t>(size)});
    streams.append(packed.begin(), packed.begin() + size);
  }
  const std::string compressed = changed(header, "DIGITAL SURF", "DSCOMPRESSED") + "note.." + list + streams;
  expect_sample(compressed);
  expect_every_cut_refused(compressed, 12);

  put(290, bytes_of<std::int16_t>({2}));
  EXPECT_THAT(read(header + "note.." + heights).heights, are_micrometres({-4, 2, -1, -5, gap, -3}));
  put(18, bytes_of<std::int16_t>({10}));
  EXPECT_THAT(refusal_of(header + "note.." + heights), HasSubstr("extract one surface"));
}

TEST_F(HeightFormats, SpipText) {
  const std::string text =
      "# File Format = ASCII\n# x-pixels = 3\n# y-pixels = 2\n# x-length = 6000\n# y-length = 10000\n"
      "# Bit2nm = 10\n# voidpixels = 1\n# Start of Data:\n100\t-200\t400\n300\t0\t500\n0 0 0\n0 1 0\n";
  expect_sample(text);
  expect_every_cut_refused(text, 21, 1);
  expect_sample(changed(changed(text, "Bit2nm = 10", "z-unit = [µm]"), "100\t-200\t400\n300\t0\t500\n",
                        "1\t-2\t4\n3\t0\t5\n# Void pixels\n"));
}

TEST_F(HeightFormats, SpipProfile) {
  const std::string text =
      "# File Format = ASCII\n# points   = 4\n# X-Axis: [mm]; Y-Axis: µm\n# length = 0.006\n"
      "# Start of Data:\n# x-phys\t y-val\n#------\n0.010\t1\n0.012\t-2\n0.014\t4\n0.016\t3\n";
  const mesh::HeightMap map = read(text);
  EXPECT_THAT(map.heights, are_micrometres({1, -2, 4, 3}));
  EXPECT_THAT((std::vector{map.start_x, map.spacing_x, map.spacing_y}), are_micrometres({10, 2, 0}));
  expect_every_cut_refused(text, 21, 1);
  EXPECT_THAT(refusal_of(text + "0.018\t1\n"), HasSubstr("more than the 4"));
  EXPECT_THAT(refusal_of(changed(text, "0.014", "0.015")), HasSubstr("evenly, at point 3"));
  EXPECT_THAT(refusal_of(changed(text, "µm", "pA")), HasSubstr("no length"));
}

TEST_F(HeightFormats, OthersAreNamedWithTheWayToConvert) {
  using namespace std::string_literals;
  for (const auto& [start, name] : {std::pair("VK4_\0"s, "Keyence"),
                                    {"GWYPGwyContainer\0"s, "Gwyddion's .gwy"},
                                    {"\x88\x1b\x03\x6f\0"s, "Zygo"},
                                    {"Zygo XYZ Data File - Format 1\n1 2 3\n"s, "Zygo"}}) {
    EXPECT_THAT(refusal_of(start), testing::AllOf(HasSubstr(name), HasSubstr("export it as X3P")));
  }
  EXPECT_THAT(refusal([&] { read_heights(write("a.PLU", "Fri\0"s), {}); }), HasSubstr("Sensofar"));
  EXPECT_TRUE(is_instrument_file(write("a.datx", "\x89HDF\r\n\x1a\n\0"s)));
  EXPECT_EQ(refusal_of("VK6 scan\nx [um],z [um]\n0,1\n1,2\n2,1\n"), "accepted");
}

}  // namespace

}  // namespace tribodamage::cases
