#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "mesh/shapes/parabola.h"
#include "solver/base/algebra.h"
#include "solver/problem/frame.h"

// Grids are filled a body after another.
namespace tribodamage::solver {

/// The array of that name, made from `declaration` if it is not there yet.
inline Array& array_in(std::vector<Array>& arrays, const Array& declaration) {
  const auto found = std::ranges::find(arrays, declaration.name, &Array::name);
  return found == arrays.end() ? arrays.emplace_back(declaration) : *found;
}

/// `rows` has a row a point or cell, and a column a component.
template <typename Rows>
void append_rows(std::vector<Array>& arrays, Array declaration, const Eigen::DenseBase<Rows>& rows) {
  declaration.components = static_cast<int>(rows.cols());
  const Matrix columns = rows.transpose().template cast<double>();
  std::vector<double>& values = array_in(arrays, declaration).values;
  values.insert(values.end(), columns.data(), columns.data() + columns.size());
}

/// Returns the number of the first.
template <int dim>
std::int64_t append_points(Grid& grid, const std::vector<mesh::Point<dim>>& points) {
  const std::int64_t first = std::ssize(grid.points) / 3;
  for (const mesh::Point<dim>& point : points) {
    grid.points.insert(grid.points.end(), point.begin(), point.end());
    grid.points.insert(grid.points.end(), 3 - dim, 0.0);
  }
  return first;
}

inline void append_cell(Grid& grid, std::span<const int> nodes, std::int64_t first_point) {
  for (const int node : nodes) {
    grid.connectivity.push_back(first_point + node);
  }
  grid.offsets.push_back(std::ssize(grid.connectivity));
}

/// With points of its own.
template <int dim>
void append_separate_cell(Grid& grid, const std::vector<mesh::Point<dim>>& points) {
  std::vector<int> nodes(points.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  append_cell(grid, nodes, append_points(grid, points));
}

inline void append_body_numbers(Grid& grid, std::size_t body, Eigen::Index cells) {
  append_rows(grid.cell_data, {.name = "body", .unit = "1", .is_integer = true},
              Vector::Constant(cells, static_cast<double>(body)));
}

}  // namespace tribodamage::solver
