#include "tests/verification/parts.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "mesh/import/cell_shape.h"
#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

using Place = std::array<int, 3>;  // in halves of a box

/// The corners of each cell in a box, numbered x + 2y + 4z.
std::vector<std::vector<int>> cells_in_box(const mesh::CellShape& shape) {
  if (shape.dimension == 2) {
    return shape.corners == 3 ? std::vector<std::vector<int>>{{0, 1, 3}, {0, 2, 3}}
                              : std::vector<std::vector<int>>{{0, 1, 3, 2}};
  }
  if (shape.corners == 4) {
    return {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}};
  }
  return shape.corners == 6 ? std::vector<std::vector<int>>{{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}}
                            : std::vector<std::vector<int>>{{0, 1, 3, 2, 4, 5, 7, 6}};
}

/// The corners between which each node past the edges' lies, in VTK's order.
std::vector<std::array<int, 2>> diagonals_of(const mesh::CellShape& shape) {
  if (shape.corners == 8) {
    return {{0, 7}, {1, 6}, {0, 5}, {2, 7}, {0, 2}, {4, 6}, {0, 6}};
  }
  return shape.corners == 6 ? std::vector<std::array<int, 2>>{{0, 4}, {1, 5}, {0, 5}}
                            : std::vector<std::array<int, 2>>{{0, 2}};
}

void add_faces(mesh::ImportedBody& part, const std::vector<Place>& places, std::array<int, 3> counts) {
  using mesh::Face;
  const bool is_solid = part.mesh.dimension == 3;
  const std::array faces{
      Face::left,   Face::right, is_solid ? Face::front : Face::bottom, is_solid ? Face::back : Face::top,
      Face::bottom, Face::top};
  for (const mesh::ImportedCell& cell : part.mesh.cells) {
    for (std::vector<int> corners : mesh::shape_of(cell.type).facets) {
      std::ranges::transform(corners, corners.begin(), [&](int corner) { return cell.nodes[corner]; });
      std::ranges::sort(corners);
      for (int side = 0; side < 2 * part.mesh.dimension; ++side) {
        if (std::ranges::all_of(corners, [&](int node) {
              return places[node][side / 2] == side % 2 * 2 * counts[side / 2];
            })) {
          part.faces[faces[side]].push_back(corners);
        }
      }
    }
  }
}

}  // namespace

std::shared_ptr<mesh::ImportedBody> mapped_part(mesh::CellType type, std::array<int, 3> counts,
                                                const std::function<Coordinates(const Coordinates&)>& map) {
  const mesh::CellShape& shape = mesh::shape_of(type);
  auto part = std::make_shared<mesh::ImportedBody>(mesh::ImportedBody{{.dimension = shape.dimension}});
  std::vector<std::array<int, 2>> pairs = shape.edges;
  std::ranges::copy(diagonals_of(shape), std::back_inserter(pairs));
  std::map<Place, int> numbers;
  std::vector<Place> places;
  for (int box = 0; box < counts[0] * counts[1] * counts[2]; ++box) {
    const Place origin{box % counts[0], box / counts[0] % counts[1], box / counts[0] / counts[1]};
    for (const std::vector<int>& corners : cells_in_box(shape)) {
      mesh::ImportedCell& cell =
          part->mesh.cells.emplace_back(mesh::ImportedCell{.type = type, .label = std::to_string(box)});
      for (int node = 0; node < shape.nodes; ++node) {
        const auto [first, second] =
            node < shape.corners ? std::array{node, node} : pairs[node - shape.corners];
        Place place{};
        Coordinates at{};
        for (int d = 0; d < 3; ++d) {
          place[d] = 2 * origin[d] + corners[first] / (1 << d) % 2 + corners[second] / (1 << d) % 2;
          at[d] = place[d] / (2.0 * counts[d]);
        }
        if (numbers.try_emplace(place, places.size()).second) {
          places.push_back(place);
          part->mesh.nodes.push_back(map(at));
        }
        cell.nodes.push_back(numbers[place]);
      }
    }
  }
  add_faces(*part, places, counts);
  return part;
}

std::shared_ptr<mesh::ImportedBody> ring_part(double from, double to, std::array<int, 2> counts,
                                              double grading, double crowding) {
  auto part =
      mapped_part(mesh::CellType::quadrilateral9, {counts[0], counts[1], 1}, [=](const Coordinates& at) {
        const double radius = from * std::pow(to / from, std::expm1(grading * at[1]) / std::expm1(grading));
        const double share = 2 * at[0] - 1;
        const double angle = std::numbers::pi * share * std::lerp(1 / crowding, 1.0, std::pow(share, 4));
        return Coordinates{at[0] == 0 || at[0] == 1 ? 0 : radius * std::sin(angle), radius * std::cos(angle)};
      });
  // The ring closes on the nodes of its first side.
  std::map<Coordinates, int> firsts;
  const auto join = [&](int& node) { node = firsts.try_emplace(part->mesh.nodes[node], node).first->second; };
  for (mesh::ImportedCell& cell : part->mesh.cells) {
    std::ranges::for_each(cell.nodes, join);
  }
  part->faces.erase(mesh::Face::left);
  part->faces.erase(mesh::Face::right);
  for (auto& [face, facets] : part->faces) {
    for (std::vector<int>& corners : facets) {
      std::ranges::for_each(corners, join);
      std::ranges::sort(corners);
    }
  }
  return part;
}

mesh::Shape shape_of_part(std::shared_ptr<const mesh::ImportedBody> part, mesh::Geometry geometry,
                          double size) {
  return {.kind = mesh::ShapeKind::imported,
          .length = size,
          .height = size,
          .geometry = geometry,
          .imported = std::move(part)};
}

Problem pulled_on_rollers(const std::shared_ptr<mesh::ImportedBody>& part, double side,
                          const Quantity& tension) {
  const bool is_solid = part->mesh.dimension == 3;
  Problem problem = pulled_bar(tension);
  Body& body = problem.bodies[0];
  body.shape =
      shape_of_part(part, is_solid ? mesh::Geometry::three_dimensional : mesh::Geometry::plane_strain, side);
  body.boundaries[1].fix = {false, !is_solid, is_solid};
  if (is_solid) {
    body.boundaries.push_back({.face = mesh::Face::front, .fix = {false, true}});
    problem.thickness = 1;
  }
  problem.probes[0].at = {0.7 * side, side, is_solid ? 0.2 * side : 0};
  problem.mesh.refinement = 1;
  return problem;
}

}  // namespace tribodamage::solver::testing
