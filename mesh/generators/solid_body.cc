#include "mesh/generators/solid_body.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>

#include <Eigen/Geometry>

#include "mesh/generators/coating.h"

namespace tribodamage::mesh {
namespace {

/// Of a coarse cell under a coating, in finest cells. Each halving also halves the coating's cells, which are
/// thin already.
constexpr double most_coated_root = 4;

Line mirrored(const Line& line) {
  Line image;
  std::transform(line.rbegin(), line.rend(), std::back_inserter(image),
                 [](double place) { return 0 - place; });
  return image;
}

Line with_mirror_image(const Line& line) {
  Line both = mirrored(line);
  both.insert(both.end(), line.begin() + 1, line.end());
  return both;
}

/// The chart of a solid, whose unit is the finest cell. The body's core is a box with the contact at the
/// origin, and z as in the body. Coatings lie around it: a point k layers out is k + 1 times as far from the
/// far face's middle.
class SolidChart {
 public:
  SolidChart(const Shape& shape, const SolidSizes& sizes, const std::vector<double>& interfaces)
      : shape_(shape), sizes_(sizes), units_(sizes.finest, sizes.finest * sizes.elongation, sizes.finest) {
    const double side = shape.radius / std::numbers::sqrt2;
    extent_ = shape.is_round() ? Point<3>(side, side, shape.radius)
                               : Point<3>(shape.length / 2, shape.width / 2, shape.height);
    extent_[1] = shape.kind == ShapeKind::cylinder ? shape.width / 2 : extent_[1];
    const Point<3> fitting = extent_.cwiseQuotient(units_).unaryExpr(
        [](double cells) { return std::exp2(std::floor(std::log2(std::max(cells, 1.0)))); });
    const bool is_even = shape.kind != ShapeKind::cylinder && sizes.elongation == 1;
    largest_.setConstant(is_even ? fitting.minCoeff() : std::min(fitting[0], fitting[2]));
    largest_[1] = std::min(largest_[1], fitting[1]);
    end_ = largest_.array() * (extent_.array() / (units_.array() * largest_.array())).round().max(1);
    root_ = largest_[1];
    if (!interfaces.empty()) {
      root_ = std::min(root_, sizes.largest > sizes.finest ? most_coated_root : 1);
      choose_layers(interfaces);
    }
  }

  [[nodiscard]] CoarseMesh<3> coarse_mesh(const std::vector<double>& interfaces) const {
    const Line depths = coarse_line(2);
    CoarseMesh<3> coarse{make_box(with_mirror_image(coarse_line(0)),
                                  shape_.is_halved ? coarse_line(1) : with_mirror_image(coarse_line(1)),
                                  shape_.is_upper ? mirrored(depths) : depths)};
    Mesh<3>& mesh = coarse.mesh;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      add_outer_faces(mesh, cell);
    }
    if (const int layers = static_cast<int>(layer_depths_.size()) - 1; layers > 0) {
      coarse.cell_materials.assign(mesh.cells.size(), static_cast<int>(interfaces.size()));
      add_layers(mesh, shape_.near_face(), layers,
                 [&](const Point<3>& point, double height) { return scaled(point, 1 + height); });
      for (int layer = 0; coarse.cell_materials.size() < mesh.cells.size(); layer = (layer + 1) % layers) {
        const double depth = depth_at(layers - layer - 0.5);
        coarse.cell_materials.push_back(
            static_cast<int>(std::ranges::lower_bound(interfaces, depth) - interfaces.begin()));
      }
    }
    return coarse;
  }

  /// A coating's cell is as large as the core's surface under it allows.
  [[nodiscard]] bool is_too_large(std::span<const Point<3>> vertices) const {
    Eigen::AlignedBox3d box;
    for (const Point<3>& vertex : vertices) {
      box.extend(scaled(vertex, 1 / (1 + height_of(vertex))));
    }
    const double size = (box.sizes().array() > 1e-6).select(box.sizes(), largest_).minCoeff();
    const Point<3> nearest = box.min().cwiseMax(0).cwiseMin(box.max()).cwiseAbs();
    return size > 1.5 && size > wanted_size(nearest.head<2>().norm(), nearest[2]) * (1 + 1e-9);
  }

