#include "mesh/import/frd_result.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/scanner.h"

// The format is described in the manual of CalculiX GraphiX, under "Result Format". Its columns are fixed.
namespace tribodamage::mesh {
namespace {

constexpr std::size_t real_width = 12;
constexpr std::size_t reals_a_line = 6;

enum class Encoding : std::uint8_t { short_text, long_text, floats, doubles };

std::string_view columns(std::string_view line, std::size_t first, std::size_t width) {
  return trimmed(line.substr(std::min(first, line.size()), width));
}

class FrdReader {
 public:
  FrdReader(const std::filesystem::path& file, std::string bytes, bool is_binary)
      : file_(file), in_(file, std::move(bytes), is_binary) {}

  ImportedMesh read(const FrameVisitor& visit) {
    // A file without the last line is refused as ending too early: its job may have failed, or be running.
    for (auto line = in_.line(); trimmed(line) != "9999"; line = in_.line()) {
      // Binary records have no end mark, so those that a header leaves out would pass for a line.
      if (!is_text() && !line.empty() &&
          (!line.starts_with(' ') || line.find('\0') != std::string_view::npos)) {
        in_.refuse("binary data stand outside any block; check the count in the header above them");
      }
      if (line.starts_with("    1UMAT")) {
        materials_[in_.integer(columns(line, 9, 5))] = as_text(file_, std::string(columns(line, 14, 80)));
      } else if (line.starts_with("    1PSTEP")) {
        read_step(line);
      } else if (line.starts_with("    1PMODE")) {
        next_is_mode_ = true;
      } else if (line.starts_with("    2C")) {
        read_nodes(start_mesh_block(line, "nodes"));
      } else if (line.starts_with("    3C")) {
        read_elements(start_mesh_block(line, "elements"));
      } else if (line.starts_with("  100C")) {
        read_result(line, visit);
      } else if (line.starts_with(" -") && line != " -3") {
        in_.refuse("this line of data is outside any block; check the count in the header above it");
      }
    }
    end_frame(visit);
    return result_mesh().mesh();
  }

 private:
  [[nodiscard]] bool is_text() const { return encoding_ < Encoding::floats; }
  [[nodiscard]] std::size_t number_width() const { return encoding_ == Encoding::short_text ? 5 : 10; }

  /// It stands above each result, with the counts of results, of increments and of steps.
  void read_step(std::string_view line) {
    const auto step = to_integer(columns(line, 48, 12)).value_or(0);
    next_step_ = static_cast<int>(std::clamp<std::int64_t>(step, 0, std::numeric_limits<int>::max()));
  }

  std::size_t start_block(std::string_view header, std::string_view items) {
    const auto flag = columns(header, 73, 2);
    const auto code = flag.empty() ? 0 : in_.integer(flag);
    if (code < 0 || code > 3) {
      in_.refuse(fmt::format("the block's format {} is not supported; write it as text", code));
    }
    encoding_ = static_cast<Encoding>(code);
    return in_.count(in_.integer(columns(header, 24, 12)), 4, items);
  }

  std::size_t start_mesh_block(std::string_view header, std::string_view items) {
    if (mesh_) {
      in_.refuse("the mesh changes after the first results; give results on one mesh");
    }
    return start_block(header, items);
  }

  std::string_view record(std::string_view key) {
    const auto line = in_.line();
    if (!line.starts_with(key)) {
      in_.refuse(
          fmt::format(R"(a line that starts with "{}" should stand here; check the block's count)", key));
    }
    return line.substr(key.size());
  }

  /// Negative numbers touch the column before. Some Windows builds write three digits of exponent, which
  /// makes those one column wider.
  void parse_reals(std::string_view text, std::span<double> values) const {
    const bool is_fixed = text.size() == values.size() * real_width;
    for (double& value : values) {
      const auto width = is_fixed ? real_width : std::min(text.find('E'), text.size()) + 5;
      if (width > text.size()) {
        in_.refuse("this line is cut short, or its columns are shifted; write the file again");
      }
      value = in_.real(text.substr(0, width));
      text.remove_prefix(width);
    }
    if (!text.empty()) {
      in_.refuse("this line is too long, or its columns are shifted; write the file again");
    }
  }

  /// A node's number, with its values put in `values`.
  std::int64_t node_record(std::span<double> values) {
    if (!is_text()) {
      const std::int64_t number = in_.binary<std::int32_t>();
      for (double& value : values) {
        value = encoding_ == Encoding::floats ? in_.binary<float>() : in_.binary<double>();
      }
      return number;
    }
    auto line = record(" -1");
    const auto number = in_.integer(columns(line, 0, number_width()));
    for (std::size_t done = 0; done < values.size(); done += reals_a_line) {
      line = done == 0 ? line : record(" -2");
      parse_reals(line.substr(std::min(number_width(), line.size())),
                  values.subspan(done, std::min(reals_a_line, values.size() - done)));
    }
    return number;
  }

  void read_nodes(std::size_t count) {
    check_mesh_size(file_, builder_.nodes.size() + count, builder_.elements.size());
    for (; count > 0; --count) {
      const int index = static_cast<int>(builder_.nodes.size());
      if (const auto number = node_record(builder_.nodes.emplace_back());
          !indices_.emplace(number, index).second) {
        in_.refuse(fmt::format("node {} is defined twice; write the file again", number));
      }
    }
  }

