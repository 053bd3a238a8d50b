#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "postproc/reliability/markov_graph.h"

namespace tribodamage::postproc {

/// Up to this many states, probabilities in time are accurate in relative terms, down to 10⁻¹⁰⁰.
/// In a larger graph their error is absolute, and about 10⁻⁸.
inline constexpr int max_dense_states = 200;

/// Is given the index of a time, and the state probabilities then.
using StateVisitor = std::function<void(std::size_t, const std::vector<double>&)>;

/// From the initial state at time 0. The times may come in any order.
void visit_in_time(const MarkovGraph& graph, const std::vector<double>& times, const StateVisitor& visit);

/// The probability of the available states at each time, or of the others.
std::vector<double> share_in_time(const MarkovGraph& graph, const std::vector<double>& times,
                                  bool of_available);

/// Takes a distribution from `start` over `length`, in that many equal steps of implicit Euler.
using EulerSteps = std::function<void(std::vector<double>& state, double start, double length, int steps)>;

/// Kolmogorov's equations with any rates, by extrapolating those steps to a length of zero.
void visit_in_time(const EulerSteps& euler, std::vector<double> state, const std::vector<double>& times,
                   const StateVisitor& visit);

}  // namespace tribodamage::postproc
