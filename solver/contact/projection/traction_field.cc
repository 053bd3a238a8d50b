#include "solver/contact/projection/traction_field.h"

#include <algorithm>
#include <cmath>

#include <Eigen/LU>

namespace tribodamage::solver {
namespace {

/// Enough samples along a facet for three to each space between the nodes that it spans on a line.
int samples_across(const mesh::Line& line, const mesh::Range& range) {
  const auto spanned = std::ranges::upper_bound(line, range[1]) - std::ranges::lower_bound(line, range[0]);
  return 3 * static_cast<int>(spanned + 1);
}

}  // namespace

template <int dim>
void add_upstream(Interface& interface, const TractionField<dim>& field) {
  const int m = interface.size();
  const mesh::Mesh<dim>& mesh = field.body.mesh;
  const Vector spacings = dim == 2 ? interface.areas : Vector(interface.areas.cwiseSqrt());
  constexpr double step = 0.02;
  Triplets hats;
  for (int point = 0; point < m; ++point) {
    const mesh::Point<dim> tangent = interface.directions.col(point);
    const mesh::SurfacePoint<dim> before =
        field.body.working_surface.nearest(mesh.nodes[field.nodes[point]] - step * spacings[point] * tangent);
    const auto& facet = mesh.boundary[before.facet];
    scatter(hats, facet.element().hats(before.reference).transpose().eval(), std::array{point}, facet.nodes);
  }
  const SparseRows upstream = sum_triplets(m, mesh.node_count(), hats) * field.to_nodes;

  Triplets differences;
  interface.ways = spacings;
  for (int point = 0; point < m; ++point) {
    const double of_others = 1 - upstream.coeff(point, point);
    if (of_others < 1e-4 || upstream.row(point).sum() < 1 - 1e-3 * of_others) {
      continue;  // the surface enters here
    }
    interface.ways[point] *= step / of_others;
    for (SparseRows::InnerIterator entry(upstream, point); entry; ++entry) {
      differences.emplace_back(point, entry.col(), entry.col() == point ? 1 : -entry.value() / of_others);
    }
  }
  interface.from_upstream = sum_triplets(m, m, differences);
}

Raster make_raster(const TractionField<3>& field) {
  const mesh::Mesh<3>& mesh = field.body.mesh;
  std::array<std::vector<mesh::Range>, 2> extents;
  std::array whole{mesh::no_range, mesh::no_range};
  for (const int facet : field.facets) {
    for (std::size_t d = 0; d < 2; ++d) {
      mesh::Range& range = extents[d].emplace_back(mesh::no_range);
      for (const int node : mesh.boundary[facet].nodes) {
        const double place = d == 0 ? field.arc_of(mesh.nodes[node]) : mesh.nodes[node].y();
        mesh::widen(range, place);
        mesh::widen(whole[d], place);
      }
    }
  }
  Raster raster{mesh::line_within({whole[0][0], whole[0][1]}, extents[0], 2, 100),
                mesh::line_within({whole[1][0], whole[1][1]}, extents[1], 2, 100)};

  const auto count = static_cast<int>(raster.arcs.size() * raster.across.size());
  Triplets sums;
  for (std::size_t index = 0; const int facet : field.facets) {
    const int samples = std::clamp(std::max(samples_across(raster.arcs, extents[0][index]),
                                            samples_across(raster.across, extents[1][index])),
                                   8, 64);
    ++index;
    std::map<int, mesh::CellVector<2>> by_raster_node;
    const auto& element = mesh.boundary[facet].element();
    const double area = (element.simplex_directions > 0 ? 0.5 : 1) / (samples * samples);
    for (const auto& child : element.children(samples)) {
      const mesh::Point<2> reference = child.place(element.centre);
      const mesh::SurfacePoint<3> point = field.body.working_surface.at(facet, reference);
      const mesh::CellVector<2> weights = element.hats(reference) * (point.stretch * area);
      for (const auto& [i, along] : mesh::linear_weights(raster.arcs, field.arc_of(point.position))) {
        for (const auto& [j, across] : mesh::linear_weights(raster.across, point.position.y())) {
          by_raster_node
              .try_emplace(i + j * static_cast<int>(raster.arcs.size()),
                           mesh::CellVector<2>::Zero(element.size()))
              .first->second += along * across * weights;
        }
      }
    }
    for (const auto& [node, weights] : by_raster_node) {
      scatter(sums, weights.transpose().eval(), std::array{node}, mesh.boundary[facet].nodes);
    }
  }
  const SparseMatrix integrals =
      SparseMatrix(sum_triplets(count, mesh.node_count(), sums) * field.to_nodes).pruned();
  // A node at the edge of the surface stands for all of its hat, though it may have few samples.
  const Vector hat_areas =
      (mesh::linear_lengths(raster.arcs) * mesh::linear_lengths(raster.across).transpose()).reshaped();
  const Vector sampled = integrals * Vector::Ones(integrals.cols());
  raster.means = Vector(sampled.cwiseMax(0.9 * hat_areas).cwiseInverse()).asDiagonal() * integrals;
  return raster;
}

/// Each facet is four linear cells of its kind.
SurfaceElements make_surface_elements(const TractionField<3>& field) {
  const mesh::Mesh<3>& mesh = field.body.mesh;
  std::array<Triplets, 3> sums;
  for (const int facet : field.facets) {
    const auto& element = mesh.boundary[facet].element();
    for (const auto& child : element.children(2)) {
      std::vector<int> nodes;
      nodes.reserve(element.vertices.size());
      for (const int vertex : element.vertices) {
        nodes.push_back(mesh.boundary[facet].nodes[element.node_at(child.place(element.nodes[vertex]))]);
      }
      Matrix mass = Matrix::Zero(std::ssize(nodes), std::ssize(nodes));
      Matrix laplacian = mass;
      Matrix slope = mass;
      for (const auto& [reference, share] : element.gauss) {
        const Vector values = element.linear.values(reference);
        const mesh::CellGradients<2> slopes = element.linear.gradients(reference);
        const Eigen::Matrix<double, 3, 2> tangents = mesh::weighted_sum(mesh.nodes, nodes.data(), slopes);
        const Eigen::Matrix2d metric = tangents.transpose() * tangents;
        if (metric.determinant() > 1e-12 * metric.squaredNorm()) {
          const double weight = std::sqrt(metric.determinant()) * share;
          const Matrix gradients = slopes.lazyProduct((metric.inverse() * tangents.transpose()).eval());
          mass += weight * values * values.transpose();
          laplacian += weight * gradients.lazyProduct(gradients.transpose());
          slope += weight * values * gradients.col(0).transpose();
        }
      }
      scatter(sums[0], mass, nodes, nodes);
      scatter(sums[1], laplacian, nodes, nodes);
      scatter(sums[2], slope, nodes, nodes);
    }
  }
  const auto on_points = [&](const Triplets& sum) {
    return SparseMatrix(field.to_nodes.transpose() * sum_triplets(mesh.node_count(), mesh.node_count(), sum) *
                        field.to_nodes);
  };
  return {on_points(sums[0]), on_points(sums[1]), on_points(sums[2])};
}

template void add_upstream(Interface&, const TractionField<2>&);
template void add_upstream(Interface&, const TractionField<3>&);

}  // namespace tribodamage::solver