  [[nodiscard]] ElementKind kind_of(std::int64_t type) const {
    static const std::array kinds{ElementKind::of(CellType::hexahedron8),
                                  ElementKind::of(CellType::wedge6),
                                  ElementKind::of(CellType::tetrahedron4),
                                  ElementKind::of(CellType::hexahedron20, upright_first_hexahedron),
                                  ElementKind::of(CellType::wedge15, upright_first_wedge),
                                  ElementKind::of(CellType::tetrahedron10),
                                  ElementKind::of(CellType::triangle3),
                                  ElementKind::of(CellType::triangle6),
                                  ElementKind::of(CellType::quadrilateral4),
                                  ElementKind::of(CellType::quadrilateral8),
                                  ElementKind{.dimension = 1, .nodes = 2},
                                  ElementKind{.dimension = 1, .nodes = 3}};
    if (type < 1 || type > std::ssize(kinds)) {
      in_.refuse(fmt::format("element type {}: {}", type, unsupported_cells("such elements")));
    }
    return kinds.at(type - 1);
  }

  void read_elements(std::size_t count) {
    check_mesh_size(file_, builder_.nodes.size(), builder_.elements.size() + count);
    for (; count > 0; --count) {
      std::string_view line = is_text() ? record(" -1") : "";
      const auto next = [&](std::size_t width) -> std::int64_t {
        if (!is_text()) {
          return in_.binary<std::int32_t>();
        }
        line = line.empty() ? record(" -2") : line;
        const auto value = in_.integer(line.substr(0, width));
        line.remove_prefix(std::min(width, line.size()));
        return value;
      };
      const auto number = next(number_width());
      const ElementKind kind = kind_of(next(5));
      next(5);  // its group
      const auto material = next(5);
      std::vector<int> nodes(kind.nodes);
      for (int& node : nodes) {
        const auto found = indices_.find(next(number_width()));
        if (found == indices_.end()) {
          in_.refuse(fmt::format("element {} uses a node that is not defined; write the file again", number));
        }
        node = found->second;
      }
      const auto& name = materials_.try_emplace(material, std::to_string(material)).first->second;
      builder_.element_sets[name].push_back(builder_.add(kind, std::move(nodes), std::to_string(number)));
    }
  }

  const ResultMesh& result_mesh() {
    if (!mesh_) {
      mesh_.emplace(std::move(builder_), file_);
    }
    return *mesh_;
  }

  void end_frame(const FrameVisitor& visit) {
    if (!frame_.arrays.empty()) {
      if (++frames_ > limits::frames.most) {
        in_.refuse(limits::frames.rule());
      }
      visit(result_mesh().mesh(), frame_);
    }
    frame_ = {};
    frame_components_ = 0;
  }

  FieldArray array_header() {
    const auto line = record(" -4");
    FieldArray array{.name = std::string(columns(line, 2, 8))};
    for (auto left = in_.count(in_.integer(columns(line, 10, 5)), 4, "components"); left > 0; --left) {
      const auto component = record(" -5");
      if (columns(component, 30, 5) != "1") {  // which marks one that the viewer computes, such as ALL
        array.component_names.emplace_back(columns(component, 2, 8));
      }
    }
    array.components = static_cast<int>(array.component_names.size());
    if (array.components == 0 || std::cmp_greater(array.components, limits::components.most)) {
      in_.refuse(fmt::format("{} has {} components, and 1 to {} are supported; leave it out of the output",
                             array.name, array.components, limits::components.most));
    }
    return array;
  }

  void read_result(std::string_view header, const FrameVisitor& visit) {
    const double time = in_.real(columns(header, 12, real_width));
    const auto number = columns(header, 58, 5);
    if (number != frame_number_ || time != frame_.time || next_step_ != frame_.step) {
      end_frame(visit);
    }
    frame_number_ = number;
    frame_.time = time;
    frame_.step = next_step_;
    auto count = start_block(header, "values");
    FieldArray array = array_header();
    // Types 2 and 4 are frequency and buckling steps. A harmonic step has imaginary parts. Complex modes have
    // the type of any other step, and are known by the number of the mode above them.
    const auto analysis = columns(header, 56, 2);
    frame_.is_mode = std::exchange(next_is_mode_, false) || frame_.is_mode || analysis == "2" ||
                     analysis == "4" || array.name == "STRESSI";

    frame_components_ += array.components;
    check_field_size(file_, frame_components_ * static_cast<double>(indices_.size()));
    array.values.assign(indices_.size() * array.components, std::numeric_limits<double>::quiet_NaN());
    std::vector<double> values(array.components);
    for (; count > 0; --count) {
      if (const auto node = indices_.find(node_record(values)); node != indices_.end()) {
        std::ranges::copy(values, array.values.begin() + (std::ssize(values) * node->second));
      }
    }
    frame_.arrays.push_back(result_mesh().restricted(std::move(array)));
  }

  std::filesystem::path file_;
  Scanner in_;
  Encoding encoding_ = Encoding::long_text;
  MeshBuilder builder_;
  std::unordered_map<std::int64_t, int> indices_;
  std::map<std::int64_t, std::string> materials_;
  std::optional<ResultMesh> mesh_;
  ResultFrame frame_;
  std::string frame_number_;
  int next_step_ = 0;
  bool next_is_mode_ = false;
  double frame_components_ = 0;
  std::size_t frames_ = 0;
};

}  // namespace

ImportedMesh read_frd(const std::filesystem::path& file, const FrameVisitor& visit) {
  std::string bytes = read_bytes(file);
  // UTF-16 has zero bytes too, but not this run of ASCII.
  const bool is_binary = bytes.find("    2C") != std::string::npos && bytes.find('\0') != std::string::npos;
  return FrdReader(file, std::move(bytes), is_binary).read(visit);
}

}  // namespace tribodamage::mesh
