#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/import/mesh_file.h"

namespace tribodamage::mesh {

/// A file's kind of element, in our terms.
struct ElementKind {
  int dimension = 0;
  int nodes = 0;
  CellType type = CellType::triangle3;  ///< from dimension 2 on
  std::span<const int> order;           ///< the file's place of each of our nodes; empty if they agree
  bool is_shell = false;
  bool is_rigid = false;  ///< a shell that may stand apart from the solids, as a tool does
  PlaneModel model = PlaneModel::unstated;
  std::string name;  ///< in the file, if it states a model

  static ElementKind of(CellType type, std::span<const int> order = {});
};

/// Exodus, Nastran and CalculiX results list the upright edges before the top ones, where VTK lists them
/// last.
inline constexpr std::array upright_first_hexahedron{0,  1,  2,  3,  4,  5,  6,  7,  8,  9,
                                                     10, 11, 16, 17, 18, 19, 12, 13, 14, 15};
inline constexpr std::array upright_first_wedge{0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11};

/// What to say of a kind of cell that cannot be used, given in the plural: "pyramids".
std::string unsupported_cells(std::string_view kind);

/// Everything in a file, before it is known which elements are cells and which only mark surfaces.
struct MeshBuilder {
  struct Element {
    ImportedCell cell;  ///< a line has its two ends first
    int dimension = 0;
    bool is_shell = false;
    bool is_rigid = false;
  };
  /// The union of its parts.
  struct Surface {
    std::vector<std::array<int, 2>> sides;  ///< element and side
    std::vector<int> elements;              ///< a facet stands for itself, and a cell for its free sides
    std::vector<int> faces;                 ///< of shells: a facet stands for itself, and a cell for nothing
    std::vector<std::vector<int>> node_sets;
  };

  std::vector<std::array<double, 3>> nodes;
  std::vector<Element> elements;
  // Of sets with one name, a surface goes before a set of facets, and that before a set of nodes.
  std::map<std::string, Surface> surfaces;
  std::map<std::string, std::vector<int>> element_sets;
  std::map<std::string, std::vector<int>> node_sets;
  std::map<std::string, StatedType> stated_types;  ///< of elements
  std::vector<std::string> remarks;

  /// Takes the nodes in the file's order, and returns the element's index.
  int add(const ElementKind& kind, std::vector<int> element_nodes, std::string label);
  [[nodiscard]] int dimension() const;
};

/// Keeps the elements of the highest dimension, in their order, and sorts the sets into regions and surfaces.
/// Throws BadInput, naming `file`, if those elements are neither solids nor flat.
MeshFile finished_file(MeshBuilder builder, const std::filesystem::path& file);
ImportedMesh finished(MeshBuilder builder, const std::filesystem::path& file);

/// The lowest and the highest coordinates of the nodes that cells use.
std::array<std::array<double, 3>, 2> extent_of(const ImportedMesh& mesh);

/// The diagonal of the extent.
double size_of(const ImportedMesh& mesh);

}  // namespace tribodamage::mesh
