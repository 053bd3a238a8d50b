#include "solver/fem/meshed_body.h"

#include "materials/base/failure.h"
#include "mesh/adapt/row_mover.h"
#include "mesh/cells/editing.h"
#include "mesh/generators/builtin_body.h"
#include "mesh/generators/coating.h"
#include "mesh/generators/imported_mesh.h"
#include "mesh/generators/polar_body.h"
#include "mesh/generators/solid_body.h"
#include "mesh/generators/tied_pieces.h"
#include "solver/base/reuse.h"
#include "solver/fem/support.h"

namespace tribodamage::solver {
namespace {

template <int dim>
mesh::CoarseMesh<dim> coarse_mesh(const Problem& problem, const Body& body, const mesh::Layout& layout) {
  const mesh::Shape& shape = body.shape;
  if (shape.imported) {
    const mesh::CellOrder first_order =
        problem.contact ? mesh::CellOrder::linear_but_curved : mesh::CellOrder::linear;
    return mesh::mesh_of_imported<dim>(layout.refined ? *layout.refined : *shape.imported,
                                       layout.is_linear ? first_order : mesh::CellOrder::quadratic);
  }
  mesh::CoarseMesh<dim> made;
  if constexpr (dim == 2) {
    made.mesh = reused([](const auto&... given) { return mesh::make_mesh(given...); }, shape, layout);
    if (shape.geometry == mesh::Geometry::axisymmetric) {
      made.mesh = mesh::right_half(made.mesh);
    }
  } else if (layout.radii.empty()) {
    return mesh::make_solid(shape, layout.solid, body.interfaces);
  } else {
    made.mesh = mesh::make_polar(shape, layout);
  }
  made.cell_materials =
      mesh::materials_by_depth<dim>(made.mesh, body.interfaces, [&](const mesh::Point<dim>& point) {
        return shape.depth_in_space(shape.near_face(), {point[0], point[1], point[dim - 1]});
      });
  return made;
}

template <int dim>
void tie_loose_pieces(const Problem& problem, const Body& body, const mesh::Layout& layout,
                      mesh::CoarseMesh<dim>& coarse) {
  mesh::Shape meshed = body.shape;
  meshed.imported = layout.refined ? layout.refined : meshed.imported;
  std::vector<mesh::Face> closed_faces = body.shape.faces();
  std::erase_if(closed_faces, [&](mesh::Face face) {
    const Boundary boundary = boundary_of(problem, body, face);
    return std::ranges::count(boundary.fix, true) == 0 && !boundary.temperature &&
           !(problem.contact && face == body.shape.near_face());
  });
  const auto fixed_directions = [&](mesh::Face face) { return boundary_of(problem, body, face).fix; };
  mesh::tie_pieces(coarse, mesh::find_piece_ties(meshed, fixed_directions), closed_faces);
}

template <int dim>
typename PeakFinder<dim>::Depth depth_of(const Problem& problem, const Body& body,
                                         const mesh::SurfaceLocator<dim>& surface) {
  if (!body.shape.imported) {
    return [&](const mesh::Point<dim>& point) { return depth_in<dim>(problem, body, point); };
  }
  return [&](const mesh::Point<dim>& point) {
    const mesh::SurfacePoint<dim> nearest = surface.nearest(point);
    const double depth = (nearest.position - point).norm();
    return depth > 1e-5 * nearest.size ? depth : 0;
  };
}

template <int dim>
std::unique_ptr<const mesh::MeshMover<dim>> make_mover(const Body& body, const mesh::Mesh<dim>& mesh,
                                                       const mesh::Layout& layout) {
  if constexpr (dim == 2) {
    if (follows_wear(body)) {
      return std::make_unique<mesh::RowMover>(mesh, body.shape, layout);
    }
  }
  return std::make_unique<mesh::MeshMover<dim>>(mesh);
}

}  // namespace

template <int dim>
std::unique_ptr<const Discretisation<dim>> discretise(const Problem& problem, const Body& body,
                                                      const mesh::Layout& layout, const Ranks& ranks) {
  std::unique_ptr<const Discretisation<dim>> made;
  try {
    mesh::CoarseMesh<dim> coarse = coarse_mesh<dim>(problem, body, layout);
    if constexpr (dim == 2) {
      if (body.shape.geometry == mesh::Geometry::axisymmetric) {
        mesh::make_axisymmetric(coarse.mesh);
      }
    }
    if (body.shape.imported && !has_given_fields(body)) {
      tie_loose_pieces(problem, body, layout, coarse);
    }
    made = std::make_unique<Discretisation<dim>>(coarse, ranks);
  } catch (const BadInput& fault) {
    throw BadInput("bodies." + body.name + (has_given_fields(body) ? ".fields.file" : ".mesh"), fault.what());
  }
  if (!has_given_fields(body)) {
    require_support(problem, body, *made);
  }
  return made;
}

template <int dim>
MeshedBody<dim>::MeshedBody(const Problem& problem, const Body& given, mesh::Layout node_layout,
                            const Ranks& ranks)
    : body(given),
      layout(std::move(node_layout)),
      discretisation(discretise<dim>(problem, body, layout, ranks)),
      mover(make_mover(body, this->mesh, layout)),
      locator(this->mesh),
      working_surface(this->mesh, working_faces(problem, body)),

      peaks(this->mesh, partition.nodes, clamped_nodes(problem, body, this->mesh),
            depth_of(problem, given, working_surface)) {}

template std::unique_ptr<const Discretisation<2>> discretise(const Problem&, const Body&, const mesh::Layout&,
                                                             const Ranks&);
template std::unique_ptr<const Discretisation<3>> discretise(const Problem&, const Body&, const mesh::Layout&,
                                                             const Ranks&);
template struct MeshedBody<2>;
template struct MeshedBody<3>;

}  // namespace tribodamage::solver
