#include "solver/contact/projection/projection.h"

#include <algorithm>
#include <map>
#include <optional>

#include <Eigen/Geometry>

#include "mesh/adapt/smooth_surface.h"
#include "mesh/cells/facet_overlap.h"
#include "mesh/shapes/meshing.h"
#include "solver/contact/projection/facing.h"
#include "solver/contact/projection/section_line.h"
#include "solver/contact/projection/traction_field.h"

namespace tribodamage::solver {
namespace {

/// A node with less of its hat over the lower surface would take an edge's load on a sliver.
constexpr double least_cover = 0.2;

/// Integrals over the overlap of the two surfaces, against the hat of each node of the upper body.
struct MortarIntegrals {
  std::array<SparseMatrix, 2> shapes;  ///< of each body's shape functions, a row a node
  std::array<SparseMatrix, 2> facets;  ///< of 1, a row a facet
  Matrix moments;                      ///< of 1, the gap and the normal, a row a hat
  Vector whole_areas;                  ///< of the hats, overlap or not
  std::vector<int> overlapping;        ///< the upper facets
};

/// Between its nodes a quadratic facet misses a cylinder by a micrometre or so, which is much of a fit's
/// interference. So the gap of a smoothed mesh is taken to the true shape, where that is known.
template <int dim>
class TrueSurface {
 public:
  explicit TrueSurface(const MeshedBody<dim>& body) : curves_(body.mesh.boundary.size()) {
    if (!body.layout.refined) {
      return;
    }
    mesh::Mesh<dim> working = body.mesh;
    std::erase_if(working.boundary,
                  [&](const auto& facet) { return facet.side != body.body.shape.near_face(); });
    smooth_.emplace(working, std::vector<int>());
    for (int index = 0; const int facet : body.working_surface.facets()) {
      curves_[facet] = smooth_->exact_curve_of(index++);
    }
  }

  [[nodiscard]] mesh::Point<dim> position(const mesh::SurfacePoint<dim>& point) const {
    const mesh::SurfaceFit<dim>* curve = curves_[point.facet];
    return curve != nullptr ? mesh::Point<dim>(point.position + curve->step_from(point.position))
                            : point.position;
  }

