#include "solver/damage/passing_material.h"

#include "mesh/solid_body.h"

namespace tribodamage::solver {
namespace {

template <int dim>
mesh::Mesh<dim> make_strip(const MeshedBody<dim>& meshed, double length) {
  const mesh::Line whole{-length / 2, 0, length / 2};
  if constexpr (dim == 2) {
    const mesh::Shape block{.length = length, .height = meshed.body.shape.full_depth()};
    mesh::Mesh<2> strip = mesh::make_mesh(block, {whole, meshed.layout.depths});
    lay_coatings(meshed.body, block, strip);
    return strip;
  } else {
    return mesh::make_box(whole, meshed.layout.across, meshed.layout.depths);
  }
}

template <int dim>
std::vector<bool> deepest_nodes(const mesh::Mesh<dim>& strip, double depth) {
  std::vector<bool> held;
  held.reserve(strip.nodes.size());
  for (const mesh::Point<dim>& node : strip.nodes) {
    held.push_back(-node[dim - 1] >= depth);
  }
  return held;
}

/// The cell of a line that holds a position, and the share of the way through it.
std::pair<int, double> place_on(const mesh::Line& line, double position) {
  position = std::clamp(position, line.front(), line.back());
  const int first = mesh::stencil_at(line, position).first;
  return {first / 2, (position - line[first]) / (line[first + 2] - line[first])};
}

}  // namespace

template <int dim>
PassingMaterial<dim>::PassingMaterial(const Problem& problem, const MeshedBody<dim>& meshed, double length)
    : problem_(problem),
      meshed_(meshed),
      strip_(make_strip(meshed, length)),
      locator_(strip_),
      peaks_(strip_, deepest_nodes(strip_, meshed.layout.depths.back()),
             [](const mesh::Point<dim>& point) { return -point[dim - 1]; }) {
  std::vector<mesh::Point<dim>> section = strip_.nodes;
  // A node on an interface is moved a hair into its own material.
  for (int cell = 0; cell < strip_.cell_count() && !strip_.materials.empty(); ++cell) {
    for (const int node : strip_.cells[cell]) {
      if (std::ranges::count(meshed.body.interfaces, -strip_.nodes[node][dim - 1]) > 0) {
        section[node] +=
            1e-3 * (strip_.nodes[strip_.cells[cell][mesh::nodes_per_cell<dim> / 2]] - section[node]);
      }
    }
  }
  std::vector<mesh::Location<dim>> locations;
  for (const double arc : meshed.layout.arcs) {
    for (int node = 0; node < strip_.node_count(); node += 3) {
      locations.push_back(meshed.locator.nearest(in_body(section[node], arc)));
    }
  }
  along_streamlines_ = sampling_matrix(meshed.mesh, locations);
}

template <int dim>
mesh::Point<dim> PassingMaterial<dim>::in_body(mesh::Point<dim> point, double arc) const {
  const auto [x, normal] = meshed_.body.shape.point_at(arc, -point[dim - 1]);
  point[0] = x;
  point[dim - 1] = normal;
  return point;
}

template <int dim>
double PassingMaterial<dim>::stretch(const mesh::Point<dim>& point) const {
  return 1 + meshed_.body.shape.curvature() * point[dim - 1];
}

template <int dim>
mesh::Location<dim> PassingMaterial<dim>::locate(const mesh::Location<dim>& in_body) const {
  const mesh::Point<dim> point = meshed_.mesh.position(in_body);
  const auto [level, down] = place_on(meshed_.layout.depths, depth_in<dim>(problem_, meshed_.body, point));
  if constexpr (dim == 2) {
    return {level, {0.5, 1 - down}};
  } else {
    const auto [row, across] = place_on(meshed_.layout.across, point.y());
    return {level * static_cast<int>(meshed_.layout.across.size() / 2) + row, {0.5, across, 1 - down}};
  }
}

template <int dim>
std::optional<std::vector<mesh::Point<dim>>> PassingMaterial<dim>::streamline(
    const mesh::Point<dim>& point) const {
  std::vector<mesh::Point<dim>> points;
  for (const double arc : meshed_.layout.arcs) {
    points.push_back(in_body(point, arc));
  }
  return points;
}

template <int dim>
CycleExposure PassingMaterial<dim>::expose(const CycleFields& fields) const {
  const mesh::Line& arcs = meshed_.layout.arcs;
  const mesh::Line& depths = meshed_.layout.depths;
  const int count = strip_.node_count() / 3;
  const DrivingFields along = fields.at(0, 1).changed([&](const Matrix& field) {
    const Matrix of_mesh = Vector(along_streamlines_ * field.transpose()).reshaped(count, std::ssize(arcs));
    Matrix at_depths = of_mesh;
    for (int row = 0; row < count && fields.thinning < 1; ++row) {
      const auto [first, weights] =
          mesh::stencil_at(depths, std::min(depths[row] / fields.thinning, depths.back()));
      at_depths.row(row) = weights.transpose() * of_mesh.middleRows<3>(first);
    }
    return at_depths;
  });
  const Eigen::VectorXi firsts = Eigen::VectorXi::LinSpaced(count, 0, 3 * (count - 1));
  // A cycle may hold more or fewer than one pass.
  const auto [speed, between_passes] = fields.passage;
  const double passes = fields.period / between_passes;
  ExposureSums sums(kinetics_by_node(meshed_.body, strip_, firsts));
  for (Eigen::Index i = 0; i + 2 < std::ssize(arcs); i += 2) {
    sums.add(0, count, passes * (arcs[i + 2] - arcs[i]) / speed, along.samples(i, 1));
  }
  DrivingFields at_rest{Vector::Zero(count), Vector(count)};
  for (int row = 0; row < count; ++row) {
    at_rest.temperature(row) = fields.bulk_temperature(
        placed<dim>(fields.instants.front(), in_body(strip_.nodes[3 * row], arcs.front())));
  }
  const double rest = std::max(0.0, between_passes - (arcs.back() - arcs.front()) / speed);
  sums.add(0, count, passes * rest, at_rest.samples(0, 0));
  return sums.total().at(
      Eigen::VectorXi::NullaryExpr(3 * count, [](Eigen::Index node) { return static_cast<int>(node / 3); }));
}

template class PassingMaterial<2>;
template class PassingMaterial<3>;

}  // namespace tribodamage::solver
