#include "mesh/import/fields/vtk_result.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <optional>
#include <utility>

#include <fmt/core.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkDataArray.h>
#include <vtkIdList.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkSmartPointer.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <vtkXMLUnstructuredGridReader.h>
#include <vtkXMLUtilities.h>

#include "materials/base/text.h"
#include "mesh/import/fields/vtk_size.h"
#include "mesh/import/file_format.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

/// VTK prints its errors and carries on. While this lives they are kept, to be thrown.
class VtkErrors {
 public:
  VtkErrors() {
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkOutputWindow::SetInstance(window_);
  }
  ~VtkErrors() {
    vtkOutputWindow::SetInstance(previous_);
    vtkLogger::SetStderrVerbosity(verbosity_);
  }
  VtkErrors(const VtkErrors&) = delete;
  VtkErrors& operator=(const VtkErrors&) = delete;

  void refuse_any(const std::filesystem::path& file) const {
    const std::string text = window_->GetOutput();
    if (const auto error = text.find("ERROR: "); error != std::string::npos) {
      const auto address_end = text.find("): ", error);
      const auto reason =
          std::string_view(text).substr(address_end == std::string::npos ? error : address_end + 3);
      refuse_file(file, fmt::format(R"(VTK cannot read it, and says "{}"; write or copy it again)",
                                    abridged(reason.substr(0, reason.find('\n')))));
    }
  }

 private:
  vtkSmartPointer<vtkOutputWindow> previous_ = vtkOutputWindow::GetInstance();
  vtkLogger::Verbosity verbosity_ = vtkLogger::GetCurrentVerbosityCutoff();
  vtkNew<vtkStringOutputWindow> window_;
};

void check_counts(const std::filesystem::path& file, const VtkErrors& errors) {
  std::ifstream stream(file, std::ios::binary);
  const vtkNew<vtkXMLDataParser> parser;
  parser->SetStream(&stream);
  const bool is_parsed = parser->Parse() != 0 && parser->GetRootElement() != nullptr;
  errors.refuse_any(file);
  if (!is_parsed) {
    refuse_file(file, "it is not whole XML; write or copy it again");
  }
  check_promised_size(file, *parser->GetRootElement());
}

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

MeshBuilder draft_of(vtkUnstructuredGrid& grid, const std::filesystem::path& file) {
  MeshBuilder builder;
  builder.nodes.resize(grid.GetNumberOfPoints());
  for (vtkIdType point = 0; point < grid.GetNumberOfPoints(); ++point) {
    grid.GetPoint(point, builder.nodes[point].data());
  }
  const vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < grid.GetNumberOfCells(); ++cell) {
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
      nodes.push_back(static_cast<int>(point));
    }
    builder.add(*kind, std::move(nodes), std::to_string(cell));
  }
  return builder;
}

FieldArray copy_of(vtkDataArray& source, bool is_on_cells) {
  FieldArray array{
      .name = source.GetName(), .is_on_cells = is_on_cells, .components = source.GetNumberOfComponents()};
  for (int component = 0; component < array.components && source.HasAComponentName(); ++component) {
    const char* name = source.GetComponentName(component);
    array.component_names.emplace_back(name == nullptr ? "" : name);
  }
  array.values.resize(source.GetNumberOfValues());
  for (vtkIdType tuple = 0; tuple < source.GetNumberOfTuples(); ++tuple) {
    source.GetTuple(tuple, &array.values[tuple * array.components]);
  }
  return array;
}

