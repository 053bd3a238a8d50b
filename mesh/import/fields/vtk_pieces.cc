#include "mesh/import/fields/vtk_pieces.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <optional>

#include <fmt/core.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkDataArray.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPointData.h>

#include "materials/base/text.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
/// An array with more values numbers the cells, and does not group them.
constexpr std::size_t most_labels = 100;

std::optional<ElementKind> kind_of(int type, vtkIdType nodes) {
  static constexpr std::array voxel_order{0, 1, 3, 2, 4, 5, 7, 6};
  struct Known {
    std::vector<int> types;
    ElementKind kind;
  };
  // Not the Lagrange hexahedra and wedges of second order: writers disagree on their order of nodes.
  static const std::vector<Known> known{
      {{VTK_TRIANGLE, VTK_LAGRANGE_TRIANGLE, VTK_POLYGON}, ElementKind::of(CellType::triangle3)},
      {{VTK_QUADRATIC_TRIANGLE, VTK_LAGRANGE_TRIANGLE}, ElementKind::of(CellType::triangle6)},
      {{VTK_QUAD, VTK_LAGRANGE_QUADRILATERAL, VTK_POLYGON}, ElementKind::of(CellType::quadrilateral4)},
      {{VTK_PIXEL}, ElementKind::of(CellType::quadrilateral4, std::span(voxel_order).first(4))},
      {{VTK_QUADRATIC_QUAD}, ElementKind::of(CellType::quadrilateral8)},
      {{VTK_BIQUADRATIC_QUAD, VTK_LAGRANGE_QUADRILATERAL}, ElementKind::of(CellType::quadrilateral9)},
      {{VTK_TETRA, VTK_LAGRANGE_TETRAHEDRON}, ElementKind::of(CellType::tetrahedron4)},
      {{VTK_QUADRATIC_TETRA, VTK_LAGRANGE_TETRAHEDRON}, ElementKind::of(CellType::tetrahedron10)},
      {{VTK_HEXAHEDRON, VTK_LAGRANGE_HEXAHEDRON}, ElementKind::of(CellType::hexahedron8)},
      {{VTK_VOXEL}, ElementKind::of(CellType::hexahedron8, voxel_order)},
      {{VTK_QUADRATIC_HEXAHEDRON}, ElementKind::of(CellType::hexahedron20)},
      {{VTK_TRIQUADRATIC_HEXAHEDRON}, ElementKind::of(CellType::hexahedron27)},
      {{VTK_WEDGE, VTK_LAGRANGE_WEDGE}, ElementKind::of(CellType::wedge6)},
      {{VTK_QUADRATIC_WEDGE}, ElementKind::of(CellType::wedge15)},
      {{VTK_BIQUADRATIC_QUADRATIC_WEDGE}, ElementKind::of(CellType::wedge18)}};
  for (const auto& [types, kind] : known) {
    if (kind.nodes == nodes && std::ranges::count(types, type) > 0) {
      return kind;
    }
  }
  // Points and lines are dropped, whatever their nodes.
  constexpr std::array thin{VTK_EMPTY_CELL, VTK_VERTEX,     VTK_POLY_VERTEX,    VTK_LINE,
                            VTK_POLY_LINE,  VTK_CUBIC_LINE, VTK_QUADRATIC_EDGE, VTK_LAGRANGE_CURVE};
  return std::ranges::count(thin, type) > 0 ? std::optional(ElementKind{}) : std::nullopt;
}

/// Whether another piece owns the cell, or it is hidden or stands under finer ones. Older writers and VisIt
/// give a layer of ghosts in place of VTK's flags.
bool is_ghost(vtkCellData& data, vtkIdType cell) {
  constexpr auto ghost_flags = static_cast<unsigned>(vtkDataSetAttributes::DUPLICATECELL) |
                               vtkDataSetAttributes::REFINEDCELL | vtkDataSetAttributes::HIDDENCELL;
  const auto value_of = [&](const char* name) {
    vtkDataArray* array = data.GetArray(name);
    const double value =
        array == nullptr || cell >= array->GetNumberOfTuples() ? 0 : array->GetComponent(cell, 0);
    return value >= 0 && value < 256 ? static_cast<unsigned>(value) : 0;
  };
  return (value_of(vtkDataSetAttributes::GhostArrayName()) & ghost_flags) != 0 ||
         value_of("vtkGhostLevels") != 0 || value_of("avtGhostZones") != 0;
}

}  // namespace