 private:
  std::optional<mesh::SmoothSurface<dim>> smooth_;
  std::vector<const mesh::SurfaceFit<dim>*> curves_;
};

template <int dim>
MortarIntegrals integrate_overlap(const std::array<const MeshedBody<dim>*, 2>& bodies,
                                  const FacingFacets& facing) {
  using Block = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor,
                              mesh::most_cell_nodes<dim - 1>, mesh::most_cell_nodes<dim - 1>>;
  const mesh::Mesh<dim>& above = bodies[upper]->mesh;
  const mesh::Point<dim> offset = -facing.drop * mesh::Point<dim>::Unit(dim - 1);
  MortarIntegrals sums{.moments = Matrix::Zero(above.node_count(), 2 + dim),
                       .whole_areas = Vector::Zero(above.node_count())};
  const TrueSurface<dim> true_above(*bodies[upper]);
  const TrueSurface<dim> true_below(*bodies[lower]);
  std::array<Triplets, 2> shapes;
  std::array<Triplets, 2> facets;
  for (const int facet : facing.facets) {
    const auto& nodes = above.boundary[facet].nodes;
    std::array<std::map<int, Block>, 2> blocks;  // by facet
    for (const auto& [own, other, own_area] : mesh::overlap_points(bodies[upper]->working_surface, facet,
                                                                   bodies[lower]->working_surface, offset)) {
      const double opposition = -own.normal.dot(other.normal);
      if (opposition < 0.5) {
        continue;
      }
      const mesh::CellVector<dim - 1> hats =
          own_area * opposition * above.boundary[facet].element().hats(own.reference);
      for (const std::size_t side : {upper, lower}) {
        const mesh::SurfacePoint<dim>& on = side == upper ? own : other;
        blocks[side].try_emplace(on.facet, Block::Zero(on.weights.size(), hats.size())).first->second +=
            on.weights.lazyProduct(hats.transpose());
      }
      Eigen::RowVector<double, 2 + dim> values;
      values << 1, (true_above.position(own) + offset - true_below.position(other)).dot(other.normal),
          other.normal.transpose();
      for (int k = 0; k < nodes.size(); ++k) {
        sums.moments.row(nodes[k]) += hats[k] * values;
      }
    }
    for (const std::size_t side : {upper, lower}) {
      for (const auto& [index, block] : blocks[side]) {
        scatter(shapes[side], block, bodies[side]->mesh.boundary[index].nodes, nodes);
        scatter(facets[side], block.colwise().sum().eval(), std::array{index}, nodes);
      }
    }
    if (!blocks[upper].empty()) {
      sums.overlapping.push_back(facet);
    }
    for (const auto& [point, area] : bodies[upper]->working_surface.gauss_points(facet)) {
      add_at(sums.whole_areas, nodes, area * above.boundary[facet].element().hats(point.reference));
    }
  }
  for (const std::size_t side : {upper, lower}) {
    const mesh::Mesh<dim>& mesh = bodies[side]->mesh;
    sums.shapes[side] = sum_triplets(mesh.node_count(), above.node_count(), shapes[side]);
    sums.facets[side] = sum_triplets(std::ssize(mesh.boundary), above.node_count(), facets[side]);
  }
  return sums;
}

/// The node whose traction each DoF has, or −1 off the overlap. One that is barely covered has that of the
/// nearest one that is, so the hats still add up to 1.
template <int dim>
std::vector<int> carrying_nodes(const MeshedBody<dim>& body, const MortarIntegrals& sums,
                                const SparseMatrix& to_nodes) {
  const DofMap& dofs = body.discretisation->dofs();
  const Vector areas = to_nodes.transpose() * sums.moments.col(0);
  const Vector covers = areas.cwiseQuotient(to_nodes.transpose() * sums.whole_areas);
  const SparseMatrix in_facets = sums.facets[upper] * to_nodes;
  const SparseRows neighbours = SparseMatrix(in_facets.transpose() * in_facets);
  std::vector<int> covered;
  for (int dof = 0; dof < dofs.size(); ++dof) {
    covered.insert(covered.end(), areas[dof] > 0 ? 1 : 0, dof);
  }
  std::ranges::stable_sort(covered, std::greater{}, [&](int dof) { return covers[dof]; });
  std::vector<int> carriers(dofs.size(), -1);
  for (const int dof : covered) {
    int carrier = dofs.places[dof];
    double nearest = std::numeric_limits<double>::infinity();
    for (const int other : covers[dof] < least_cover ? columns_in(neighbours, dof) : std::span<const int>()) {
      const double distance =
          (body.mesh.nodes[dofs.places[other]] - body.mesh.nodes[dofs.places[dof]]).norm();
      if (carriers[other] >= 0 && distance < nearest) {
        nearest = distance;
        carrier = carriers[other];
      }
    }
    carriers[dof] = carrier;
  }
  return carriers;
}

/// `normals` has a row a point. The first tangent runs round y, and toward +x where the surface faces up.
template <int dim>
void add_directions(Interface& interface, const Matrix& normals, const InterfaceNeeds& needs,
                    const mesh::Shape& shape) {
  const int m = interface.size();
  interface.directions.setZero(dim, (needs.cross_friction ? 3 : 2) * m);
  for (int point = 0; point < m; ++point) {
    const mesh::Point<dim> normal = normals.row(point).normalized();
    interface.directions.rightCols(m).col(point) = normal;
    mesh::Point<dim> along = mesh::Point<dim>::Zero();
    along[0] = normal[dim - 1];
    along[dim - 1] = -normal[0];
    along = (along.norm() > 0.01 ? along : mesh::Point<dim>(mesh::Point<dim>::UnitX() - normal.x() * normal))
                .normalized();
    const bool is_on_axis = shape.geometry == mesh::Geometry::axisymmetric && interface.x[point] == 0;
    if (!is_on_axis && (!needs.twists || needs.cross_friction)) {
      interface.directions.col((needs.twists ? m : 0) + point) = along;
    }
    if constexpr (dim == 3) {
      if (needs.cross_friction && !(shape.is_halved && interface.y[point] == 0)) {
        interface.directions.col(m + point) = normal.cross(along);
      }
    }
  }
}

/// That of the facet which has most of each point's area.
template <int dim>
std::vector<int> materials_at_points(const mesh::Mesh<dim>& mesh, const SparseRows& facet_sums) {
  std::vector<int> materials(facet_sums.cols(), 0);
  Vector most = Vector::Zero(facet_sums.cols());
  for (int facet = 0; facet < facet_sums.rows(); ++facet) {
    for (SparseRows::InnerIterator entry(facet_sums, facet); entry; ++entry) {
      if (entry.value() > most[entry.col()]) {
        most[entry.col()] = entry.value();
        materials[entry.col()] = mesh.material_of(mesh.boundary[facet].cell);
      }
    }
  }
  return materials;
}

}  // namespace

template <int dim>
Interface project_along_normals(const MeshedBody<dim>& upper_body, const MeshedBody<dim>& lower_body,
                                const InterfaceNeeds& needs) {
  const std::array bodies{&upper_body, &lower_body};
  const FacingFacets facing = find_facing(upper_body, lower_body, needs);
  const MortarIntegrals sums = integrate_overlap(bodies, facing);
  if (sums.overlapping.empty()) {
    refuse_unmet(needs, dim);
  }
  const std::vector<mesh::Point<dim>>& nodes = upper_body.mesh.nodes;
  const DofMap& dofs = upper_body.discretisation->dofs();
  const SparseMatrix to_nodes = dofs.positive_spread();
  const std::vector<int> carriers = carrying_nodes(upper_body, sums, to_nodes);
  std::vector<int> point_nodes = dofs.places;
  std::erase_if(point_nodes, [&](int node) { return carriers[dofs.number_at(node)] != node; });
  std::ranges::sort(point_nodes, {}, [&](int node) { return std::pair(nodes[node].x(), node); });

  Interface interface {
    .places = Eigen::Matrix3Xd::Zero(3, std::ssize(point_nodes)), .drop = facing.drop, .is_fit = facing.is_fit
  };
  std::map<int, int> points;
  for (const int node : point_nodes) {
    const int point = points[node] = interface.size();
    if (facing.beyond.contains(node)) {
      interface.rim.push_back(point);
    }
    interface.places.col(point).head<dim>() = nodes[node] - facing.drop * mesh::Point<dim>::Unit(dim - 1);
    interface.x.push_back(nodes[node].x());
    interface.y.push_back(dim == 2 ? 0 : nodes[node].y());
  }
  Triplets chosen;
  for (int dof = 0; dof < dofs.size(); ++dof) {
    if (carriers[dof] >= 0) {
      chosen.emplace_back(dof, points.at(carriers[dof]), 1);
    }
  }
  const TractionField<dim> field{
      upper_body,  sums.overlapping,
      point_nodes, to_nodes * sum_triplets(dofs.size(), interface.size(), chosen),
      facing.drop, lower_body.body.shape.track().value_or(mesh::Track{.full_depth = 1})};
  const Matrix moments = field.to_nodes.transpose() * sums.moments;
  interface.areas = moments.col(0);
  interface.initial_gap = moments.col(1).cwiseQuotient(interface.areas);
  add_directions<dim>(interface, moments.rightCols(dim), needs, upper_body.body.shape);
  for (const std::size_t side : {upper, lower}) {
    interface.transfer[side] = SparseMatrix(sums.shapes[side] * field.to_nodes).pruned();
    interface.facet_sums[side] = sums.facets[side] * field.to_nodes;
    interface.materials[side] = materials_at_points(bodies[side]->mesh, interface.facet_sums[side]);
  }
  if (needs.twists) {
    const Vector radii =
        Vector::NullaryExpr(std::ssize(nodes), [&](Eigen::Index node) { return nodes[node].x(); });
    interface.arms = (interface.transfer[upper].transpose() * radii).cwiseQuotient(interface.areas);
  }
  add_section(interface, needs, mesh::meshing_of(upper_body.body.shape).is_generated);
  for (const int node : point_nodes) {
    interface.arcs.push_back(field.arc_of(nodes[node]));
  }
  if (needs.rolls) {
    add_upstream(interface, field);
  }
  if constexpr (dim == 3) {
    interface.raster = needs.raster ? make_raster(field) : Raster();
    interface.elements = needs.is_dense ? SurfaceElements() : make_surface_elements(field);
  }
  return interface;
}

template Interface project_along_normals(const MeshedBody<2>&, const MeshedBody<2>&, const InterfaceNeeds&);
template Interface project_along_normals(const MeshedBody<3>&, const MeshedBody<3>&, const InterfaceNeeds&);

}  // namespace tribodamage::solver