  [[nodiscard]] Point<3> position(const Point<3>& in_chart) const {
    const double height = height_of(in_chart);
    const Point<3> point = in_uncoated_body(scaled(in_chart, 1 / (1 + height)));
    // The affine map that takes the near face to a depth, and leaves the far face's plane.
    const double depth = depth_at(height);
    const double scale = 1 - depth / shape_.full_depth();
    return {shape_.is_round() ? scale * point.x() : point.x(),
            shape_.kind == ShapeKind::sphere ? scale * point.y() : point.y(),
            scale * point.z() + inward() * depth};
  }

 private:
  [[nodiscard]] double inward() const { return shape_.is_upper ? 1 : -1; }

  /// In the chart's units.
  [[nodiscard]] double wanted_size(double radius, double depth) const {
    return std::min(sizes_.at(sizes_.finest * radius, sizes_.finest * depth), sizes_.largest) / sizes_.finest;
  }

  /// From the origin along one axis. Where the roots are too small to fill the body, the cells beyond them
  /// grow.
  [[nodiscard]] Line coarse_line(int d) const {
    Line line{0};
    while (line.back() < end_[d]) {
      const double from = line.back();
      const double left = end_[d] - from;
      double step =
          std::clamp(std::floor(d == 2 ? wanted_size(0, from) : wanted_size(from, 0)), root_, largest_[d]);
      step = left <= step ? left : left < 2 * step ? left / 2 : step;
      line.insert(line.end(), {from + step / 2, from + step});
    }
    return line;
  }

  /// A coarse layer takes as many of one coating's wanted cells as its refinement at the contact will
  /// restore.
  void choose_layers(const std::vector<double>& interfaces) {
    const Line& wanted = sizes_.coating;
    for (int node = 0; const double interface : interfaces) {
      for (const int bottom = nearest_node(wanted, interface); node < bottom;) {
        const double deepest = wanted[node] + 1.1 * root_ * (wanted[node + 2] - wanted[node]);
        do {
          node += 2;
        } while (node < bottom && wanted[node + 2] <= deepest);
        layer_depths_.push_back(wanted[node]);
      }
    }
    std::ranges::reverse(layer_depths_);
  }

  /// Below the working surface, at so many layers above the core.
  [[nodiscard]] double depth_at(double height) const {
    const std::size_t last = layer_depths_.size() - 1;
    const std::size_t layer = std::min(static_cast<std::size_t>(height), last);
    return std::lerp(layer_depths_[layer], layer_depths_[std::min(layer + 1, last)],
                     height - static_cast<double>(layer));
  }

  /// 1 along the axes across which the near face bends.
  [[nodiscard]] Eigen::Array3d bent_axes() const {
    return {shape_.is_round() ? 1.0 : 0.0, shape_.kind == ShapeKind::sphere ? 1.0 : 0.0, 1.0};
  }
  [[nodiscard]] Point<3> far_middle() const { return inward() * end_[2] * Point<3>::UnitZ(); }

  [[nodiscard]] Point<3> scaled(const Point<3>& point, double factor) const {
    return point + ((factor - 1) * bent_axes() * (point - far_middle()).array()).matrix();
  }

  /// In layers above the core, and 0 within it.
  [[nodiscard]] double height_of(const Point<3>& point) const {
    return std::max(0.0, (bent_axes() * (point - far_middle()).array().abs() / end_.array()).maxCoeff() - 1);
  }

