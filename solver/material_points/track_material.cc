#include "solver/material_points/track_material.h"

#include <map>
#include <memory>

#include "mesh/generators/builtin_body.h"
#include "mesh/generators/coating.h"
#include "mesh/generators/solid_body.h"

namespace tribodamage::solver {
namespace {

/// The cell of a line that holds a position, and the share of the way through it.
std::pair<int, double> place_on(const mesh::Line& line, double position) {
  position = std::clamp(position, line.front(), line.back());
  const int first = mesh::stencil_at(line, position).first;
  return {first / 2, (position - line[first]) / (line[first + 2] - line[first])};
}

template <int dim>
double y_of(const mesh::Point<dim>& point) {
  return dim == 3 ? point[1] : 0;
}

}  // namespace

template <int dim>
TrackMaterial<dim>::TrackMaterial(const Problem& problem, const MeshedBody<dim>& meshed, Lines lines)
    : MaterialGrid<dim>(meshed),
      meshing_(mesh::meshing_of(meshed.body.shape)),
      track_(meshed.body.shape.track().value()),
      lines_(std::move(lines)),
      grid_(make_grid()),
      partition_(grid_, meshed.partition.ranks(), static_cast<int>(lines_.along.size() / 2)),
      locator_(grid_) {
  const std::vector<bool> clamped_in_body = clamped_nodes(problem, meshed.body, meshed.mesh);
  const Vector is_clamped = Vector::NullaryExpr(
      meshed.mesh.node_count(), [&](Eigen::Index node) { return clamped_in_body[node] ? 1.0 : 0.0; });
  std::vector<bool> clamped;
  const auto in_middle = section_at(std::clamp(0.0, track_.arcs[0], track_.arcs[1]));
  for (std::size_t node = 0; node < section_.size(); ++node) {
    const auto location = in_middle(node);
    is_void_.push_back(!location && !meshing_.is_generated);
    clamped.insert(clamped.end(), lines_.along.size(),
                   -section_[node][dim - 1] >= lines_.depths.back() || is_void_.back() ||
                       (location && meshed.mesh.interpolate(is_clamped, *location) > 0.99));
  }
  peaks_.emplace(grid_, partition_.nodes, std::move(clamped), [this](const mesh::Point<dim>& point) {
    return -(lines_.is_in_place ? unrolled(point) : point)[dim - 1];
  });

  std::vector<int> rows;
  for (std::size_t place = 0; place < partition_.nodes.numbers().size(); place += lines_.along.size()) {
    rows.push_back(partition_.nodes.numbers()[place] / static_cast<int>(lines_.along.size()));
    relevant_section_.push_back(section_[rows.back()]);
  }
  std::vector<mesh::Location<dim>> locations;
  for (const double arc : meshed.layout.arcs) {
    add_locations(arc, rows, locations);
  }
  sampling_ = sampling_matrix(meshed.mesh, locations);
}

/// Where there is no material, the field above goes on, so that no jump makes a false peak.
template <int dim>
void TrackMaterial<dim>::add_locations(double arc, const std::vector<int>& rows,
                                       std::vector<mesh::Location<dim>>& locations) const {
  const auto locate_row = section_at(arc);
  const auto last_above = [&](int row) {
    int top = row;
    for (int other = row - 1; other >= 0; --other) {
      if (y_of<dim>(section_[other]) == y_of<dim>(section_[row])) {
        if (const auto location = locate_row(other)) {
          return *location;
        }
        top = other;
      }
    }
    return this->meshed().locator.nearest(in_body(section_[top], arc));
  };
  std::map<double, mesh::Location<dim>> above;
  for (const int row : rows) {
    const double y = y_of<dim>(section_[row]);
    if (const auto location = locate_row(row); location || !above.contains(y)) {
      above[y] = location ? *location : last_above(row);
    }
    locations.push_back(above[y]);
  }
}

template <int dim>
mesh::Mesh<dim> TrackMaterial<dim>::make_grid() {
  mesh::Mesh<dim> grid;
  if constexpr (dim == 2) {
    grid = mesh::make_mesh({.length = 1, .height = track_.full_depth}, {lines_.along, lines_.depths});
  } else {
    grid = mesh::make_box(lines_.along, lines_.across, lines_.depths);
  }
  const Body& body = this->meshed().body;
  const std::vector<double>& interfaces = body.interfaces.empty() ? track_.interfaces : body.interfaces;
  mesh::lay_materials<dim>(grid, interfaces, [](const mesh::Point<dim>& point) { return -point[dim - 1]; });

  const auto row = static_cast<int>(lines_.along.size());
  for (int node = 0; node < grid.node_count(); node += row) {
    section_.push_back(grid.nodes[node]);
  }
  inward_.assign(section_.size(), mesh::Point<dim>::Zero());
  std::vector<int> part_materials(interfaces.size() + 1, 0);
  for (const auto& cell : grid.cells) {
    const int centre = cell[mesh::most_cell_nodes<dim> / 2];
    for (const int node : cell) {
      if (std::ranges::count(interfaces, -grid.nodes[node][dim - 1]) > 0) {
        inward_[node / row][dim - 1] = grid.nodes[centre][dim - 1] - grid.nodes[node][dim - 1];
      }
    }
  }
  // A part numbers its materials by region, and not by depth.
  for (std::size_t layer = 0; layer < part_materials.size() && has_regions(body); ++layer) {
    mesh::Point<dim> within = mesh::Point<dim>::Constant((track_.across[0] + track_.across[1]) / 2);
    within[dim - 1] = -((layer == 0 ? 0 : interfaces[layer - 1]) +
                        (layer < interfaces.size() ? interfaces[layer] : track_.full_depth)) /
                      2;
    part_materials[layer] = this->meshed().mesh.material_of(
        this->meshed().locator.nearest(in_body(within, (track_.arcs[0] + track_.arcs[1]) / 2)).cell);
  }
  if (has_regions(body)) {
    grid.materials.resize(grid.nodes.size(), 0);
    std::ranges::transform(grid.materials, grid.materials.begin(),
                           [&](int layer) { return part_materials[layer]; });
  }
  for (mesh::Point<dim>& node : grid.nodes) {
    node = lines_.is_in_place ? in_body(node, node[0]) : node;
  }
  return grid;
}

template <int dim>
std::function<std::optional<mesh::Location<dim>>(std::size_t)> TrackMaterial<dim>::section_at(
    double arc) const {
  // A mesh misses a curved surface by a little, so depths are taken from its own.
  const auto misses = std::make_shared<std::map<double, mesh::Point<dim>>>();
  const auto miss_at = [this, arc, misses](mesh::Point<dim> point) {
    const auto [found, is_new] = misses->try_emplace(y_of<dim>(point), mesh::Point<dim>::Zero());
    if (is_new && meshing_.misses_surface) {
      point[dim - 1] = 0;
      found->second =
          this->meshed().working_surface.nearest(in_body(point, arc)).position - in_body(point, arc);
    }
    return found->second;
  };

  return [this, arc, miss_at](std::size_t node) {
    const int material = grid_.material_at(static_cast<int>(node * lines_.along.size()));
    std::optional<mesh::Location<dim>> location;
    // A node on an interface is moved into its own material, by no more than it takes.
    for (const double share : {1e-3, 0.03, 0.3, 1.0}) {
      const mesh::Point<dim> point = section_[node] + share * inward_[node];
      const mesh::Point<dim> placed =
          in_body(point, arc) + (1 + point[dim - 1] / track_.full_depth) * miss_at(point);
      location = meshing_.has_rows ? std::optional(this->meshed().locator.nearest(placed))
                                   : this->meshed().locator.find(placed);
      if (inward_[node].isZero(0) ||
          (location && this->meshed().mesh.material_of(location->cell) == material)) {
        break;
      }
    }
    return location;
  };
}

template <int dim>
mesh::Point<dim> TrackMaterial<dim>::in_body(mesh::Point<dim> point, double arc) const {
  const auto [x, normal] = track_.point_at(arc, y_of<dim>(point), -point[dim - 1]);
  point[0] = x;
  point[dim - 1] = normal;
  return point;
}

template <int dim>
mesh::Point<dim> TrackMaterial<dim>::unrolled(mesh::Point<dim> point) const {
  const auto [arc, depth] = track_.arc_and_depth({point[0], point[dim - 1]}, y_of<dim>(point));
  point[0] = arc;
  point[dim - 1] = -std::max(depth, 0.0);
  return point;
}

template <int dim>
Matrix TrackMaterial<dim>::along_track(const Matrix& field) const {
  const Matrix by_node = this->meshed().partition.nodes.whole_columns(field).transpose();
  return Matrix(sampling_ * by_node).reshaped(std::ssize(relevant_section_), Eigen::AutoSize);
}

template <int dim>
double TrackMaterial<dim>::stretch(const mesh::Point<dim>& point) const {
  const int cell = locate_unrolled(lines_.is_in_place ? unrolled(point) : point).cell;
  if (is_void_[grid_.cells[cell][mesh::most_cell_nodes<dim> / 2] / lines_.along.size()]) {
    return 0;
  }
  return lines_.is_in_place ? 1 : track_.stretch(y_of<dim>(point), -point[dim - 1]);
}

template <int dim>
mesh::Location<dim> TrackMaterial<dim>::locate_unrolled(const mesh::Point<dim>& point) const {
  const auto [column, along] = place_on(lines_.along, lines_.is_in_place ? point[0] : 0);
  const auto [level, down] = place_on(lines_.depths, -point[dim - 1]);
  const auto columns = static_cast<int>(lines_.along.size() / 2);
  if constexpr (dim == 2) {
    return {level * columns + column, {along, 1 - down}};
  } else {
    const auto [row, across] = place_on(lines_.across, point.y());
    return {(level * static_cast<int>(lines_.across.size() / 2) + row) * columns + column,
            {along, across, 1 - down}};
  }
}

template <int dim>
mesh::Location<dim> TrackMaterial<dim>::locate(const mesh::Location<dim>& in_body) const {
  return locate_unrolled(unrolled(this->meshed().mesh.position(in_body)));
}

template class TrackMaterial<2>;
template class TrackMaterial<3>;

}  // namespace tribodamage::solver
