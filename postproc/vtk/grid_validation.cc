#include "postproc/vtk/grid_validation.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include <fmt/core.h>

namespace tribodamage::postproc {
namespace {

void require(bool holds, std::string_view name, std::string_view fault) {
  if (!holds) {
    throw std::logic_error(fmt::format("the result '{}' {}", name, fault));
  }
}

void require_finite(const std::vector<double>& values, std::string_view name) {
  require(std::ranges::all_of(values, [](double value) { return std::isfinite(value); }), name,
          "holds a value that is not finite");
}

bool fits(solver::CellShape shape, std::int64_t nodes) {
  switch (shape) {
    case solver::CellShape::polyline:
      return nodes >= 1;
    case solver::CellShape::quadratic_line:
    case solver::CellShape::triangle:
      return nodes == 3;
    case solver::CellShape::biquadratic_quadrilateral:
      return nodes == 9;
    case solver::CellShape::triquadratic_hexahedron:
      return nodes == 27;
  }
  return false;
}

void validate_data(const std::vector<solver::Array>& arrays, std::size_t rows) {
  std::set<std::string_view> names;
  for (const solver::Array& array : arrays) {
    validate(array);
    require(array.values.size() == rows * array.components, array.name, "needs a row for each point or cell");
    require(names.insert(array.name).second, array.name, "is given twice");
  }
}

}  // namespace

void validate(const solver::Array& array) {
  require(array.components > 0 && array.values.size() % array.components == 0, array.name,
          "has a broken row");
  require(array.component_names.empty() || std::ssize(array.component_names) == array.components, array.name,
          "needs a name for each component");
  require_finite(array.values, array.name);
  const auto is_int32 = [](double value) { return std::abs(value) < 0x1p31 && value == std::floor(value); };
  require(!array.is_integer || std::ranges::all_of(array.values, is_int32), array.name,
          "holds a value that is no 32-bit integer");
}

void validate(const solver::Grid& grid) {
  require(grid.points.size() % 3 == 0, "points", "needs three coordinates for each");
  require_finite(grid.points, "points");
  require(!grid.offsets.empty() && grid.offsets.front() == 0 &&
              grid.offsets.back() == std::ssize(grid.connectivity),
          "offsets", "does not span the connectivity");
  const std::size_t cells = grid.offsets.size() - 1;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    require(fits(grid.shape, grid.offsets[cell + 1] - grid.offsets[cell]), "offsets",
            "gives a cell the wrong number of nodes");
  }
  const std::int64_t points = std::ssize(grid.points) / 3;
  require(std::ranges::all_of(grid.connectivity,
                              [points](std::int64_t node) { return node >= 0 && node < points; }),
          "connectivity", "names a point that does not exist");
  validate_data(grid.point_data, points);
  validate_data(grid.cell_data, cells);
}

}  // namespace tribodamage::postproc
