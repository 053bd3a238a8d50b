#include "mesh/import/fields/field_body.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <set>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/cell_shape.h"
#include "mesh/import/fields/point_finder.h"
#include "mesh/import/flat_sides.h"
#include "mesh/import/read_mesh.h"

namespace tribodamage::mesh {
namespace {

std::vector<int> numbers_below(std::size_t count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

std::vector<int> renumbered(std::vector<int> nodes, const std::vector<int>& numbers) {
  std::ranges::transform(nodes, nodes.begin(), [&](int node) { return numbers[node]; });
  return nodes;
}

std::vector<int> in_rising_order(std::vector<int> nodes) {
  std::ranges::sort(nodes);
  return nodes;
}

/// In rising order.
std::vector<FacetNodes> whole_boundary(const ImportedMesh& mesh) {
  auto facets = FacetTable(mesh).boundary_of(numbers_below(mesh.cells.size()));
  std::ranges::sort(facets);
  return facets;
}

/// Those of `facets`, numbered anew, that are in `boundary`. That and the result are in rising order.
std::vector<FacetNodes> facets_within(const std::vector<FacetNodes>& facets, const std::vector<int>& numbers,
                                      const std::vector<FacetNodes>& boundary) {
  std::set<FacetNodes> kept;
  for (const FacetNodes& facet : facets) {
    if (auto nodes = in_rising_order(renumbered(facet, numbers));
        std::ranges::binary_search(boundary, nodes)) {
      kept.insert(std::move(nodes));
    }
  }
  return {kept.begin(), kept.end()};
}

/// Where a mesh is refined locally, a corner of finer cells hangs in the middle of a coarse cell's facet.
/// That facet, and the fine ones about the corner, have one cell each and yet lie within the material.
void drop_hanging_facets(std::vector<FacetNodes>& facets, const ImportedMesh& mesh,
                         const PointFinder& finder) {
  std::vector<bool> is_corner(mesh.nodes.size());
  for (const FacetNodes& facet : facets) {
    for (const int node : facet) {
      is_corner[node] = true;
    }
  }
  std::vector<bool> hangs(mesh.nodes.size());
  std::erase_if(facets, [&](const FacetNodes& facet) {
    std::array<double, 3> middle{};
    for (const int node : facet) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        middle[axis] += mesh.nodes[node][axis] / static_cast<double>(facet.size());
      }
    }
    const auto node = finder.node_at(middle);
    if (!node || !is_corner[*node]) {
      return false;
    }
    hangs[*node] = true;
    return true;
  });
  std::erase_if(facets, [&](const FacetNodes& facet) {
    return std::ranges::any_of(facet, [&](int node) { return hangs[node]; });
  });
}

/// Those of `cells`, on the nodes that stand for their points. One that repeats another is left out.
ImportedMesh joined_cells(const ImportedMesh& whole, const std::vector<int>& stand_ins, bool may_repeat,
                          std::vector<int>& cells) {
  ImportedMesh joined{.dimension = whole.dimension, .nodes = whole.nodes, .lower_cells = whole.lower_cells};
  std::set<std::vector<int>> known;
  std::erase_if(cells, [&](int index) {
    ImportedCell cell = whole.cells[index];
    cell.nodes = renumbered(std::move(cell.nodes), stand_ins);
    if (may_repeat) {
      std::vector<int> nodes = in_rising_order(cell.nodes);
      if (std::ranges::adjacent_find(nodes) != nodes.end()) {
        throw BadInput("merge_points", fmt::format("cell {} has two points at one place; set merge_points = "
                                                   "false, or mesh that place again",
                                                   cell.label));
      }
      if (!known.insert(std::move(nodes)).second) {
        return true;
      }
    }
    joined.cells.push_back(std::move(cell));
    return false;
  });
  return joined;
}

}  // namespace

