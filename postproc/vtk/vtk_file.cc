#include "postproc/vtk/vtk_file.h"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkSmartPointer.h>
#include <vtkTypeInt64Array.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include "materials/base/failure.h"
#include "postproc/folder/vtk_compression.h"
#include "postproc/text/printable.h"
#include "postproc/vtk/fast_zlib.h"

namespace tribodamage::postproc {
namespace {

struct VtkCell {
  int type;
  std::vector<int> tensor_node;  ///< of each of VTK's nodes; empty if the orders agree
};

/// VTK lists the corners counterclockwise, then the midpoints of the edges, then the centre.
VtkCell vtk_cell(solver::CellShape shape) {
  switch (shape) {
    case solver::CellShape::polyline:
      return {VTK_POLY_LINE, {}};
    case solver::CellShape::quadratic_line:
      return {VTK_QUADRATIC_EDGE, {0, 2, 1}};
    case solver::CellShape::biquadratic_quadrilateral:
      return {VTK_BIQUADRATIC_QUAD, {0, 2, 8, 6, 1, 5, 7, 3, 4}};
    case solver::CellShape::triangle:
      return {VTK_TRIANGLE, {}};
    case solver::CellShape::triquadratic_hexahedron:
      return {VTK_TRIQUADRATIC_HEXAHEDRON, {0,  2,  8, 6,  18, 20, 26, 24, 1,  5,  7, 3,  19, 23,
                                            25, 21, 9, 11, 17, 15, 12, 14, 10, 16, 4, 22, 13}};
  }
  throw std::logic_error("a cell shape has no VTK type");
}

/// VTK 9.1 puts names into attributes as they are.
std::string xml_attribute(std::string_view text) {
  std::string escaped;
  for (const char character : printable(text)) {
    if (std::string_view("&<>\"").find(character) == std::string_view::npos) {
      escaped += character;
    } else {
      escaped += fmt::format("&#{};", static_cast<int>(character));
    }
  }
  return escaped;
}

template <typename VtkArray, typename Value>
vtkSmartPointer<VtkArray> copy_of(const std::vector<Value>& values, int components = 1) {
  auto array = vtkSmartPointer<VtkArray>::New();
  array->SetNumberOfComponents(components);
  array->SetNumberOfValues(std::ssize(values));
  std::ranges::copy(values, array->GetPointer(0));
  return array;
}

/// The values must outlive it.
vtkSmartPointer<vtkDoubleArray> view_of(const std::vector<double>& values, int components) {
  auto array = vtkSmartPointer<vtkDoubleArray>::New();
  array->SetNumberOfComponents(components);
  array->SetArray(const_cast<double*>(values.data()), std::ssize(values), /*save=*/1);  // they are only read
  return array;
}

void add_arrays(const std::vector<solver::Array>& arrays, vtkDataSetAttributes& data) {
  for (const solver::Array& given : arrays) {
    vtkSmartPointer<vtkDataArray> array;
    if (given.is_integer) {
      array = copy_of<vtkIntArray>(given.values, given.components);
    } else {
      array = view_of(given.values, given.components);
    }
    array->SetName(xml_attribute(given.name).c_str());
    for (vtkIdType i = 0; i < std::ssize(given.component_names); ++i) {
      array->SetComponentName(i, xml_attribute(given.component_names[i]).c_str());
    }
    array->GetInformation()->Set(vtkDataArray::UNITS_LABEL(), given.unit.c_str());
    data.AddArray(array);
  }
}

void set_cells(const solver::Grid& grid, vtkUnstructuredGrid& target) {
  const VtkCell cell = vtk_cell(grid.shape);
  const auto connectivity = copy_of<vtkTypeInt64Array>(grid.connectivity);
  if (const vtkIdType nodes = std::ssize(cell.tensor_node); nodes > 0) {
    for (vtkIdType first = 0; first < std::ssize(grid.connectivity); first += nodes) {
      for (vtkIdType node = 0; node < nodes; ++node) {
        connectivity->SetValue(first + node, grid.connectivity[first + cell.tensor_node[node]]);
      }
    }
  }
  const vtkNew<vtkCellArray> cells;
  cells->SetData(copy_of<vtkTypeInt64Array>(grid.offsets).Get(), connectivity.Get());
  target.SetCells(cell.type, cells);
}

std::string declarations(const std::vector<solver::Array>& arrays) {
  std::string lines;
  for (const solver::Array& array : arrays) {
    lines += fmt::format(R"(      <PDataArray type="{}" Name="{}" NumberOfComponents="{}")",
                         array.is_integer ? "Int32" : "Float64", xml_attribute(array.name), array.components);
    for (std::size_t i = 0; i < array.component_names.size(); ++i) {
      lines += fmt::format(R"( ComponentName{}="{}")", i, xml_attribute(array.component_names[i]));
    }
    lines += "/>\n";
  }
  return lines;
}

}  // namespace

// Made in memory, since VTK would print its own messages for a failed write and lose the reason.
std::string vtu_file(const solver::Grid& grid) {
  const vtkNew<vtkUnstructuredGrid> target;
  const vtkNew<vtkPoints> points;
  points->SetData(view_of(grid.points, 3));
  target->SetPoints(points);
  set_cells(grid, *target);
  add_arrays(grid.point_data, *target->GetPointData());
  add_arrays(grid.cell_data, *target->GetCellData());

  const vtkNew<vtkXMLUnstructuredGridWriter> writer;
  writer->SetInputData(target);
  writer->SetDataModeToAppended();
  writer->EncodeAppendedDataOff();
  writer->SetHeaderTypeToUInt64();
  switch (vtk_compression()) {
    case VtkCompression::zlib:
      writer->SetCompressor(make_fast_zlib());
      break;
    case VtkCompression::lz4:
      writer->SetCompressorTypeToLZ4();
      break;
    case VtkCompression::none:
      writer->SetCompressorTypeToNone();
      break;
  }
  writer->SetCompressionLevel(1);
  writer->SetBlockSize(256 << 10);  // the writer seeks and reports after each block
  writer->WriteToOutputStringOn();
  if (writer->Write() == 0 || writer->GetErrorCode() != vtkErrorCode::NoError) {
    throw WriteFailure(fmt::format("cannot encode a VTK file: {}",
                                   vtkErrorCode::GetStringFromErrorCode(writer->GetErrorCode())));
  }
  return writer->GetOutputString();
}

// VTK's own writer of this list needs its parallel modules, and would write the pieces itself.
std::string pvtu_file(const solver::Grid& piece, const std::vector<std::string>& sources) {
  std::string pieces;
  for (const std::string& source : sources) {
    pieces += fmt::format("    <Piece Source=\"{}\"/>\n", xml_attribute(source));
  }
  return fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="PUnstructuredGrid" version="1.0" header_type="UInt64">
  <PUnstructuredGrid GhostLevel="0">
    <PPointData>
{}    </PPointData>
    <PCellData>
{}    </PCellData>
    <PPoints>
{}    </PPoints>
{}  </PUnstructuredGrid>
</VTKFile>
)",
                     declarations(piece.point_data), declarations(piece.cell_data),
                     declarations({{.name = "Points", .components = 3}}), pieces);
}

}  // namespace tribodamage::postproc
