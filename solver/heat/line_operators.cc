#include "solver/heat/line_operators.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "mesh/shapes/parabola.h"
#include "solver/heat/stabilisation.h"

namespace tribodamage::solver {
namespace {

using Eigen::Vector3d;

/// Gauss's three-point rule: `visit(position, weight)`.
template <typename Visit>
void integrate(double begin, double end, const Visit& visit) {
  for (std::size_t q = 0; q < mesh::gauss_points.size(); ++q) {
    visit(std::lerp(begin, end, mesh::gauss_points[q]), mesh::gauss_weights[q] * (end - begin));
  }
}

std::array<int, 3> nodes_from(int first) {
  return {first, first + 1, first + 2};
}

/// Sums `integrand(position, values, slopes, cell length)` over the line.
template <typename Integrand>
SparseMatrix assemble(const mesh::Line& line, const Integrand& integrand) {
  Triplets triplets;
  for (int first = 0; first + 2 < std::ssize(line); first += 2) {
    const double length = line[first + 2] - line[first];
    Eigen::Matrix3d cell = Eigen::Matrix3d::Zero();
    integrate(0, 1, [&](double at, double weight) {
      const Vector3d slopes = mesh::line_shape_slopes(at) / length;
      cell +=
          weight * length * integrand(line[first] + at * length, mesh::line_shape_values(at), slopes, length);
    });
    scatter(triplets, cell, nodes_from(first), nodes_from(first));
  }
  return sum_triplets(std::ssize(line), std::ssize(line), triplets);
}

void add_sample(Triplets& triplets, int row, const mesh::Line& line, double position, double weight) {
  const mesh::LineStencil stencil = mesh::stencil_at(line, std::clamp(position, line.front(), line.back()));
  scatter(triplets, (weight * stencil.weights).transpose().eval(), std::array{row},
          nodes_from(stencil.first));
}

}  // namespace

SparseMatrix line_mass(const mesh::Line& line, const LineWeight& weight) {
  return assemble(line, [&](double x, const Vector3d& values, const Vector3d&, double) -> Eigen::Matrix3d {
    return (weight ? weight(x) : 1) * values * values.transpose();
  });
}

SparseMatrix line_stiffness(const mesh::Line& line, const LineWeight& weight) {
  return assemble(line, [&](double x, const Vector3d&, const Vector3d& slopes, double) -> Eigen::Matrix3d {
    return (weight ? weight(x) : 1) * slopes * slopes.transpose();
  });
}

SparseMatrix line_advection(const mesh::Line& line, double speed_over_diffusivity) {
  const double rate = std::abs(speed_over_diffusivity);
  SparseMatrix matrix = assemble(
      line, [&](double, const Vector3d& values, const Vector3d& slopes, double length) -> Eigen::Matrix3d {
        const Vector3d curvatures = Vector3d(4, -8, 4) / length;
        return speed_over_diffusivity * values * slopes.transpose() +
               bubble_conductivity(rate * length / 2) / 12 * curvatures * curvatures.transpose();
      });
  const Eigen::Index inflow = speed_over_diffusivity > 0 ? 0 : matrix.rows() - 1;
  matrix.coeffRef(inflow, inflow) += rate;
  return matrix;
}

SparseMatrix shifted_mass(const mesh::Line& to, const mesh::Line& from, double shift) {
  mesh::Line breaks = to;
  std::ranges::transform(from, std::back_inserter(breaks), [&](double node) { return node + shift; });
  std::ranges::sort(breaks);
  Triplets triplets;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    integrate(breaks[i - 1], breaks[i], [&](double x, double weight) {
      const mesh::LineStencil row = mesh::stencil_at(to, x);
      const mesh::LineStencil column = mesh::stencil_at(from, x - shift);
      scatter(triplets, (weight * row.weights * column.weights.transpose()).eval(), nodes_from(row.first),
              nodes_from(column.first));
    });
  }
  return sum_triplets(std::ssize(to), std::ssize(from), triplets).pruned();
}

SparseMatrix line_sampling(const mesh::Line& line, const mesh::Line& positions, double shift) {
  return swept_sampling(line, positions, shift, 0);
}

SparseMatrix swept_sampling(const mesh::Line& line, const mesh::Line& positions, double shift,
                            double travel) {
  Triplets triplets;
  for (int row = 0; row < std::ssize(positions); ++row) {
    const double start = positions[row] + shift;
    if (start + travel == start) {
      add_sample(triplets, row, line, start, 1);
      continue;
    }
    std::vector<double> shares{0, 1};
    const auto [low, high] = std::minmax({start, start + travel});
    std::transform(std::ranges::upper_bound(line, low), std::ranges::lower_bound(line, high),
                   std::back_inserter(shares), [&](double node) { return (node - start) / travel; });
    std::ranges::sort(shares);
    for (std::size_t i = 1; i < shares.size(); ++i) {
      integrate(shares[i - 1], shares[i], [&](double share, double weight) {
        add_sample(triplets, row, line, start + share * travel, 2 * (1 - share) * weight);
      });
    }
  }
  return sum_triplets(std::ssize(positions), std::ssize(line), triplets);
}

}  // namespace tribodamage::solver
