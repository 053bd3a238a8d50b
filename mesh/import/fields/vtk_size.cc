#include "mesh/import/fields/vtk_size.h"

#include <algorithm>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <vtkXMLDataElement.h>

#include "materials/base/text.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

class PromisedSize {
 public:
  PromisedSize(std::filesystem::path file, vtkXMLDataElement& root) : file_(std::move(file)) {
    std::vector<std::pair<vtkXMLDataElement*, std::size_t>> open{{&root, 0}};  // each with its tuples
    while (!open.empty()) {
      const auto [element, outer_tuples] = open.back();
      open.pop_back();
      const std::size_t tuples = add(*element, outer_tuples);
      for (int i = 0; i < element->GetNumberOfNestedElements(); ++i) {
        open.emplace_back(element->GetNestedElement(i), tuples);
      }
    }
  }

  void check() const {
    check_mesh_size(file_, points_, cells_);
    check_field_size(file_, values_);
  }

 private:
  /// No compressor packs a hundred points or cells into a byte.
  std::size_t count(vtkXMLDataElement& element, const char* attribute, std::size_t fallback) const {
    const char* text = element.GetAttribute(attribute);
    if (text == nullptr) {
      return fallback;
    }
    const auto claimed = to_integer(text);
    if (!claimed || *claimed < 0 || std::cmp_greater(*claimed / 100, std::filesystem::file_size(file_))) {
      refuse_file(file_, fmt::format(R"(it is too short to hold {}="{}"; write or copy it again)", attribute,
                                     abridged(text)));
    }
    return *claimed;
  }

  /// Returns the tuples of the arrays within the element.
  std::size_t add(vtkXMLDataElement& element, std::size_t tuples) {
    const std::string_view name = element.GetName();
    if (name == "Piece") {
      points_ += count(element, "NumberOfPoints", 0);
      cells_ += count(element, "NumberOfCells", 0);
    } else if (element.GetParent() != nullptr &&
               (name == "Points" || name == "PointData" || name == "CellData")) {
      return count(*element.GetParent(), name == "CellData" ? "NumberOfCells" : "NumberOfPoints", 0);
    } else if (name == "DataArray" || name == "Array") {
      const std::size_t components = count(element, "NumberOfComponents", 1);
      if (components > limits::components.most) {
        refuse_file(file_, limits::components.rule());
      }
      values_ += static_cast<double>(components * std::max(tuples, count(element, "NumberOfTuples", 0)));
    }
    return tuples;
  }

  std::filesystem::path file_;
  std::size_t points_ = 0;
  std::size_t cells_ = 0;
  double values_ = 0;
};

}  // namespace

void check_promised_size(const std::filesystem::path& file, vtkXMLDataElement& root) {
  PromisedSize(file, root).check();
}

}  // namespace tribodamage::mesh