void VtkPieces::add(vtkUnstructuredGrid& grid, const std::filesystem::path& file) {
  const std::size_t first_point = builder_.nodes.size();
  const std::size_t first_cell = builder_.elements.size();
  check_mesh_size(file, first_point + grid.GetNumberOfPoints(), first_cell + grid.GetNumberOfCells());
  std::vector<vtkIdType> own_points(grid.GetNumberOfPoints());
  std::iota(own_points.begin(), own_points.end(), 0);
  for (const vtkIdType point : own_points) {
    grid.GetPoint(point, builder_.nodes.emplace_back().data());
  }
  const std::string of_piece = pieces_++ == 0 ? "" : " of " + file.filename().string();
  std::vector<vtkIdType> own_cells;
  const vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < grid.GetNumberOfCells(); ++cell) {
    if (is_ghost(*grid.GetCellData(), cell)) {
      has_ghosts_ = true;
      continue;
    }
    grid.GetCellPoints(cell, points);
    const auto kind = kind_of(grid.GetCellType(cell), points->GetNumberOfIds());
    if (!kind) {
      refuse_file(file, fmt::format("cell {} is a {} of {} nodes: {}", cell,
                                    vtkCellTypes::GetClassNameFromTypeId(grid.GetCellType(cell)),
                                    points->GetNumberOfIds(), unsupported_cells("such cells")));
    }
    std::vector<int> nodes;
    for (const vtkIdType point : *points) {
      if (point < 0 || point >= grid.GetNumberOfPoints()) {
        refuse_file(file,
                    fmt::format("cell {} uses point {}, which is not defined; write it again", cell, point));
      }
      nodes.push_back(static_cast<int>(first_point + point));
    }
    builder_.add(*kind, std::move(nodes), std::to_string(cell) + of_piece);
    own_cells.push_back(cell);
  }
  for (const bool is_on_cells : {false, true}) {
    vtkFieldData& data =
        *grid.GetAttributesAsFieldData(is_on_cells ? vtkDataObject::CELL : vtkDataObject::POINT);
    for (int i = 0; i < data.GetNumberOfArrays(); ++i) {
      if (vtkDataArray* array = data.GetArray(i); array != nullptr && array->GetName() != nullptr) {
        add_values(*array, is_on_cells, is_on_cells ? first_cell : first_point,
                   is_on_cells ? own_cells : own_points, file);
      }
    }
  }
  if (auto* time = grid.GetFieldData()->GetArray("TimeValue");
      time != nullptr && time->GetNumberOfValues() == 1) {
    frame_.time = time->GetTuple1(0);
  }
}

void VtkPieces::add_values(vtkDataArray& source, bool is_on_cells, std::size_t first,
                           const std::vector<vtkIdType>& tuples, const std::filesystem::path& file) {
  const std::string name = source.GetName();
  auto array = std::ranges::find_if(frame_.arrays, [&](const FieldArray& known) {
    return known.name == name && known.is_on_cells == is_on_cells;
  });
  if (array == frame_.arrays.end()) {
    array = frame_.arrays.insert(
        array, {.name = name, .is_on_cells = is_on_cells, .components = source.GetNumberOfComponents()});
    for (int component = 0; component < array->components && source.HasAComponentName(); ++component) {
      const char* component_name = source.GetComponentName(component);
      array->component_names.emplace_back(component_name == nullptr ? "" : component_name);
    }
  }
  if (array->components != source.GetNumberOfComponents() ||
      (!tuples.empty() && tuples.back() >= source.GetNumberOfTuples())) {
    refuse_file(file, fmt::format(R"("{}" does not fit its piece, or the other pieces; write them again)",
                                  abridged(name)));
  }
  const std::size_t size = (first + tuples.size()) * array->components;
  check_field_size(file, values_ += static_cast<double>(size - array->values.size()));
  array->values.resize(size, no_value);
  for (std::size_t i = 0; i < tuples.size(); ++i) {
    source.GetTuple(tuples[i], &array->values[(first + i) * array->components]);
  }
  const bool is_whole = source.GetDataType() != VTK_FLOAT && source.GetDataType() != VTK_DOUBLE;
  if (is_on_cells && is_whole && array->components == 1 && !name.starts_with("vtk")) {
    label_names_.insert(name);
  }
}

void VtkPieces::name_regions(const FieldArray& labels) {
  std::map<double, std::vector<int>> groups;
  for (int cell = 0; std::cmp_less(cell, labels.values.size()) && groups.size() <= most_labels; ++cell) {
    if (std::isfinite(labels.values[cell])) {
      groups[labels.values[cell]].push_back(cell);
    }
  }
  if (groups.size() <= most_labels) {
    for (auto& [label, cells] : groups) {
      builder_.element_sets[fmt::format("{}={:.0f}", labels.name, label)] = std::move(cells);
    }
  }
}

std::pair<ImportedMesh, ResultFrame> VtkPieces::take(const std::filesystem::path& file) {
  for (FieldArray& array : frame_.arrays) {
    // The last pieces may lack it.
    const std::size_t tuples = array.is_on_cells ? builder_.elements.size() : builder_.nodes.size();
    const std::size_t size = tuples * array.components;
    check_field_size(file, values_ += static_cast<double>(size - array.values.size()));
    array.values.resize(size, no_value);
    if (array.is_on_cells && label_names_.contains(array.name)) {
      name_regions(array);
    }
  }
  const ResultMesh result(std::move(builder_), file);
  for (FieldArray& array : frame_.arrays) {
    array = result.restricted(std::move(array));
  }
  return {result.mesh(), std::move(frame_)};
}

}  // namespace tribodamage::mesh