std::pair<ImportedMesh, ResultFrame> read_frame(const std::filesystem::path& file) {
  const VtkErrors errors;
  check_counts(file, errors);
  const vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(file.c_str());
  reader->Update();
  errors.refuse_any(file);
  if (reader->GetNumberOfTimeSteps() > 1) {
    refuse_file(file, "several times in one .vtu are not supported; save them as a .pvd series");
  }
  vtkUnstructuredGrid& grid = *reader->GetOutput();
  const ResultMesh result(draft_of(grid, file), file);
  ResultFrame frame;
  for (const bool is_on_cells : {false, true}) {
    vtkFieldData& data =
        *grid.GetAttributesAsFieldData(is_on_cells ? vtkDataObject::CELL : vtkDataObject::POINT);
    for (int i = 0; i < data.GetNumberOfArrays(); ++i) {
      if (vtkDataArray* array = data.GetArray(i); array != nullptr && array->GetName() != nullptr) {
        frame.arrays.push_back(result.restricted(copy_of(*array, is_on_cells)));
      }
    }
  }
  if (auto* time = grid.GetFieldData()->GetArray("TimeValue");
      time != nullptr && time->GetNumberOfValues() == 1) {
    frame.time = time->GetTuple1(0);
  }
  return {result.mesh(), std::move(frame)};
}

std::map<double, std::filesystem::path> frames_of_series(const std::filesystem::path& file) {
  const VtkErrors errors;
  const auto root = vtk::TakeSmartPointer(vtkXMLUtilities::ReadElementFromFile(file.c_str()));
  errors.refuse_any(file);
  vtkXMLDataElement* collection = root == nullptr ? nullptr : root->FindNestedElementWithName("Collection");
  std::map<double, std::filesystem::path> frames;
  for (int i = 0; collection != nullptr && i < collection->GetNumberOfNestedElements(); ++i) {
    const char* name = collection->GetNestedElement(i)->GetAttribute("file");
    const char* timestep = collection->GetNestedElement(i)->GetAttribute("timestep");
    const auto time = to_real(timestep == nullptr ? "0" : timestep);
    if (name == nullptr || !time || !std::isfinite(*time)) {
      refuse_file(file, fmt::format("data set {} lacks a file or a finite timestep; give it both", i + 1));
    }
    if (!frames.emplace(*time, file.parent_path() / replaced(name, {{"\\", "/"}})).second) {
      refuse_file(file, fmt::format("two data sets have the time {}, and frames in several parts are not "
                                    "supported; merge the parts, or give each frame its own timestep",
                                    *time));
    }
  }
  if (frames.size() > limits::frames.most) {
    refuse_file(file, limits::frames.rule());
  }
  if (frames.empty()) {
    refuse_file(file, "the series lists no data set; write it again");
  }
  return frames;
}

bool is_same_mesh(const ImportedMesh& a, const ImportedMesh& b) {
  const double tolerance = 1e-6 * size_of(a);  // single precision
  const auto is_near = [&](const auto& p, const auto& q) {
    return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) <= tolerance;
  };
  const auto is_alike = [](const auto& p, const auto& q) { return p.type == q.type && p.nodes == q.nodes; };
  return std::ranges::equal(a.nodes, b.nodes, is_near) && std::ranges::equal(a.cells, b.cells, is_alike);
}

}  // namespace

ImportedMesh read_vtu(const std::filesystem::path& file, const FrameVisitor& visit) {
  auto read = read_frame(file);
  visit(read.first, read.second);
  return std::move(read.first);
}

ImportedMesh read_pvd(const std::filesystem::path& file, const FrameVisitor& visit) {
  ImportedMesh first;
  for (const auto& [time, frame_file] : frames_of_series(file)) {
    if (format_of(frame_file) != FileFormat::vtu) {
      refuse_file(
          file, fmt::format("its frame {} is not a .vtu file; save the series as .vtu", frame_file.string()));
    }
    auto [mesh, frame] = read_frame(frame_file);
    if (first.cells.empty()) {
      first = std::move(mesh);
    } else if (!is_same_mesh(first, mesh)) {
      refuse_file(file, fmt::format("the mesh of {} differs from the first frame's; write every frame on the "
                                    "same, undeformed mesh",
                                    frame_file.string()));
    }
    frame.time = time;
    visit(first, frame);
  }
  return first;
}

}  // namespace tribodamage::mesh
