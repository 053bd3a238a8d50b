#include "solver/results/contact_peaks.h"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>

#include "solver/contact/projection/contact_extent.h"

namespace tribodamage::solver {
namespace {

bool is_irregular(const Interface& interface) {
  return std::ranges::any_of(interface.section, [&](int point) {
    return std::abs(interface.y_of(point) - interface.y_of(interface.section[0])) >
           0.01 * std::sqrt(interface.areas[point]);
  });
}

/// The columns of `places` that are nearest to a point.
std::vector<int> nearest_of(std::vector<int> columns, const Matrix& places, const Vector& point,
                            std::size_t count) {
  const Vector distances = (places(Eigen::all, columns).colwise() - point).colwise().squaredNorm();
  std::vector<std::pair<double, int>> ranked;
  ranked.reserve(columns.size());
  for (int k = 0; const int column : columns) {
    ranked.emplace_back(distances[k++], column);
  }
  std::ranges::sort(ranked);
  columns.resize(std::min(count, columns.size()));
  std::ranges::transform(ranked.begin(), ranked.begin() + std::ssize(columns), columns.begin(),
                         &std::pair<double, int>::second);
  return columns;
}

struct Quadratic {
  Vector coefficients;  ///< of 1, u, u², v, v² and u v
  double scatter = 0;   ///< the root mean square miss
};

/// By least squares, in which a place counts for its area. `places` has u and v in a column.
Quadratic quadratic_through(const Matrix& places, const Vector& values, const Vector& areas) {
  const Vector weights = (areas / areas.sum()).cwiseSqrt();
  const Eigen::ArrayXd u = places.row(0);
  const Eigen::ArrayXd v = places.row(1);
  Matrix terms(values.size(), 6);
  terms << Vector::Ones(values.size()), u, u * u, v, v * v, u * v;
  terms = weights.asDiagonal() * terms;
  const Vector right = weights.cwiseProduct(values);
  const Vector coefficients = terms.completeOrthogonalDecomposition().solve(right);
  return {coefficients, (terms * coefficients - right).norm()};
}

/// How far p² takes to reach zero beyond `end`, in the direction ±1 along x. Zero if the fit cannot tell.
double beyond_end(const Interface& interface, const Vector& pressure, const Eigen::Vector2d& end,
                  double outward, double reach) {
  constexpr std::size_t most_facets = 80;
  constexpr std::size_t least_facets = 15;
  const SparseRows& sums = interface.facet_sums[upper];
  const Vector areas = (sums * Vector::Ones(interface.size())).cwiseMax(std::numeric_limits<double>::min());
  const Vector means = (sums * pressure).cwiseQuotient(areas);
  Matrix places =
      (areas.cwiseInverse().asDiagonal() * Matrix(sums * interface.places.topRows<2>().transpose()))
          .transpose();
  places = (places.colwise() - end) / reach;
  places.row(0) *= outward;
  // A facet that is only partly in contact says little.
  std::vector<int> facets;
  for (int facet = 0; facet < means.size(); ++facet) {
    facets.insert(facets.end(), means[facet] > 0.45 * pressure.maxCoeff() ? 1 : 0, facet);
  }
  if (facets.size() < least_facets) {
    return 0;
  }
  facets = nearest_of(facets, places, Vector::Zero(2), most_facets);
  const Vector fit =
      quadratic_through(places(Eigen::all, facets), means(facets).cwiseAbs2(), areas(facets)).coefficients;
  const double root = 2 * fit[0] / (std::sqrt(fit[1] * fit[1] - 4 * fit[0] * fit[2]) - fit[1]);
  return std::abs(root) < 0.25 ? root * reach : 0;
}

/// Where no quadratic follows the points, as at an edge, their scatter is added.
double fitted_pressure(const Interface& interface, const Vector& pressure, const std::vector<int>& closed,
                       int point) {
  constexpr std::size_t neighbours = 30;
  constexpr double most_scatter = 0.06;
  if (closed.size() < 3 * neighbours) {
    return pressure[point];
  }
  const std::vector<int> near = nearest_of(closed, interface.places, interface.places.col(point), neighbours);
  const Eigen::Matrix3Xd apart = interface.places(Eigen::all, near).colwise() - interface.places.col(point);
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes(apart * apart.transpose());
  const Matrix places = axes.eigenvectors().rightCols<2>().transpose() * apart / apart.cwiseAbs().maxCoeff();
  const Quadratic fit = quadratic_through(places, pressure(near), interface.areas(near));
  return fit.scatter < most_scatter * pressure[point]
             ? fit.coefficients[0]
             : std::min(pressure[point], fit.coefficients[0] + 2 * fit.scatter);
}

}  // namespace

double greatest_half_width(const Interface& interface, const SolvedCycle& cycle) {
  const auto extent_at = [&](const Instant& instant) {
    return contact_extent(interface, instant.contact.tractions.pressure);
  };
  const Instant& widest = *std::ranges::max_element(
      cycle.instants, {}, [&](const Instant& instant) { return extent_at(instant).length; });
  const Extent extent = extent_at(widest);
  const bool is_one_patch_along_x = extent.length > 0.8 * (extent.end - extent.begin) &&
                                    interface.section_x.back() == interface.x[interface.section.back()];
  if (extent.points == 0 || !is_one_patch_along_x || !is_irregular(interface)) {
    return extent.length / 2;
  }
  const Vector& pressure = widest.contact.tractions.pressure;
  const Vector forces = pressure.cwiseProduct(interface.areas);
  const double middle = forces.dot(Vector::Map(interface.y.data(), interface.size())) / forces.sum();
  const double reach = (extent.end - extent.begin) / 2;
  return reach + (beyond_end(interface, pressure, {extent.begin, middle}, -1, reach) +
                  beyond_end(interface, pressure, {extent.end, middle}, 1, reach)) /
                     2;
}

double greatest_pressure(const Interface& interface, const SolvedCycle& cycle) {
  const Tractions& hardest = std::ranges::max_element(cycle.instants, {}, [](const Instant& instant) {
                               return instant.contact.tractions.pressure.maxCoeff();
                             })->contact.tractions;
  if (!is_irregular(interface)) {
    return hardest.pressure.maxCoeff();
  }
  std::vector<int> closed = hardest.closed();
  std::ranges::stable_sort(closed, std::greater{}, [&](int point) { return hardest.pressure[point]; });
  double greatest = 0;
  for (const int point : closed) {
    if (hardest.pressure[point] > 0.97 * greatest) {
      greatest = std::max(greatest, fitted_pressure(interface, hardest.pressure, closed, point));
    }
  }
  return greatest;
}

}  // namespace tribodamage::solver
