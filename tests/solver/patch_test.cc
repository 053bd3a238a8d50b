// Uniform pressure and heat flux must cross an interface unchanged, though its meshes do not match.

#include <gtest/gtest.h>

#include "mesh/generators/builtin_body.h"
#include "solver/contact/dry/coupled_contact.h"
#include "solver/contact/dry/dense_pair.h"
#include "solver/heat/thermal_body.h"
#include "tests/solver/problems.h"

namespace tribodamage::solver::testing {
namespace {

constexpr double half_length = 0.005;
constexpr double height = 0.004;
constexpr double pressure = 1e8;

Problem stacked_blocks() {
  Problem problem = pressed_pair();
  problem.heat.enabled = true;
  problem.bodies[upper].shape = upper_block(2 * half_length, height);
  problem.bodies[lower].shape = {.length = 2 * half_length, .height = height};
  problem.bodies[upper].temperature = problem.ambient_temperature + 100;
  problem.bodies[lower].material.youngs_modulus = 70e9;
  problem.bodies[lower].material.conductivity = 135;
  for (Body& body : problem.bodies) {
    body.boundaries = {{.face = mesh::Face::left, .fix = {true, false}},
                       {.face = mesh::Face::right, .fix = {true, false}}};
  }
  return problem;
}

class PatchTest : public ::testing::TestWithParam<std::pair<double, double>> {};

TEST_P(PatchTest, StressAndHeatFluxAreUniform) {
  const Problem problem = stacked_blocks();
  const auto mesh_of = [&](std::size_t side, double cell, double slope) {
    return mesh::make_mesh(
        problem.bodies[side].shape,
        {mesh::graded_line({-half_length, half_length}, [=](double x) { return cell * (1 + slope * x); }),
         mesh::graded_line({0, height}, [](double depth) { return 2e-4 + 0.5 * depth; })});
  };
  const std::array meshes{mesh_of(upper, GetParam().first, 100), mesh_of(lower, GetParam().second, -60)};
  const Interface interface = project_surfaces(meshes[upper], meshes[lower], half_length);
  Meter meter;
  const std::array discretisations{Discretisation<2>({meshes[upper]}), Discretisation<2>({meshes[lower]})};
  std::array<std::unique_ptr<ElasticBody<2>>, 2> elastic;
  std::array<std::unique_ptr<ThermalBody<2>>, 2> thermal;
  std::array<SurfaceOperator, 2> operators;
  std::array<Vector, 2> unheated;
  std::array<SurfaceResponse, 2> unloaded;
  for (const std::size_t side : {upper, lower}) {
    const Body& body = problem.bodies[side];
    const Elements<2> elements{discretisations[side]};
    const int nodes = meshes[side].node_count();
    const NodalProperties properties(body, {}, Vector::Constant(nodes, problem.ambient_temperature));
    elastic[side] =
        std::make_unique<ElasticBody<2>>(problem, body, elements, properties, interface.transfer[side],
                                         interface.directions, interface.arms, meter);
    thermal[side] = std::make_unique<ThermalBody<2>>(
        problem, std::make_shared<HeatSystem<2>>(problem, body, elements, properties, Passage()),
        std::numeric_limits<double>::infinity(), interface.transfer[side], meter);
    operators[side] = thermal[side]->reduced(*elastic[side]);
    unheated[side] = thermal[side]->unheated({}, bulk_temperature(problem, body), {}).head(nodes);
    unloaded[side] = {elastic[side]->unloaded_displacement({}),
                      nodes_to_points(interface.transfer[side]) * unheated[side]};
  }
  const Vector zero = Vector::Zero(interface.size());
  const CoupledContact contact(interface, std::make_shared<DensePair>(interface, operators), {zero, zero},
                               meter);
  ContactLoading loading;
  loading.load = pressure * 2 * half_length;
  loading.worn_gap = zero;
  loading.unloaded = unloaded;
  loading.coefficients = [&](const ContactState&) {
    return ContactCoefficients{Vector::Constant(zero.size(), 0.3), zero};
  };
  const ContactState state = contact.solve(loading, contact.apart(loading.unloaded));

  EXPECT_LT((state.tractions.pressure.array() / pressure - 1).abs().maxCoeff(), 1e-8);
  EXPECT_LT(state.tractions.shear.cwiseAbs().maxCoeff() / pressure, 1e-8);
  for (const std::size_t side : {upper, lower}) {
    const Vector warmed =
        unheated[side] + thermal[side]->heated_by_flux(state.heat_flux[side]).head(unheated[side].size());
    const Fields fields = elastic[side]->fields({{}, state.loads_on(side).traction}, {warmed.transpose()});
    EXPECT_LT((fields.stress.col(1).array() / -pressure - 1).abs().maxCoeff(), 1e-8);
    EXPECT_LT((fields.stress.col(0).array() / -pressure - 0.3 / 0.7).abs().maxCoeff(), 1e-8);
    // The lower block conducts three times as well, so it takes a quarter of the 100 K.
    for (int node = 0; node < meshes[side].node_count(); ++node) {
      const double rise = 25 + (side == upper ? 75 : 25) * meshes[side].nodes[node].y() / height;
      ASSERT_NEAR(fields.temperature[node] - problem.ambient_temperature, rise, 1e-7);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(CellSizes, PatchTest,
                         ::testing::Values(std::pair(1.1e-3, 0.7e-3), std::pair(0.9e-3, 1.7e-3)));

}  // namespace
}  // namespace tribodamage::solver::testing
