#include "tests/solver/problems.h"

#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include <gtest/gtest.h>

namespace tribodamage::solver::testing {

materials::Material steel() {
  return {.name = "steel",
          .illustrative = true,
          .youngs_modulus = 210e9,
          .poissons_ratio = 0.3,
          .density = 7850,
          .conductivity = 45,
          .specific_heat = 470};
}

materials::Kinetics kinetics() {
  return {.activation_energy = 120e3, .activation_volume = 50e-6};
}

Problem pressed_pair() {
  return {.thickness = 0.01,
          .bodies = {{"pad", steel(), {.kind = mesh::ShapeKind::cylinder, .radius = 0.01, .is_upper = true}},
                     {"track", steel(), {.length = 0.4, .height = 0.2}}},
          .contact = Contact{.normal_load = 4000, .friction = 0},
          .heat = {.enabled = false},
          .run = {.frames = 1}};
}

Problem sliding_pair(double friction) {
  Problem problem = pressed_pair();
  problem.contact->friction = friction;
  problem.motion = {.kind = MotionKind::sliding, .period = 2, .speed = 0.2};
  problem.bodies[1].material.kinetics = kinetics();
  problem.run.cycles = 1000;
  return problem;
}

Problem coupled_pair() {
  Problem problem = sliding_pair(0.1);
  problem.heat.enabled = true;
  for (Body& body : problem.bodies) {
    body.material.thermal_expansion = 1.2e-5;
  }
  return problem;
}

Problem reciprocating_pair(double friction, double amplitude) {
  Problem problem = pressed_pair();
  problem.contact->friction = friction;
  problem.motion = {.kind = MotionKind::reciprocating, .amplitude = amplitude};
  return problem;
}

Problem pulled_bar(const Quantity& tension) {
  Body bar{"bar", steel(), {.length = 0.02, .height = 0.01}};
  bar.material.kinetics = kinetics();
  std::set<materials::Variable> variables;
  for (const auto variable :
       {materials::Variable::cycle, materials::Variable::cycle_time, materials::Variable::y}) {
    if (tension.depends_on(variable)) {
      variables.insert(variable);
    }
  }
  bar.boundaries = {{.face = mesh::Face::left, .fix = {true, false}},
                    {.face = mesh::Face::bottom, .fix = {false, true}},
                    {.face = mesh::Face::right,
                     .pressure = varying(variables, [=](const auto& at) { return -tension(at); })}};
  return {.thickness = 0.01,
          .bodies = {bar},
          .heat = {.enabled = false},
          .damage = {.stress_measure = materials::StressMeasure::max_principal},
          .probes = {{"inside", 0, {0.001, -0.004}}},
          .mesh = {.refinement = 0.5},
          .run = {.frames = 1}};
}

mesh::Shape upper_block(double length, double height) {
  return {.length = length, .height = height, .is_upper = true};
}

Quantity varying(std::set<materials::Variable> variables,
                 std::function<double(const materials::Conditions&)> value) {
  return Quantity({.evaluate = std::move(value), .variables = std::move(variables), .key = "the.key"});
}

bool Outcome::warns(std::string_view code) const {
  return std::ranges::find(summary.warnings, code, &Warning::code) != summary.warnings.end();
}

Outcome run(const Problem& problem, int threads) {
  struct Recorder : Observer {
    Outcome outcome;
    void on_step(const std::vector<HistoryValue>& row) override { outcome.history.push_back(row); }
    void on_row(std::string_view table, const std::vector<HistoryValue>& row) override {
      outcome.tables[std::string(table)].push_back(row);
    }
    void on_frame(const Frame& frame) override { outcome.frame = frame; }
  } recorder;
  recorder.outcome.summary = simulate(problem, recorder, threads);
  return std::move(recorder.outcome);
}

void expect_close(const char* what, double value, double exact, double tolerance) {
  std::printf("  %s: %.6g against %.6g, %+.2f %%\n", what, value, exact, 100 * (value / exact - 1));
  EXPECT_NEAR(value / exact, 1, tolerance) << what;
}

const std::vector<double>& values_of(const std::vector<Array>& arrays, std::string_view name) {
  const auto found = std::ranges::find(arrays, name, &Array::name);
  if (found == arrays.end()) {
    throw std::out_of_range(std::string(name));
  }
  return found->values;
}

}  // namespace tribodamage::solver::testing
