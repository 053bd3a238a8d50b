#include "mesh/import/flat_sides.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <tuple>

#include "materials/base/text.h"
#include "mesh/import/cell_shape.h"
#include "mesh/import/mesh_builder.h"

namespace tribodamage::mesh {

void name_flat_sides(ImportedMesh& mesh) {
  const auto [low, high] = extent_of(mesh);
  const std::size_t last = mesh.dimension - 1;
  for (const auto& [name, axis, level] : {std::tuple("left", std::size_t{0}, low[0]),
                                          {"right", 0, high[0]},
                                          {"bottom", last, low[last]},
                                          {"top", last, high[last]},
                                          {"front", 1, low[1]},
                                          {"back", 1, high[1]}}) {
    const auto is_on_it = [&, axis = axis, level = level](int node) {
      return std::abs(mesh.nodes[node][axis] - level) <= 1e-6 * (high[axis] - low[axis]);
    };
    const auto is_taken = [name = name](const auto& surface) {
      return !surface.second.empty() && lower_case(surface.first) == name;
    };
    if (std::ranges::any_of(mesh.surfaces, is_taken) ||
        (last == 1 && (std::string_view(name) == "front" || std::string_view(name) == "back"))) {
      continue;
    }
    for (const ImportedCell& cell : mesh.cells) {
      for (std::vector<int> corners : shape_of(cell.type).facets) {
        std::ranges::transform(corners, corners.begin(), [&](int corner) { return cell.nodes[corner]; });
        if (std::ranges::sort(corners); std::ranges::all_of(corners, is_on_it)) {
          mesh.surfaces[name].push_back(corners);
        }
      }
    }
  }
}

}  // namespace tribodamage::mesh
