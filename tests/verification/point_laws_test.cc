// The tensor histories of material points, and laws with state, through small laws that have closed forms.

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "solver/material_points/passing_material.h"
#include "solver/material_points/shifting_material.h"
#include "solver/simulation.h"
#include "tests/solver/problems.h"
#include "tests/verification/half_plane.h"

namespace tribodamage::solver::testing {
namespace {

using materials::HistoryLaw;
using History = std::span<const HistoryLaw::Piece>;

class TestLaw : public HistoryLaw {
 public:
  using Function = std::function<double(History, std::span<double>)>;

  TestLaw(Function exposure, std::vector<double> scales)
      : exposure_(std::move(exposure)), scales_(std::move(scales)) {}

  [[nodiscard]] std::vector<double> state_scales() const override { return scales_; }
  [[nodiscard]] Response respond(History history, std::span<double> state) const override {
    return {.exposure = exposure_(history, state)};
  }

 private:
  Function exposure_;
  std::vector<double> scales_;
};

materials::Kinetics with_law(TestLaw::Function exposure, std::vector<double> scales = {}) {
  return {.law = std::make_shared<const TestLaw>(std::move(exposure), std::move(scales))};
}

/// The lower body of a pair in a field that is made up, with the history of each material point.
template <int dim>
struct Traced {
  explicit Traced(const mesh::Shape& shape) {
    problem.contact.emplace();
    problem.bodies.push_back({.shape = shape});
    problem.bodies[0].material.kinetics = with_law([this](History history, std::span<double> /*state*/) {
      histories.emplace_back(history.begin(), history.end());
      return 1.0;
    });
    const mesh::ContactZone zone{
        .half_width = 1e-3, .fine_reach = 1e-3, .reach = 1.5e-3, .first_layer = 2e-4};
    meshed.emplace(problem, problem.bodies[0], mesh::layout_of(shape, {.zone = &zone, .refinement = 0.5}));
  }

  /// The same at every instant.
  void expose(const MaterialGrid<dim>& grid, CycleFields fields,
              const std::function<materials::Stress(const mesh::Point<dim>&)>& stress_at) {
    fields.at = [&](std::size_t /*first*/, std::size_t count) {
      const Matrix zero = Matrix::Zero(static_cast<Eigen::Index>(count), meshed->mesh.node_count());
      DrivingFields driving{zero, Matrix(), 300, std::vector<Matrix>(6, zero)};
      for (int node = 0; node < zero.cols(); ++node) {
        for (int component = 0; const double value : stress_at(meshed->mesh.nodes[node])) {
          driving.tensor[component++].col(node).setConstant(value);
        }
      }
      return driving;
    };
    LawState none;
    met = grid.expose(fields, none, 0);
  }

