#include "solver/fem/discretisation.h"

#include <cmath>
#include <numbers>
#include <random>

#include <gtest/gtest.h>

#include "mesh/generators/imported_mesh.h"
#include "mesh/generators/polar_body.h"
#include "mesh/generators/solid_body.h"
#include "mesh/import/cell_shape.h"
#include "mesh/shapes/grading.h"
#include "solver/fem/elements.h"
#include "solver/heat/thermal_body.h"
#include "tests/solver/problems.h"
#include "tests/verification/parts.h"

namespace tribodamage::solver::testing {
namespace {

using mesh::CellType;
using mesh::ShapeKind;
using std::numbers::pi;

constexpr auto solid = mesh::Geometry::three_dimensional;

/// Of each material.
template <int dim>
std::array<double, 3> volumes_of(const Discretisation<dim>& made) {
  std::array<double, 3> volumes{};
  made.for_each_cell(made.mesh(), [&](const CellValues<dim>& cell) {
    EXPECT_GT(cell.weights.minCoeff(), 0);
    volumes.at(made.mesh().material_at(cell.nodes[0])) += cell.weights.sum();
  });
  return volumes;
}

/// ∮ x·n dA / dim. It equals the volume only if the named faces close the body, and its cells leave no gap.
template <int dim>
double enclosed_volume(const Discretisation<dim>& made, const std::vector<mesh::Face>& faces) {
  double volume = 0;
  for (const mesh::Face face : faces) {
    for (const BoundaryPoint<dim>& point : Elements<dim>{made}.boundary_points(face)) {
      volume += point.weight * (point.position - mesh::Point<dim>::Ones()).dot(point.normal) / dim;
    }
  }
  return volume;
}

/// A quarter of a tube of radii 1 and 2, and of length 1.
template <int dim>
void expect_joined_and_curved(CellType type) {
  const auto part = mapped_part(type, {3, 6, dim == 3 ? 2 : 1}, [](const Coordinates& at) {
    return Coordinates{(1 + at[0]) * std::cos(pi / 2 * at[1]), (1 + at[0]) * std::sin(pi / 2 * at[1]), at[2]};
  });
  std::ranges::shuffle(part->mesh.cells, std::mt19937(1));
  const Discretisation<dim> made(mesh::mesh_of_imported<dim>(*part, mesh::CellOrder::quadratic));
  EXPECT_EQ(made.space().dof_count(), made.mesh().node_count());
  EXPECT_EQ(made.space().dof_count(), 7 * 13 * (dim == 3 ? 5 : 1));
  const bool is_curved = mesh::shape_of(type).nodes > mesh::shape_of(type).corners;
  const double volume = volumes_of(made)[0];
  EXPECT_NEAR(volume, is_curved ? 0.75 * pi : 9 * std::sin(pi / 12), is_curved ? 1e-4 : 1e-12);
  EXPECT_NEAR(
      enclosed_volume(made, shape_of_part(part, dim == 3 ? solid : mesh::Geometry::plane_strain, 1).faces()),
      volume, 1e-11);
}

TEST(Discretisation, JoinsCellsOfEveryKindAndKeepsThemCurved) {
  for (int index = 0; index <= static_cast<int>(CellType::wedge18); ++index) {
    const auto type = static_cast<CellType>(index);
    SCOPED_TRACE(mesh::shape_of(type).name);
    mesh::shape_of(type).dimension == 2 ? expect_joined_and_curved<2>(type)
                                        : expect_joined_and_curved<3>(type);
  }
}

TEST(Discretisation, JoinsThePinsWedgesToItsHexahedra) {
  const mesh::Shape pin{
      .kind = ShapeKind::pin, .length = 2, .height = 1, .is_upper = true, .geometry = solid, .width = 2};
  const Discretisation<3> made({mesh::make_polar(
      pin, {.depths = {0, 0.5, 1}, .radii = {0, 0.25, 0.5, 0.75, 1}, .last_round_radius = 1, .sectors = 6})});
  EXPECT_EQ(made.mesh().cells.front().kind(), mesh::CellKind::wedge);
  EXPECT_EQ(made.space().dof_count(), made.mesh().node_count());
  EXPECT_NEAR(volumes_of(made)[0], pi, 1e-4);
  EXPECT_NEAR(enclosed_volume(made, pin.faces()), volumes_of(made)[0], 1e-11);
}

TEST(Discretisation, HangingNodesCarryAQuadraticFieldAndVerticesALinearOne) {
  const mesh::Shape block{.length = 2, .height = 1, .geometry = solid, .width = 2};
  const Discretisation<3> made(mesh::make_solid(
      block,
      {.finest = 1.0 / 16, .largest = 1, .at = [](double radius, double depth) { return radius + depth; }}));
  const DofMap& dofs = made.dofs();
  ASSERT_LT(dofs.size(), made.mesh().node_count());
  EXPECT_LT(4 * dofs.linear.size(), dofs.size());
  const Vector linear = Vector::NullaryExpr(made.mesh().node_count(), [&](Eigen::Index node) {
    return 1 + made.mesh().nodes[node].dot(mesh::Point<3>(2, -3, 5));
  });
  const Vector square = linear.cwiseAbs2();
  EXPECT_LT((dofs.spread * Vector(square(dofs.places)) - square).lpNorm<Eigen::Infinity>(), 1e-12);
  const Vector at_dofs = linear(dofs.places);
  EXPECT_LT((dofs.linear.spread * Vector(at_dofs(dofs.linear.places)) - at_dofs).lpNorm<Eigen::Infinity>(),
            1e-13);
}

TEST(Discretisation, RefinedSolidsAreClosedAndEachCoatingHasItsVolume) {
  const std::vector<double> interfaces{0.002, 0.03};
  for (const ShapeKind kind : {ShapeKind::block, ShapeKind::cylinder, ShapeKind::sphere}) {
    for (const bool is_upper : {false, true}) {
      SCOPED_TRACE(static_cast<int>(kind));
      const mesh::Shape shape{.kind = kind,
                              .length = 2,
                              .height = 1,
                              .radius = 1,
                              .is_upper = is_upper,
                              .geometry = solid,
                              .width = 0.4,
                              .is_halved = is_upper};
      const mesh::Layout layout = mesh::solid_in_contact(
          shape, {.half_width = 0.05, .fine_reach = 0.06, .first_layer = 1e-3}, 0.5, interfaces);
      const Discretisation<3> made(mesh::make_solid(shape, layout.solid, interfaces));
      const auto below = [&](double depth) {
        const double left = 1 - depth;
        return (is_upper ? 0.5 : 1) * (kind == ShapeKind::block      ? 0.8 * left
                                       : kind == ShapeKind::cylinder ? 0.2 * pi * left * left
                                                                     : 2 * pi / 3 * std::pow(left, 3));
      };
      const auto [outer, inner, core] = volumes_of(made);
      EXPECT_NEAR(outer / (below(0) - below(interfaces[0])), 1, 2e-3);
      EXPECT_NEAR(inner / (below(interfaces[0]) - below(interfaces[1])), 1, 2e-3);
      EXPECT_NEAR(core / below(interfaces[1]), 1, 2e-3);
      EXPECT_NEAR(enclosed_volume(made, shape.faces()), outer + inner + core, 1e-10);

      // One field is continuous across the interfaces, and the other may be constant in each material.
      const Vector materials =
          Eigen::VectorXi::Map(made.mesh().materials.data(), made.mesh().node_count()).cast<double>();
      const DofMap jumping = made.dofs_within_materials();
      EXPECT_LT((jumping.spread * Vector(materials(jumping.places)) - materials).norm(), 1e-11);
      EXPECT_GT((made.dofs().spread * Vector(materials(made.dofs().places)) - materials).norm(), 1);
    }
  }
}

/// θ = (e^(Pe x) − 1) / (e^Pe − 1) along a strip that passes between two given temperatures.
TEST(Discretisation, AFastFlowStaysSmoothOnEveryKindOfCell) {
  for (const CellType type :
       {CellType::triangle6, CellType::quadrilateral9, CellType::tetrahedron10, CellType::wedge15}) {
    SCOPED_TRACE(mesh::shape_of(type).name);
    const auto check = [&]<int dim>(std::integral_constant<int, dim> /*dim*/) {
      const auto part = mapped_part(type, {20, 2, dim == 3 ? 2 : 1}, [](const Coordinates& at) {
        return Coordinates{at[0], 0.1 * at[1], 0.1 * at[2]};
      });
      part->track = mesh::Track{.full_depth = 0.1};
      Problem problem = pulled_bar(0);
      Body& body = problem.bodies[0];
      body.shape = shape_of_part(part, dim == 3 ? solid : mesh::Geometry::plane_strain, 1);
      body.boundaries = {{.face = mesh::Face::right, .temperature = problem.ambient_temperature + 1}};
      const Discretisation<dim> made(mesh::mesh_of_imported<dim>(*part, mesh::CellOrder::quadratic));
      const int nodes = made.mesh().node_count();
      const NodalProperties properties(body, {}, Vector::Constant(nodes, problem.ambient_temperature));
      const SparseMatrix no_contact(nodes, 0);
      Meter meter;
      // Resolved, and then with a boundary layer a five-hundredth of a cell thick.
      for (const auto& [peclet, end, tolerance] : {std::array{5.0, 1.0, 1e-3}, {1e4, 0.7, 0.02}}) {
        const Passage passage{peclet * body.material.conductivity / body.material.heat_capacity(), 1};
        const ThermalBody<dim> heat(
            problem,
            std::make_shared<HeatSystem<dim>>(problem, body, Elements<dim>{made}, properties, passage),
            std::numeric_limits<double>::infinity(), no_contact, meter);
        const Vector rise = heat.unheated({}, problem.ambient_temperature, {});
        for (int node = 0; node < nodes; ++node) {
          if (const double x = made.mesh().nodes[node].x(); x <= end) {
            ASSERT_NEAR(rise[node],
                        std::exp(peclet * (x - 1)) * std::expm1(-peclet * x) / std::expm1(-peclet), tolerance)
                << x;
          }
        }
      }
    };
    mesh::shape_of(type).dimension == 2 ? check(std::integral_constant<int, 2>())
                                        : check(std::integral_constant<int, 3>());
  }
}

}  // namespace

}  // namespace tribodamage::solver::testing
