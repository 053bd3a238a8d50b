#include "tests/mesh/import/import_folder.h"

#include <map>

#include <vtkCellType.h>
#include <vtkGenericCell.h>
#include <vtkNew.h>

#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/cell_shape.h"

namespace tribodamage::mesh {
namespace {

std::vector<Point> vtk_nodes(CellType type) {
  static const std::map<CellType, int> types{{CellType::tetrahedron10, VTK_QUADRATIC_TETRA},
                                             {CellType::hexahedron20, VTK_QUADRATIC_HEXAHEDRON},
                                             {CellType::hexahedron27, VTK_TRIQUADRATIC_HEXAHEDRON},
                                             {CellType::wedge15, VTK_QUADRATIC_WEDGE},
                                             {CellType::wedge18, VTK_BIQUADRATIC_QUADRATIC_WEDGE}};
  const vtkNew<vtkGenericCell> cell;
  cell->SetCellType(types.at(type));
  std::vector<Point> nodes(shape_of(type).nodes);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    std::copy_n(cell->GetParametricCoords() + (3 * i), 3, nodes[i].begin());
  }
  return nodes;
}

}  // namespace

std::filesystem::path ImportFolder::write(const std::string& name, const std::string& bytes) {
  folder_.put(name, bytes);
  return path() / name;
}

std::string refusal(const std::function<void()>& work) {
  try {
    work();
  } catch (const BadInput& fault) {
    return "[" + fault.key() + "] " + fault.what();
  }
  return "accepted";
}

std::string changed(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::vector<Point> unit_cell(CellType type, const std::string& further_nodes) {
  auto nodes = vtk_nodes(type);
  nodes.resize(shape_of(type).corners);
  for (const auto& corners : words(further_nodes)) {
    Point middle{};
    for (const char corner : corners) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        middle[axis] += nodes[corner - '0'][axis] / static_cast<double>(corners.size());
      }
    }
    nodes.push_back(middle);
  }
  return nodes;
}

void expect_vtk_order(const ImportedMesh& mesh, CellType type) {
  ASSERT_EQ(mesh.cells.at(0).type, type);
  std::vector<Point> found;
  for (const int node : mesh.cells[0].nodes) {
    found.push_back(mesh.nodes.at(node));
  }
  EXPECT_EQ(found, vtk_nodes(type)) << shape_of(type).name;
}

}  // namespace tribodamage::mesh