  Problem problem;
  std::optional<MeshedBody<dim>> meshed;
  std::vector<std::vector<HistoryLaw::Piece>> histories;
  CycleExposure met;
};

constexpr double radius = 0.01;
constexpr double turn_length = 2 * std::numbers::pi * radius;
constexpr materials::Stress residual{-3, 0, -1, 0, 0, 0};

/// One turn in a second, and two turns in a cycle.
CycleFields turning() {
  return {.period = 2,
          .passage = {turn_length, 1},
          .rest =
              [](const Conditions& /*at*/) {
                return Rest{residual, 280};
              },
          .instants = {Conditions()}};
}

/// A plane of the material that is at the angle θ from the top of the cylinder has its normal along (sin θ,
/// cos θ) and its tangent along (cos θ, −sin θ). So σxx = 1 gives it the shear sin θ cos θ.
TEST(MaterialPoints, APassingCylinderTurnsItsPlanesThroughTheStress) {
  Traced<2> body({.kind = mesh::ShapeKind::cylinder, .radius = radius});
  body.expose(PassingMaterial<2>(body.problem, *body.meshed, turn_length), turning(),
              [](const mesh::Point<2>& /*point*/) { return materials::Stress{1, 0, 0.3, 0, 0, 0}; });
  ASSERT_EQ(body.histories.size(), body.meshed->layout.depths.size());
  for (const auto& history : body.histories) {
    double time = -0.25;
    for (const HistoryLaw::Piece& piece : History(history).first(history.size() - 1)) {
      time += piece.duration;
      const double angle = 2 * std::numbers::pi * time;
      EXPECT_NEAR(piece.stress[2][3], std::sin(angle) * std::cos(angle), 1e-9);
      EXPECT_NEAR(piece.stress[2][1], std::pow(std::sin(angle), 2), 1e-9);
      EXPECT_NEAR(piece.stress[2][2], 0.3, 1e-9);
    }
    EXPECT_NEAR(time, 0.25, 1e-12);
    EXPECT_NEAR(history.back().duration, 0.5, 1e-12);
    EXPECT_EQ(history.back().stress[1], residual);
    EXPECT_EQ(history.back().temperature[1], 280);
  }
  EXPECT_EQ(body.met.exposure.minCoeff(), 2);
  EXPECT_NEAR(body.met.peak_stress.minCoeff(), std::sqrt(7), 1e-12);
}

/// With r the way from the axis over the radius, σ = r ⊗ r + r ⊗ y + y ⊗ r turns with the material.
TEST(MaterialPoints, AStressThatTurnsWithASolidIsSteadyInItsFrame) {
  Traced<3> body({.kind = mesh::ShapeKind::cylinder,
                  .radius = radius,
                  .geometry = mesh::Geometry::three_dimensional,
                  .width = 0.004});
  body.expose(PassingMaterial<3>(body.problem, *body.meshed, turn_length), turning(),
              [](const mesh::Point<3>& point) {
                const double x = point.x() / radius;
                const double z = 1 + point.z() / radius;
                return materials::Stress{x * x, 0, z * z, x, z, x * z};
              });
  const auto& at_surface = body.histories.front();
  const materials::Stress steady{0, 0, 1, 0, 1, 0};
  ASSERT_GT(at_surface.size(), 4);
  for (const HistoryLaw::Piece& piece : History(at_surface).first(at_surface.size() - 1)) {
    for (int component = 0; component < 6; ++component) {
      EXPECT_NEAR(piece.stress[1][component], steady[component], 0.02) << component;
    }
  }
}

TEST(MaterialPoints, AStrokeTakesAPointThroughTheField) {
  Traced<2> body({.length = 0.01, .height = 0.005});
  constexpr double stroke = 3e-3;
  const ShiftingMaterial grid(*body.meshed);
  body.expose(
      grid,
      {.period = 1,
       .instants = {{.cycle_time = 0}, {.cycle_time = 0.5}, {.cycle_time = 1}},
       .shifts = {0, stroke / 4, stroke}},
      [](const mesh::Point<2>& point) { return materials::Stress{0, point.y(), 0, point.x(), 0, 0}; });
  const mesh::Layout& layout = body.meshed->layout;
  const std::size_t column = layout.arcs.size() / 2;
  const auto& history = body.histories.at(column * layout.depths.size() + 2);
  ASSERT_GT(history.size(), 2);
  double time = 0;
  for (const HistoryLaw::Piece& piece : history) {
    time += piece.duration;
    EXPECT_NEAR(piece.stress[2][3], layout.arcs[column] + stroke * time * time, 1e-12);
    EXPECT_NEAR(piece.stress[2][1], -layout.depths[2], 1e-12);
  }
  EXPECT_NEAR(time, 1, 1e-12);
}

/// Under a Hertzian line contact the shear on planes along the surface swings most at half the half-width
/// down, by a quarter of the peak pressure either way.
TEST(PointLaws, ALawOfTheTensorFindsTheOrthogonalShear) {
  Problem problem = sliding_pair(0);
  constexpr double per_pascal = 1e-15;
  problem.bodies[1].material.kinetics = with_law([](History history, std::span<double> /*state*/) {
    mesh::Range shears = mesh::no_range;
    for (const HistoryLaw::Piece& piece : history) {
      for (const materials::Stress& stress : piece.stress) {
        mesh::widen(shears, stress[3]);
      }
    }
    return per_pascal * (1 + (shears[1] - shears[0]) / 2);
  });
  const HalfPlane exact(problem);
  const Outcome outcome = run(problem);
  expect_close("amplitude", 1 / (per_pascal * outcome.life(1).mean), exact.peak_pressure() / 4, 0.01);
  expect_close("depth", outcome.life(1).depth, exact.half_width() / 2, 0.1);
}

constexpr double settling_cycles = 2e4;
constexpr double least_rate = 0.1;

/// dq/dN = (σxx / 100 MPa − q) / N₀, and a cycle adds 1e-6 (q + 0.1) to the exposure.
Problem settling_bar() {
  Problem problem = pulled_bar(2e8);
  problem.bodies[0].material.kinetics = with_law(
      [](History history, std::span<double> state) {
        state[0] += (history.front().stress[0][0] / 1e8 - state[0]) / settling_cycles;
        return 1e-6 * (state[0] + least_rate);
      },
      {1});
  problem.run = {.cycles = 1e5, .frames = 2};
  return problem;
}

TEST(PointLaws, StateAccumulatesThroughJumpsOverCycles) {
  const Outcome outcome = run(settling_bar());
  expect_close("exposure", outcome.summary.probes[0].exposure,
               1e-6 * ((2 + least_rate) * 1e5 + 2 * settling_cycles * std::expm1(-1e5 / settling_cycles)),
               0.005);
  EXPECT_GT(outcome.summary.cost.rejected_steps, 0);
  EXPECT_LT(outcome.summary.cost.steps, 200);
}

TEST(PointLaws, StateIsInTheCheckpoint) {
  struct Keeper : Observer {
    double cycle = 0;
    std::vector<Array> checkpoint;
    void on_step(const std::vector<HistoryValue>& row) override { cycle = row.front().value; }
    bool wants_checkpoint(Occasion /*occasion*/) override {
      return checkpoint.empty() && cycle > settling_cycles / 2;
    }
    void on_checkpoint(Occasion /*occasion*/, const std::vector<Array>& state) override {
      checkpoint = state;
    }
    void on_restart(std::string_view reason) override { ADD_FAILURE() << reason; }
  };
  Keeper first;
  const Summary whole = simulate(settling_bar(), first, 1);
  ASSERT_FALSE(first.checkpoint.empty());
  Keeper second;
  const Summary resumed = simulate(settling_bar(), second, 1, first.checkpoint);
  EXPECT_LT(resumed.cost.steps, whole.cost.steps);
  EXPECT_EQ(resumed.probes[0].exposure, whole.probes[0].exposure);
}

/// The state takes up the temperature above 200 K, which varies along the pin in the first cycle and is zero
/// after it. The pin then wears by 2 of its 5 mm.
TEST(PointLaws, StateStaysWithTheMaterialUnderWear) {
  Problem problem = sliding_pair(0.1);
  problem.mesh.refinement = 0.5;
  problem.bodies[1].material.kinetics.reset();
  Body& pin = problem.bodies[0];
  pin.shape = upper_block(0.004, 0.005);
  pin.material.wear = materials::Wear{.coefficient = 0.004 * 0.002 / (4e5 * 0.4 * 1000)};
  pin.material.kinetics = with_law(
      [](History history, std::span<double> state) {
        state[0] += history.front().temperature[0] - 200;
        return 1e-9 * (1 + state[0]);
      },
      {1});
  pin.temperature = varying({materials::Variable::cycle, materials::Variable::y},
                            [](const auto& at) { return at.cycle < 1 ? 210 + 1e4 * at.position[1] : 200; });
  problem.probes = {{"", 0, {0, 0.003}}};
  expect_close("exposure", run(problem).summary.probes[0].exposure, 1e-9 * 1000 * 41, 0.02);
}

}  // namespace

}  // namespace tribodamage::solver::testing
