#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include <fmt/core.h>

#include "cases/input/tables/height_formats.h"
#include "cases/input/tables/zip_archive.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/scanner.h"

namespace tribodamage::cases {
namespace {

std::string_view x3p_text(const pugi::xml_node& parent, const char* name) {
  return trimmed(parent.child_value(name));
}

double x3p_number(const pugi::xml_node& parent, const char* name, std::optional<double> fallback = {}) {
  const std::string_view text = x3p_text(parent, name);
  const auto number = text.empty() ? fallback : mesh::to_real(text);
  if (!number || !std::isfinite(*number)) {
    throw BadInput("", fmt::format(R"(in main.xml, {}/{} = "{}": it must be a number; export the file again)",
                                   parent.name(), name, abridged(text)));
  }
  return *number;
}

/// A point that was not measured is an empty Datum. Of "x;y;z", the height is the last.
std::vector<double> x3p_listed_heights(const pugi::xml_node& list, std::size_t points) {
  std::string text;
  std::size_t count = 0;
  for (const pugi::xml_node datum : list.children("Datum")) {
    const std::string_view values = datum.child_value();
    const std::string_view height = trimmed(values.substr(values.rfind(';') + 1));
    text.append(height.empty() ? "NaN" : height) += ' ';
    ++count;
  }
  std::string_view rest = text;
  auto heights = take_text_heights(rest, points);
  if (count != points || !trimmed(rest).empty()) {
    throw BadInput("",
                   fmt::format("it lists other heights than the {} that it counts; export it again", points));
  }
  return heights;
}

std::vector<double> x3p_linked_heights(ZipArchive& archive, const std::string& folder,
                                       const pugi::xml_node& link, std::string_view type,
                                       std::size_t points) {
  const auto part = [&](const char* name) {
    return archive.read(folder + replaced(x3p_text(link, name), {{"\\", "/"}}));
  };
  if (type != "I" && type != "L" && type != "F" && type != "D") {
    throw BadInput(
        "", fmt::format(R"(in main.xml, CZ/DataType = "{}": it must be I, L, F or D)", abridged(type)));
  }
  const std::string bytes = part("PointDataLink");
  std::string_view rest = bytes;
  auto heights = type == "I"   ? take_binary_heights<std::int16_t>(rest, points)
                 : type == "L" ? take_binary_heights<std::int32_t>(rest, points)
                 : type == "F" ? take_binary_heights<float>(rest, points)
                               : take_binary_heights<double>(rest, points);
  if (!rest.empty()) {
    throw BadInput("",
                   fmt::format("it holds more than the {} heights that it counts; export it again", points));
  }
  if (!x3p_text(link, "ValidPointsLink").empty()) {
    const std::string bits = part("ValidPointsLink");  // from the lowest of each byte
    require_bytes(bits, (points + 7) / 8, "its flags of valid points");
    for (std::size_t i = 0; i < points; ++i) {
      if ((static_cast<unsigned char>(bits[i / 8]) & (1U << (i % 8))) == 0) {
        heights[i] = std::numeric_limits<double>::quiet_NaN();
      }
    }
  }
  return heights;
}

}  // namespace

bool is_x3p(const ZipArchive& archive) {
  return !archive.find("main.xml").empty();
}

StoredHeights read_x3p(ZipArchive& archive) {
  const std::string main = archive.has("main.xml") ? "main.xml" : archive.find("main.xml");
  const pugi::xml_document document = archive.read_xml(main);
  const pugi::xml_node axes = document.document_element().child("Record1").child("Axes");
  const pugi::xml_node data = document.document_element().child("Record3");
  const pugi::xml_node sizes = data.child("MatrixDimension");
  if (axes.empty() || data.empty()) {
    throw BadInput("", "its main.xml lacks the records of an X3P file; export it again");
  }
  const auto is_even = [&](const char* axis) { return x3p_text(axes.child(axis), "AxisType") == "I"; };
  if (sizes.empty() || !is_even("CX") ||
      (!is_even("CY") && (data.child("DataList").empty() || x3p_number(sizes, "SizeY") != 1))) {
    throw BadInput("",
                   "it is an X3P file with a cloud of points or absolute axes; resample it on an even grid, "
                   "or export it as text of x, y and z");
  }
  if (x3p_number(sizes, "SizeZ", 1) != 1) {
    throw BadInput("", "it is an X3P file of several layers or profiles; export one of them");
  }
  const auto size = [&](const char* name) { return mesh::to_integer(x3p_text(sizes, name)).value_or(0); };
  const std::size_t points = checked_points(size("SizeX"), size("SizeY"));
  StoredHeights stored{.map = {.spacing_x = x3p_number(axes.child("CX"), "Increment"),
                               .spacing_y = size("SizeY") > 1 ? x3p_number(axes.child("CY"), "Increment") : 0,
                               .columns = static_cast<int>(size("SizeX")),
                               .start_x = x3p_number(axes.child("CX"), "Offset", 0)},
                       .scale = x3p_number(axes.child("CZ"), "Increment", 1)};
  stored.map.heights =
      data.child("DataLink").empty()
          ? x3p_listed_heights(data.child("DataList"), points)
          : x3p_linked_heights(archive, main.substr(0, main.rfind('/') + 1), data.child("DataLink"),
                               x3p_text(axes.child("CZ"), "DataType"), points);
  return stored;
}

}  // namespace tribodamage::cases
