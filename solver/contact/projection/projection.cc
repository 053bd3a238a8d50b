#include "solver/contact/projection/projection.h"

#include <limits>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "solver/contact/projection/traction_field.h"

namespace tribodamage::solver {
namespace {

/// Where the contact's matrices are dense. Of a larger surface, the points nearest to touching are taken.
constexpr std::size_t most_points = 4000;

template <int dim>
struct Sample {
  mesh::SurfacePoint<dim> above;
  mesh::SurfacePoint<dim> below;
  mesh::CellVector<dim - 1> hats;
  double area = 0;
  double gap = 0;

  [[nodiscard]] double gap_along_load() const { return gap / below.normal[dim - 1]; }
};

template <int dim>
using Samples = std::vector<Sample<dim>>;

/// Gauss's rule on an even number of `parts` of each direction, so that the hats are linear on each.
template <int dim>
Samples<dim> samples_on(const MeshedBody<dim>& body, int facet, int parts) {
  const auto& element = body.mesh.boundary[facet].element();
  const auto children = element.children(parts);
  Samples<dim> samples;
  samples.reserve(children.size() * element.gauss.size());
  for (const auto& child : children) {
    for (const auto& [point, weight] : element.gauss) {
      const mesh::SurfacePoint<dim> on = body.working_surface.at(facet, child.place(point));
      samples.push_back({.above = on,
                         .below = on,
                         .hats = element.hats(on.reference),
                         .area = on.stretch * body.mesh.sweep(on.position) * weight /
                                 static_cast<double>(children.size())});
    }
  }
  return samples;
}

/// Keeps the samples that face the lower surface, once they are lowered by `drop`.
template <int dim>
Samples<dim> facing(Samples<dim> samples, const mesh::SurfaceLocator<dim>& lower_surface, double drop) {
  const Sample<dim>* last = nullptr;
  for (Sample<dim>& sample : samples) {
    const mesh::Point<dim> lowered = sample.above.position - drop * mesh::Point<dim>::Unit(dim - 1);
    const bool is_next = dim == 3 && last != nullptr && last->above.facet == sample.above.facet;
    sample.below =
        is_next ? lower_surface.nearest(lowered, last->below.facet) : lower_surface.nearest(lowered);
    last = &sample;
    const mesh::Point<dim> apart = lowered - sample.below.position;
    sample.gap = apart.dot(sample.below.normal);
    const double opposition = -sample.above.normal.dot(sample.below.normal);
    const bool is_over_it = (apart - sample.gap * sample.below.normal).norm() <=
                            0.3 * std::abs(sample.gap) + 1e-4 * sample.below.size;
    sample.area *= is_over_it && opposition > 0.5 && sample.below.normal[dim - 1] > 0.05 ? opposition : 0;
  }
  std::erase_if(samples, [](const Sample<dim>& sample) { return sample.area == 0; });
  return samples;
}

template <int dim>
double least_gap(const Samples<dim>& samples) {
  double least = std::numeric_limits<double>::infinity();
  for (const Sample<dim>& sample : samples) {
    least = std::min(least, sample.gap_along_load());
  }
  return least;
}

/// Samples that are farther apart than the lower surface's nodes would load it as points.
template <int dim>
Samples<dim> close_enough(Samples<dim> samples, const MeshedBody<dim>& upper_body,
                          const MeshedBody<dim>& lower_body, double drop) {
  constexpr double parts_a_facet = dim == 2 ? 8 : 1.8;
  constexpr int most_parts = dim == 2 ? 4000 : 48;
  for (int parts = 2; !samples.empty();) {
    const double finest =
        std::ranges::min(samples, {}, [](const Sample<dim>& sample) { return sample.below.size; }).below.size;
    const double ratio = samples.front().above.size / finest;
    if (parts_a_facet * ratio <= parts) {
      break;
    }
    if (parts_a_facet * ratio > most_parts) {
      throw BadInput("bodies." + upper_body.body.name,
                     fmt::format("its working surface has cells {:.0f} times as large as those under it. "
                                 "Mesh it more finely, or make it the lower body",
                                 ratio));
    }
    parts = 2 * static_cast<int>(std::ceil(parts_a_facet * ratio / 2));
    samples =
        facing(samples_on(upper_body, samples.front().above.facet, parts), lower_body.working_surface, drop);
  }
  return samples;
}

template <int dim>
struct Candidates {
  Samples<dim> samples;
  std::set<int> beyond;  ///< nodes of the facets that were left out for their distance
  std::vector<int> facets;
  double drop = 0;
};

template <int dim>
Candidates<dim> find_candidates(const MeshedBody<dim>& upper_body, const MeshedBody<dim>& lower_body,
                                const InterfaceNeeds& needs) {
  Candidates<dim> found;
  const auto leave_out = [&](int facet) {
    const auto& nodes = upper_body.mesh.boundary[facet].nodes;
    found.beyond.insert(nodes.begin(), nodes.end());
  };
  std::vector<Samples<dim>> facets;
  Samples<dim> some;
  for (const int facet : upper_body.working_surface.facets()) {
    const mesh::Point<dim> centre = upper_body.mesh.centre(upper_body.mesh.boundary[facet]);
    if (std::hypot(centre.x(), dim == 3 ? centre.y() / needs.elongation : 0) > needs.reach) {
      leave_out(facet);
    } else {
      facets.push_back(samples_on(upper_body, facet, 2));
      some.insert(some.end(), {facets.back().front(), facets.back().back()});
    }
  }
  double& drop = found.drop;
  for (int pass = 0; pass < 3 && std::isfinite(drop); ++pass) {
    drop += least_gap(facing(some, lower_body.working_surface, drop));
  }
  if (!std::isfinite(drop)) {
    throw BadInput(
        "contact",
        std::string(
            "the working surfaces never meet: none of the upper one faces down onto the lower one, along ") +
            "xyz"[dim - 1] +
            ". Check which body is the upper one, their working_surface, and their rotation and translation");
  }
  std::multimap<double, Samples<dim>> by_gap;
  for (Samples<dim>& samples : facets) {
    if (samples = facing(samples, lower_body.working_surface, drop); !samples.empty()) {
      by_gap.emplace(least_gap(samples), samples);
    }
  }
  std::set<int> nodes;
  for (const auto& [gap, samples] : by_gap) {
    const int facet = samples.front().above.facet;
    if (needs.is_dense && nodes.size() >= most_points) {
      leave_out(facet);
    } else {
      nodes.insert(upper_body.mesh.boundary[facet].nodes.begin(),
                   upper_body.mesh.boundary[facet].nodes.end());
      found.facets.push_back(facet);
      std::ranges::copy(close_enough(samples, upper_body, lower_body, drop),
                        std::back_inserter(found.samples));
    }
  }
  return found;
}

/// The row of points along x through the first one to touch. In a body of revolution it has both sides.
template <int dim>
void add_section(Interface& interface, const std::vector<mesh::Point<dim>>& places, bool is_axisymmetric,
                 bool is_built_in) {
  Eigen::Index first = 0;
  interface.initial_gap.minCoeff(&first);
  const double level = is_built_in ? 0 : places[first].y();
  for (int point = 0; point < interface.size(); ++point) {
    const double spacing = dim == 2 ? 0 : std::sqrt(interface.areas[point]);
    const bool is_in_row =
        dim == 2 || std::abs(places[point].y() - level) < (is_built_in ? 1e-3 : 0.5) * spacing;
    if (is_in_row &&
        (interface.section.empty() ||
         interface.x[point] > interface.section_x.back() + (is_built_in ? 1e-6 : 0.2) * spacing)) {
      interface.section.push_back(point);
      interface.section_x.push_back(interface.x[point]);
    }
  }
  if (is_axisymmetric && interface.x.front() == 0) {
    for (int point = 1; point < interface.size(); ++point) {
      interface.section.insert(interface.section.begin(), point);
      interface.section_x.insert(interface.section_x.begin(), -interface.x[point]);
    }
  }
}

/// `normals` has a row a point.
template <int dim>
void add_directions(Interface& interface, const Matrix& normals, bool has_cross_friction,
                    const mesh::Shape& shape) {
  const int m = interface.size();
  interface.directions.setZero(dim, (has_cross_friction ? 3 : 2) * m);
  for (int point = 0; point < m; ++point) {
    const mesh::Point<dim> normal = normals.row(point).normalized();
    const mesh::Point<dim> along = (mesh::Point<dim>::UnitX() - normal.x() * normal).normalized();
    if (shape.geometry != mesh::Geometry::axisymmetric || interface.x[point] > 0) {
      interface.directions.col(point) = along;
    }
    interface.directions.rightCols(m).col(point) = normal;
    if (has_cross_friction && !(shape.is_halved && interface.y[point] == 0)) {
      interface.directions.col(m + point) =
          (mesh::Point<dim>::UnitY() - normal.y() * normal - along.y() * along).normalized();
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
  const auto [samples, beyond, candidates, drop] = find_candidates(upper_body, lower_body, needs);
  const std::array meshes{&upper_body.mesh, &lower_body.mesh};
  const Eigen::Index count = std::ssize(samples);
  Triplets hats;
  std::array<Triplets, 2> shapes;
  std::array<Triplets, 2> facets;
  Matrix weighted(count, 2 + dim);  // 1, the gap and the normal, times the area
  for (int i = 0; const Sample<dim>& sample : samples) {
    scatter(hats, sample.hats.transpose(), std::array{i}, meshes[upper]->boundary[sample.above.facet].nodes);
    for (const std::size_t side : {upper, lower}) {
      const mesh::SurfacePoint<dim>& on = side == upper ? sample.above : sample.below;
      scatter(shapes[side], (sample.area * on.weights).eval(), meshes[side]->boundary[on.facet].nodes,
              std::array{i});
      facets[side].emplace_back(on.facet, i, sample.area);
    }
    weighted.row(i++) << sample.area, sample.area * sample.gap, sample.area * sample.below.normal.transpose();
  }
  const int nodes = meshes[upper]->node_count();
  const DofMap& dofs = upper_body.discretisation->dofs();
  const SparseMatrix to_nodes = dofs.positive_spread();
  const SparseMatrix of_dofs = sum_triplets(count, nodes, hats) * to_nodes;
  const Vector areas = of_dofs.transpose() * weighted.col(0);
  std::vector<int> point_nodes = dofs.places;
  std::erase_if(point_nodes, [&](int node) { return areas[dofs.number_at(node)] <= 0; });
  std::ranges::sort(point_nodes, {},
                    [&](int node) { return std::pair(meshes[upper]->nodes[node].x(), node); });

  Interface interface;
  Triplets chosen;
  std::vector<mesh::Point<dim>> places;
  for (const int node : point_nodes) {
    chosen.emplace_back(dofs.number_at(node), interface.size(), 1);
    if (beyond.contains(node)) {
      interface.rim.push_back(interface.size());
    }
    interface.x.push_back(places.emplace_back(meshes[upper]->nodes[node]).x());
    interface.y.push_back(dim == 2 ? 0 : places.back().y());
  }
  const int m = interface.size();
  const TractionField<dim> field{
      upper_body,  candidates,
      point_nodes, to_nodes * sum_triplets(dofs.size(), m, chosen),
      drop,        lower_body.body.shape.track().value_or(mesh::Track{.full_depth = 1})};
  const SparseMatrix of_points = of_dofs * sum_triplets(dofs.size(), m, chosen);
  const Matrix sums = of_points.transpose() * weighted;
  interface.areas = sums.col(0);
  interface.initial_gap = sums.col(1).cwiseQuotient(interface.areas);
  add_directions<dim>(interface, sums.rightCols(dim), needs.cross_friction, upper_body.body.shape);
  for (const std::size_t side : {upper, lower}) {
    const mesh::Mesh<dim>& mesh = *meshes[side];
    interface.transfer[side] =
        SparseMatrix(sum_triplets(mesh.node_count(), count, shapes[side]) * of_points).pruned();

    interface.facet_sums[side] = sum_triplets(std::ssize(mesh.boundary), count, facets[side]) * of_points;
    interface.materials[side] = materials_at_points(mesh, interface.facet_sums[side]);
  }
  add_section<dim>(interface, places, meshes[upper]->is_axisymmetric, !upper_body.body.shape.imported);
  for (const mesh::Point<dim>& place : places) {
    interface.arcs.push_back(field.arc_of(place));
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
