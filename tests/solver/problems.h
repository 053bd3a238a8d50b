#pragma once

#include <functional>
#include <map>
#include <set>

#include "solver/simulation.h"

// Cases for the solver's tests. All their constants are illustrative.
namespace tribodamage::solver::testing {

materials::Material steel();
materials::Kinetics kinetics();

/// A 10 mm cylinder, body 0, pressed by 400 N/mm on a large block, body 1. Static, without friction or heat.
Problem pressed_pair();
/// The same pair at 0.2 m/s, with kinetics in the block.
Problem sliding_pair(double friction);
/// Sliding with computed heat split and expansion.
Problem coupled_pair();
/// The same pair, at 1 Hz.
Problem reciprocating_pair(double friction, double amplitude);
/// A block 20 mm by 10 mm on rollers at its left and bottom, with kinetics, pulled at its right face.
Problem pulled_bar(const Quantity& tension);

mesh::Shape upper_block(double length, double height);
Quantity varying(std::set<materials::Variable> variables,
                 std::function<double(const materials::Conditions&)> value);

/// A finished run, with its last frame.
struct Outcome {
  Summary summary;
  Frame frame;
  std::vector<std::vector<HistoryValue>> history;
  std::map<std::string, std::vector<std::vector<HistoryValue>>> tables;

  [[nodiscard]] bool warns(std::string_view code) const;
  [[nodiscard]] const HotSpotLife& life(std::size_t body) const { return summary.bodies[body].life.value(); }
  [[nodiscard]] const ContactSummary& contact() const { return summary.contact.value(); }
};

Outcome run(const Problem& problem, int threads = 2);

/// To a relative tolerance. It prints the deviation too, for the tables in docs/verification.md.
void expect_close(const char* what, double value, double exact, double tolerance);

const std::vector<double>& values_of(const std::vector<Array>& arrays, std::string_view name);

}  // namespace tribodamage::solver::testing
