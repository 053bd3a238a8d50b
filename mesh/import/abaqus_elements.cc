#include "mesh/import/abaqus_elements.h"

#include <algorithm>
#include <array>
#include <optional>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/cell_shape.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

constexpr std::array ends_first{0, 2, 1};
constexpr std::array plane_types{CellType::triangle3, CellType::triangle6, CellType::quadrilateral4,
                                 CellType::quadrilateral8, CellType::quadrilateral9};
// Not C3D27, whose last nodes are ordered differently from one writer to the next.
constexpr std::array solid_types{CellType::tetrahedron4, CellType::tetrahedron10, CellType::hexahedron8,
                                 CellType::hexahedron20, CellType::wedge6,        CellType::wedge15};

/// The number after one of the `families`: 20 in "c3d20r". The letters after it do not change the nodes.
std::optional<std::int64_t> number_after(std::string_view type, std::string_view families) {
  for (const auto& family : words(families)) {
    if (type.starts_with(family)) {
      const auto rest = type.substr(family.size());
      if (const auto number = to_integer(rest.substr(0, rest.find_first_not_of("0123456789")))) {
        return number;
      }
    }
  }
  return std::nullopt;
}

std::optional<ElementKind> with_nodes(std::span<const CellType> types, std::optional<std::int64_t> nodes) {
  const auto found =
      std::ranges::find_if(types, [&](CellType type) { return nodes == shape_of(type).nodes; });
  return found == types.end() ? std::nullopt : std::optional(ElementKind::of(*found));
}

ElementKind line_kind(bool is_quadratic) {
  return is_quadratic ? ElementKind{.dimension = 1, .nodes = 3, .order = ends_first}
                      : ElementKind{.dimension = 1, .nodes = 2};
}

}  // namespace

ElementKind abaqus_kind(const Card& card) {
  const std::string type = lower_case(card.required("type"));
  const auto solid_nodes = number_after(type, "c3d dc3d f3d");
  if (auto kind = with_nodes(solid_types, solid_nodes); kind && !type.ends_with('v')) {
    return *kind;
  }
  struct PlaneFamily {
    std::string_view names;
    PlaneModel model = PlaneModel::unstated;
    bool is_shell = false;
    bool is_rigid = false;
  };
  for (const auto& [names, model, is_shell, is_rigid] : {PlaneFamily{"cpe cpeg", PlaneModel::plane_strain},
                                                         {"cps", PlaneModel::plane_stress},
                                                         {"cax cgax dcax", PlaneModel::axisymmetric},
                                                         {"dc2d"},
                                                         {"s stri ds m3d", PlaneModel::plane_stress, true},
                                                         {"r3d sfm3d", PlaneModel::unstated, true, true}}) {
    const auto nodes = number_after(type == "stri65" ? "stri6" : type, names);
    if (auto kind = with_nodes(plane_types, nodes)) {
      kind->is_shell = is_shell;
      kind->is_rigid = is_rigid;
      kind->model = model;
      kind->name = abridged(card.value("type"));
      return *kind;
    }
  }
  if (const auto nodes = number_after(type, "t2d t3d r2d rax rb2d rb3d dc1d")) {
    return line_kind(nodes == 3);
  }
  if (const auto order = number_after(type, "b2 b3")) {
    return line_kind(order == 2);
  }
  if (std::ranges::any_of(words("spring dashpot mass rotaryi heatcap dcoup conn gap"),
                          [&](const auto& family) { return type.starts_with(family); })) {
    return {};
  }
  const bool is_pyramid = solid_nodes == 5 || solid_nodes == 13;
  card.line.refuse(fmt::format("element type {}: {}", abridged(card.value("type")),
                               unsupported_cells(is_pyramid ? "pyramids" : "such elements")));
}

}  // namespace tribodamage::mesh
