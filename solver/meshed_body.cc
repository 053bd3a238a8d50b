#include "solver/meshed_body.h"

#include "materials/failure.h"
#include "mesh/editing.h"
#include "mesh/solid_body.h"
#include "solver/elasticity/support.h"

namespace tribodamage::solver {
namespace {

template <int dim>
mesh::Mesh<dim> built_in_mesh(const Body& body, const mesh::Layout& layout) {
  if constexpr (dim == 2) {
    mesh::Mesh<2> made = mesh::make_mesh(body.shape, layout);
    if (body.shape.geometry == mesh::Geometry::axisymmetric) {
      made = mesh::right_half(made);
    }
    lay_coatings(body, body.shape, made);
    return made;
  } else {
    return mesh::make_solid(body.shape, layout.solid);
  }
}

template <int dim>
typename PeakFinder<dim>::Depth depth_of(const Problem& problem, const Body& body,
                                         const mesh::SurfaceLocator<dim>& surface) {
  if (!body.shape.part) {
    return [&](const mesh::Point<dim>& point) { return depth_in<dim>(problem, body, point); };
  }
  return [&](const mesh::Point<dim>& point) {
    const mesh::SurfacePoint<dim> nearest = surface.nearest(point);
    const double depth = (nearest.position - point).norm();
    return depth > 1e-5 * nearest.size ? depth : 0;
  };
}

}  // namespace

void lay_coatings(const Body& body, const mesh::Shape& shape, mesh::Mesh<2>& mesh) {
  if (body.interfaces.empty()) {
    return;
  }
  std::vector<int> materials;
  for (const auto& cell : mesh.cells) {
    const double depth = shape.arc_and_depth({mesh.nodes[cell[4]].x(), mesh.nodes[cell[4]].y()})[1];
    materials.push_back(
        static_cast<int>(std::ranges::lower_bound(body.interfaces, depth) - body.interfaces.begin()));
  }
  mesh::split_materials(mesh, materials);
}

template <int dim>
mesh::PartMesh<dim> mesh_body(const Problem& problem, const Body& body, const mesh::Layout& layout) {
  const mesh::CellOrder first_order =
      problem.contact ? mesh::CellOrder::linear_but_curved : mesh::CellOrder::linear;
  mesh::PartMesh<dim> made;
  try {
    made = body.shape.part
               ? mesh::mesh_of_part<dim>(*body.shape.part,
                                         layout.is_linear ? first_order : mesh::CellOrder::quadratic)
               : mesh::PartMesh<dim>{built_in_mesh<dim>(body, layout)};
  } catch (const BadInput& fault) {
    throw BadInput("bodies." + body.name + (has_given_fields(body) ? ".fields.file" : ".mesh"), fault.what());
  }
  if constexpr (dim == 2) {
    if (body.shape.geometry == mesh::Geometry::axisymmetric) {
      mesh::make_axisymmetric(made.mesh);
    }
  }
  if (!body.shape.is_plane() && !has_given_fields(body)) {
    require_support(problem, body, made.mesh);
  }
  return made;
}

template <int dim>
MeshedBody<dim>::MeshedBody(const Problem& problem, const Body& given, mesh::Layout node_layout)
    : mesh::PartMesh<dim>(mesh_body<dim>(problem, given, node_layout)),
      body(given),
      layout(std::move(node_layout)),
      columns(body.shape.is_plane() ? mesh::Columns(body.shape, layout) : mesh::Columns()),
      locator(this->mesh),
      working_surface(this->mesh, working_faces(problem, body)),
      peaks(this->mesh, held_nodes(problem, body, this->mesh), depth_of(problem, given, working_surface)) {}

template <int dim>
std::vector<mesh::Point<dim>> MeshedBody<dim>::receded_nodes(const Vector& recession) const {
  if constexpr (dim == 2) {
    return columns.receded(this->mesh.nodes, recession);
  } else {
    return this->mesh.nodes;
  }
}

template <int dim>
mesh::Point<dim> MeshedBody<dim>::unreceded(const mesh::Point<dim>& point, const Vector& recession) const {
  mesh::Point<dim> before = point;
  if (recession.size() > 0) {
    before.template head<2>() = columns.unreceded(point.template head<2>(), recession);
  }
  return before;
}

template <int dim>
bool MeshedBody<dim>::has_gone(const mesh::Point<dim>& point, const Vector& recession) const {
  return recession.size() > 0 && columns.has_gone(point.template head<2>(), recession);
}

template mesh::PartMesh<2> mesh_body(const Problem&, const Body&, const mesh::Layout&);
template mesh::PartMesh<3> mesh_body(const Problem&, const Body&, const mesh::Layout&);
template struct MeshedBody<2>;
template struct MeshedBody<3>;

}  // namespace tribodamage::solver