FieldBody::FieldBody(const ImportedMesh& whole, const std::string& region, bool merges_points)
    : cell_sources_(region.empty() ? numbers_below(whole.cells.size())
                                   : find_name(whole.regions, region, "region")),
      node_of_(whole.nodes.size(), -1),
      is_own_(whole.nodes.size()) {
  std::vector<int> stand_ins = numbers_below(whole.nodes.size());
  const auto finder = merges_points ? std::optional<PointFinder>(whole) : std::nullopt;
  if (finder) {
    std::ranges::transform(whole.nodes, stand_ins.begin(),
                           [&](const auto& node) { return *finder->node_at(node); });
  }
  mesh_ = joined_cells(whole, stand_ins, merges_points, cell_sources_);
  std::vector<int> all_cells = numbers_below(whole.cells.size());
  std::vector<FacetNodes> outer =
      whole_boundary(region.empty() ? mesh_ : joined_cells(whole, stand_ins, merges_points, all_cells));
  if (finder) {
    drop_hanging_facets(outer, whole, *finder);
  }

  // The nodes keep the file's order.
  std::vector<int> numbers(whole.nodes.size(), -1);
  for (const int cell : cell_sources_) {
    for (const int point : whole.cells[cell].nodes) {
      is_own_[point] = true;
      numbers[stand_ins[point]] = 0;
    }
  }
  mesh_.nodes.clear();
  for (std::size_t point = 0; point < numbers.size(); ++point) {
    if (numbers[point] == 0) {
      numbers[point] = static_cast<int>(mesh_.nodes.size());
      mesh_.nodes.push_back(whole.nodes[point]);
    }
  }
  for (ImportedCell& cell : mesh_.cells) {
    cell.nodes = renumbered(std::move(cell.nodes), numbers);
  }
  node_of_ = renumbered(std::move(stand_ins), numbers);
  merged_points_ = std::ranges::count_if(node_of_, [](int node) { return node >= 0; }) - mesh_.nodes.size();

  for (const auto& [name, cells] : whole.regions) {
    for (const int cell : cells) {
      if (const auto own = std::ranges::equal_range(cell_sources_, cell); !own.empty()) {
        mesh_.regions[name].push_back(static_cast<int>(own.begin() - cell_sources_.begin()));
      }
    }
  }
  const std::vector<FacetNodes> boundary = whole_boundary(mesh_);
  if (auto free = facets_within(outer, numbers, boundary); free.size() < boundary.size()) {
    free_surface_ = std::move(free);
  }
  name_surfaces(whole, boundary);
}

void FieldBody::name_surfaces(const ImportedMesh& whole, const std::vector<FacetNodes>& boundary) {
  name_flat_sides(mesh_);
  std::set<FacetNodes> flat;
  for (const auto& [name, facets] : mesh_.surfaces) {
    flat.insert(facets.begin(), facets.end());
  }
  std::vector<FacetNodes> rest;
  std::ranges::set_difference(free_surface_ ? *free_surface_ : boundary, flat, std::back_inserter(rest));
  if (!rest.empty()) {
    mesh_.surfaces["rest"] = std::move(rest);
  }
  // The file's own names go before these.
  for (const auto& [name, facets] : whole.surfaces) {
    if (auto own = facets_within(facets, node_of_, boundary); !own.empty()) {
      mesh_.surfaces.erase(lower_case(name));
      mesh_.surfaces[name] = std::move(own);
    }
  }
}

FieldArray FieldBody::restricted(const FieldArray& array) const {
  const std::size_t width = array.components;
  FieldArray own{.name = array.name,
                 .is_on_cells = array.is_on_cells,
                 .components = array.components,
                 .component_names = array.component_names};
  if (array.is_on_cells) {
    for (const int cell : cell_sources_) {
      std::ranges::copy(std::span(array.values).subspan(cell * width, width), std::back_inserter(own.values));
    }
    return own;
  }
  own.values.resize(mesh_.nodes.size() * width);
  std::vector<int> counts(mesh_.nodes.size());
  for (std::size_t point = 0; point < node_of_.size(); ++point) {
    if (!is_own_[point]) {
      continue;
    }
    const int count = ++counts[node_of_[point]];
    for (std::size_t i = 0; i < width; ++i) {
      double& mean = own.values[(node_of_[point] * width) + i];
      mean += (array.values[(point * width) + i] - mean) / count;
    }
  }
  return own;
}

bool FieldBody::is_continuous(const FieldArray& array) const {
  if (merged_points_ == 0 || array.is_on_cells) {
    return merged_points_ == 0;
  }
  const std::vector<double> means = restricted(array).values;
  const auto [least, greatest] = std::ranges::minmax(means);
  const double tolerance = 1e-4 * std::max(-least, greatest);  // text files hold about 6 digits
  const std::size_t width = array.components;
  for (std::size_t i = 0; i < array.values.size(); ++i) {
    if (const int node = node_of_[i / width];
        node >= 0 && std::abs(array.values[i] - means[(node * width) + (i % width)]) > tolerance) {
      return false;
    }
  }
  return true;
}

}  // namespace tribodamage::mesh