  /// Lengths are true near the origin, and stretch farther out so that whole roots fill the box.
  [[nodiscard]] Point<3> in_uncoated_body(Point<3> place) const {
    place[2] = std::abs(place[2]);
    Point<3> share;
    for (int d = 0; d < 3; ++d) {
      const double of_chart = place[d] / end_[d];
      share[d] = of_chart * std::lerp(units_[d] * end_[d] / extent_[d], 1.0, std::abs(of_chart));
    }
    const double skin = sizes_.skin / extent_[2];
    share[2] += skin > 0 ? (1 - sizes_.thinning) * skin * std::expm1(-share[2] / skin) * (1 - share[2]) : 0;
    Point<3> point = share.cwiseProduct(extent_);
    if (shape_.is_round()) {
      const bool is_sphere = shape_.kind == ShapeKind::sphere;
      const Point<3> cube(share[0], is_sphere ? share[1] : 0, 1 - share[2]);
      const double y = point[1];
      const double radius = shape_.radius - (is_sphere ? 0 : track_.drop_at(y));
      for (int d = 0; d < 3; ++d) {
        const double first = std::pow(cube[(d + 1) % 3], 2);
        const double second = std::pow(cube[(d + 2) % 3], 2);
        point[d] = radius * cube[d] * std::sqrt(1 - (first + second) / 2 + first * second / 3);
      }
      point[1] = is_sphere ? point[1] : y;
      point[2] = shape_.radius - point[2];
    }
    point[2] *= shape_.is_upper ? 1 : -1;
    return point;
  }

  void add_outer_faces(Mesh<3>& mesh, int cell) const {
    constexpr std::array sides{Face::left, Face::right, Face::front, Face::back};
    for (int side = 0; side < 6; ++side) {
      const int d = side / 2;
      auto facet = mesh.facet_of(cell, side, shape_.near_face());
      const double place = std::abs(mesh.centre(facet)[d]);
      if (side == 2 && shape_.is_halved && place == 0) {
        facet.side = Face::mirror;
      } else if (place == end_[d] && (d == 2 || bent_axes()[d] == 0)) {
        facet.side = d == 2 ? shape_.far_face() : sides.at(side);
      } else if (place != (d == 2 ? 0 : end_[d])) {
        continue;
      }
      mesh.boundary.push_back(facet);
    }
  }

  Shape shape_;
  SolidSizes sizes_;
  Track track_ = shape_.track().value();
  Point<3> units_;                       ///< of the chart near the origin, along each axis
  Point<3> extent_;                      ///< of the box that is bent to the body, in metres
  Point<3> end_;                         ///< the same in the chart
  Point<3> largest_;                     ///< of any cell
  double root_ = 1;                      ///< the size of the coarse cubes at the contact, a power of two
  std::vector<double> layer_depths_{0};  ///< of the coarse layers' faces, from the core outward
};

}  // namespace

CoarseMesh<3> make_solid(const Shape& shape, const SolidSizes& sizes, const std::vector<double>& interfaces) {
  const auto chart = std::make_shared<const SolidChart>(shape, sizes, interfaces);
  CoarseMesh<3> coarse = chart->coarse_mesh(interfaces);
  coarse.refinement = {[chart](std::span<const Point<3>> vertices) { return chart->is_too_large(vertices); },
                       [chart](const Point<3>& point) { return chart->position(point); }};
  return coarse;
}

Mesh<3> make_box(const Line& along, const Line& across, const Line& depths) {
  Mesh<3> mesh;
  const auto row = static_cast<int>(along.size());
  const int level = row * static_cast<int>(across.size());
  for (int k = 0; k < std::ssize(depths); ++k) {
    for (int j = 0; j < std::ssize(across); ++j) {
      for (int i = 0; i < row; ++i) {
        mesh.nodes.emplace_back(along[i], across[j], -depths[k]);
        if (i % 2 == 1 && j % 2 == 1 && k % 2 == 1) {
          Mesh<3>::Cell& cell = mesh.cells.emplace_back();
          for (int node = 0; node < cell.size(); ++node) {
            cell[node] = mesh.node_count() - 2 + tensor_index(node, 0) + row * (tensor_index(node, 1) - 1) +
                         level * (1 - tensor_index(node, 2));
          }
        }
      }
    }
  }
  return mesh;
}

}  // namespace tribodamage::mesh
