#include "solver/contact/projection/mortar.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include <Eigen/Geometry>
#include <Eigen/LU>

namespace tribodamage::solver {
namespace {

/// A face of a surface, projected on x, with its nodes from left to right.
struct Segment {
  std::array<int, 3> nodes{};
  Eigen::Vector3d x;

  [[nodiscard]] Eigen::Vector3d shape_values_at(double position) const {
    double xi = (position - x[0]) / (x[2] - x[0]);
    for (int iteration = 0; iteration < 8; ++iteration) {
      xi -= (x.dot(mesh::line_shape_values(xi)) - position) / x.dot(mesh::line_shape_slopes(xi));
    }
    return mesh::line_shape_values(xi);
  }
};

std::vector<Segment> segments_of(const mesh::Mesh<2>& mesh, mesh::Face side) {
  std::vector<Segment> segments;
  for (const auto& face : mesh.boundary) {
    if (face.side == side) {
      Segment segment{.nodes = {face.nodes[0], face.nodes[1], face.nodes[2]}};
      std::ranges::sort(segment.nodes, {}, [&](int node) { return mesh.nodes[node].x(); });
      std::ranges::transform(segment.nodes, segment.x.begin(),
                             [&](int node) { return mesh.nodes[node].x(); });
      segments.push_back(segment);
    }
  }
  std::ranges::sort(segments, {}, [](const Segment& segment) { return segment.x[0]; });
  return segments;
}

/// ∫ N_row N_column dx over the overlap of two segments.
Eigen::Matrix3d overlap_mass(const Segment& row, const Segment& column) {
  const double begin = std::max(row.x[0], column.x[0]);
  const double end = std::min(row.x[2], column.x[2]);
  Eigen::Matrix3d mass = Eigen::Matrix3d::Zero();
  // Matching neighbours overlap by a rounding error.
  for (int q = 0; q < 3 && end - begin > 1e-10 * (column.x[2] - column.x[0]); ++q) {
    const double position = std::lerp(begin, end, mesh::gauss_points[q]);
    mass += (end - begin) * mesh::gauss_weights[q] * row.shape_values_at(position) *
            column.shape_values_at(position).transpose();
  }
  return mass;
}

Vector heights(const mesh::Mesh<2>& mesh) {
  return Vector::NullaryExpr(mesh.node_count(), [&](Eigen::Index node) { return mesh.nodes[node].y(); });
}

}  // namespace

Vector rigid_displacement(const Interface& interface, int motion, const Eigen::Vector3d& centre) {
  const Eigen::Index m = interface.size();
  const Eigen::Vector3d axis = Eigen::Vector3d::Unit(motion % 3);
  Vector along(interface.components() * m);
  for (Eigen::Index row = 0; row < along.size(); ++row) {
    const Eigen::Vector3d move = motion < 3 ? axis : axis.cross(interface.places.col(row % m) - centre);
    along[row] = interface.is_line()
                     ? move[row / m]
                     : std::inner_product(interface.directions.col(row).begin(),
                                          interface.directions.col(row).end(), move.begin(), 0.0);
  }
  if (interface.arms.size() > 0 && motion >= 3) {
    along.setZero().head(m) = -axis.y() * interface.arms;  // the hoop direction is +z, where x > 0
  }
  return along;
}

double normal_force(const Interface& interface, const Vector& tractions) {
  if (interface.is_line()) {
    return tractions.tail(interface.size()).dot(interface.areas);
  }
  return interface.directions.bottomRows<1>().dot(
      tractions.cwiseProduct(interface.areas.replicate(interface.components(), 1)));
}

Interface project_surfaces(const mesh::Mesh<2>& upper_mesh, const mesh::Mesh<2>& lower_mesh, double reach) {
  const std::vector<Segment> below = segments_of(lower_mesh, mesh::Face::top);
  const double margin = 1e-9 * reach;
  const double begin = std::max(-reach, below.front().x[0]) - margin;
  const double end = std::min(reach, below.back().x[2]) + margin;

  Interface interface;
  std::array<Triplets, 2> triplets;
  for (const Segment& segment : segments_of(upper_mesh, mesh::Face::bottom)) {
    if (segment.x[0] < begin || segment.x[2] > end) {
      continue;
    }
    interface.x.insert(interface.x.end(), segment.x.begin() + (interface.x.empty() ? 0 : 1), segment.x.end());
    const std::array points{interface.size() - 3, interface.size() - 2, interface.size() - 1};
    // The dual functions ψ = N·dual satisfy ∫ N_i ψ_j = δ_ij ∫ N_i, so contact holds node by node.
    const Eigen::Matrix3d mass = overlap_mass(segment, segment);
    const Eigen::Vector3d lumped = mass.rowwise().sum();
    const Eigen::Matrix3d dual = mass.inverse() * lumped.asDiagonal();
    for (int i = 0; i < 3; ++i) {
      triplets[upper].emplace_back(segment.nodes[i], points[i], lumped[i]);
    }
    for (const Segment& facing : below) {
      if (const Eigen::Matrix3d overlap = overlap_mass(facing, segment); !overlap.isZero(0)) {
        scatter(triplets[lower], (overlap * dual).eval(), facing.nodes, points);
      }
    }
  }
  if (interface.x.empty()) {
    throw std::logic_error("the surfaces have no face in common");
  }
  interface.transfer[upper] = sum_triplets(upper_mesh.node_count(), interface.size(), triplets[upper]);
  interface.transfer[lower] = sum_triplets(lower_mesh.node_count(), interface.size(), triplets[lower]);
  interface.areas = interface.transfer[upper].transpose() * Vector::Ones(upper_mesh.node_count());
  interface.initial_gap = (interface.transfer[upper].transpose() * heights(upper_mesh) -
                           interface.transfer[lower].transpose() * heights(lower_mesh))
                              .cwiseQuotient(interface.areas);
  interface.section_x = interface.arcs = interface.x;
  Triplets differences;
  for (int point = 1; point < interface.size(); ++point) {
    differences.insert(differences.end(), {{point, point, 1}, {point, point - 1, -1}});
  }
  interface.from_upstream = sum_triplets(interface.size(), interface.size(), differences);
  interface.ways = interface.from_upstream * Vector::Map(interface.x.data(), interface.size());
  interface.ways[0] = interface.ways[1];
  interface.section.resize(interface.x.size());
  std::iota(interface.section.begin(), interface.section.end(), 0);
  interface.places.setZero(3, interface.size());
  interface.places.row(0) = Vector::Map(interface.x.data(), interface.size());
  interface.rim = {0, interface.size() - 1};
  return interface;
}

}  // namespace tribodamage::solver
