#include "mesh/generators/polar_body.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "mesh/cells/editing.h"

namespace tribodamage::mesh {
namespace {

class Rings {
 public:
  Rings(const Shape& shape, const Layout& layout)
      : shape_(shape),
        layout_(layout),
        quarter_(2 * layout.sectors),
        spokes_(shape.is_halved ? 2 * quarter_ + 1 : 4 * quarter_),
        rings_(static_cast<int>(layout.radii.size())) {}

  [[nodiscard]] Mesh<3> mesh() const {
    Mesh<3> mesh{.has_mesh_lines = false};
    for (const double depth : layout_.depths) {
      for (int ring = 0; ring < rings_; ++ring) {
        for (int spoke = 0; spoke < (ring == 0 ? 1 : spokes_); ++spoke) {
          const Point<2> place = in_plane(layout_.radii[ring], spoke);
          mesh.nodes.emplace_back(place.x(), place.y(), shape_.point_at(layout_.radii[ring], depth)[1]);
        }
      }
    }
    for (int level = 0; level + 1 < std::ssize(layout_.depths); level += 2) {
      for (int ring = 0; ring + 1 < rings_; ring += 2) {
        for (int spoke = 0; spoke + 1 < spokes_; spoke += 2) {
          add_cell(mesh, ring, spoke, level);
        }
      }
    }
    remove_unused_nodes(mesh);
    return mesh;
  }

 private:
  [[nodiscard]] Point<2> in_plane(double radius, int spoke) const {
    const double angle = std::numbers::pi / 2 * (spoke % quarter_) / quarter_;
    const double eighths = 2.0 * (spoke % quarter_) / quarter_;
    Point<2> on_circle(std::cos(angle), std::sin(angle));
    Point<2> on_square(std::min(1.0, 2 - eighths), std::min(1.0, eighths));
    for (int turn = 0; turn < spoke / quarter_; ++turn) {
      on_circle = Point<2>(-on_circle.y(), on_circle.x());
      on_square = Point<2>(-on_square.y(), on_square.x());
    }
    const double last_round = layout_.last_round_radius;
    if (radius <= last_round) {
      return radius * on_circle;
    }
    const double share = (radius - last_round) / (layout_.radii.back() - last_round);
    return (1 - share) * last_round * on_circle +
           share * on_square.cwiseProduct(Point<2>(shape_.length / 2, shape_.width / 2));
  }

  [[nodiscard]] Face outer_face(int spoke) const {
    constexpr std::array by_quarter{Face::right, Face::back, Face::left, Face::front};
    return shape_.kind == ShapeKind::pin ? Face::right : by_quarter.at((spoke + quarter_ / 2) / quarter_ % 4);
  }

  void add_cell(Mesh<3>& mesh, int ring, int spoke, int level) const {
    const bool is_wedge = ring == 0;
    Mesh<3>::Cell& cell = mesh.cells.emplace_back(is_wedge ? CellKind::wedge : CellKind::hexahedron);
    const int index = mesh.cell_count() - 1;
    for (int node = 0; node < cell.size(); ++node) {
      Eigen::Vector3i steps = (2 * mesh.element(index).nodes[node]).cast<int>();  // outward, round and up
      if (is_wedge) {
        // Its first vertex is on the axis, and the other two on the first and the last spoke.
        steps[0] += steps[1];
        steps[1] = 2 * steps[1] / std::max(steps[0], 1);
      }
      const int out = ring + steps[0];
      const int down = level + (shape_.is_upper ? steps[2] : 2 - steps[2]);
      cell[node] = down * (1 + (rings_ - 1) * spokes_) +
                   (out == 0 ? 0 : 1 + (out - 1) * spokes_ + (spoke + steps[1]) % spokes_);
    }
    const auto [outer, first, last, bottom, top] =
        is_wedge ? std::array{3, 2, 4, 0, 1} : std::array{1, 2, 3, 4, 5};
    const auto add_face_if = [&](bool is_outer, int cell_side, Face face) {
      if (is_outer) {
        mesh.boundary.push_back(mesh.facet_of(index, cell_side, face));
      }
    };
    add_face_if(ring + 3 == rings_, outer, outer_face(spoke));
    add_face_if(shape_.is_halved && spoke == 0, first, Face::mirror);
    add_face_if(shape_.is_halved && spoke + 3 == spokes_, last, Face::mirror);
    add_face_if(level == 0, shape_.is_upper ? bottom : top, shape_.near_face());
    add_face_if(level + 3 == std::ssize(layout_.depths), shape_.is_upper ? top : bottom, shape_.far_face());
  }

  const Shape& shape_;
  const Layout& layout_;
  int quarter_;  ///< spokes of nodes in a quarter turn
  int spokes_;
  int rings_;
};

}  // namespace

Mesh<3> make_polar(const Shape& shape, const Layout& layout) {
  return Rings(shape, layout).mesh();
}

}  // namespace tribodamage::mesh
