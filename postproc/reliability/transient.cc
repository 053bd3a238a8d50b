#include "postproc/reliability/transient.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <Eigen/Core>

#include "materials/base/failure.h"
#include "postproc/reliability/elimination.h"

namespace tribodamage::postproc {
namespace {

using Eigen::MatrixXd;
using Vector = Eigen::Map<Eigen::VectorXd>;

constexpr double tolerance = 1e-9;  // on the summed error of one step
constexpr int greatest_order = 8;
constexpr int max_steps = 1'000'000;

std::vector<std::size_t> earliest_first(const std::vector<double>& times) {
  std::vector<std::size_t> indices(times.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::ranges::sort(indices, {}, [&](std::size_t i) { return times[i]; });
  return indices;
}

/// exp(Q·time), with a column for each starting state. Every term is positive, and each square is scaled
/// back to sums of 1. Padé's form, as in Eigen, loses the slow rates beside rates 10¹² times faster.
MatrixXd transition_matrix(const MarkovGraph& graph, double time) {
  const int n = graph.states();
  MatrixXd jump = MatrixXd::Zero(n, n);
  for (const auto& [from, to, rate] : graph.transitions) {
    jump(to, from) += rate * time;
  }
  const Eigen::VectorXd leaving = jump.colwise().sum();
  const double fastest = leaving.maxCoeff();
  jump.diagonal() = fastest - leaving.array();
  // At least as many short steps as states, so that the series is not cut before the longest path ends.
  const int squarings = std::ilogb(std::max<double>(2 * fastest, n)) + 1;
  jump *= std::ldexp(1.0, -squarings);

  const auto tidy = [](MatrixXd& matrix) { matrix = (matrix.array() < 1e-150).select(0, matrix); };
  MatrixXd matrix = MatrixXd::Identity(n, n);
  for (int term = 16; term > 0; --term) {
    matrix = jump * matrix / term;
    matrix.diagonal().array() += 1;
    tidy(matrix);
  }
  for (int done = 0;; ++done) {
    const Eigen::RowVectorXd sums = matrix.colwise().sum();
    matrix.array().rowwise() /= sums.array();
    if (done == squarings) {
      return matrix;
    }
    matrix = matrix * matrix;
    tidy(matrix);
  }
}

void visit_densely(const MarkovGraph& graph, std::vector<double> state, const std::vector<double>& times,
                   const StateVisitor& visit) {
  Vector probabilities(state.data(), graph.states());
  MatrixXd matrix;
  double matrix_step = 0;
  double time = 0;
  for (const std::size_t i : earliest_first(times)) {
    if (const double step = times[i] - std::exchange(time, times[i]); step > 0) {
      if (std::abs(step - matrix_step) > 1e-12 * step) {
        matrix = transition_matrix(graph, step);
        matrix_step = step;
      }
      probabilities = matrix * probabilities;
    }
    visit(i, state);
  }
}

/// One step, at the lowest order that meets the tolerance. Returns that order, or 0 with `state` unchanged.
int try_step(const EulerSteps& euler, std::vector<double>& state, double start, double length) {
  const Eigen::Index n = std::ssize(state);
  std::vector<std::vector<double>> tableau;
  for (int order = 1; order <= greatest_order; ++order) {
    euler(tableau.emplace_back(state), start, length, order);
    double error = 0;
    for (int k = order - 1; k > 0; --k) {  // Aitken and Neville's scheme
      const Vector finer(tableau[k].data(), n);
      Vector coarser(tableau[k - 1].data(), n);
      coarser = finer + (finer - coarser) * k / (order - k);
      error = (coarser - finer).lpNorm<1>();
    }
    if (order >= 3 && error <= tolerance) {
      Vector accepted(state.data(), n);
      accepted = Vector(tableau.front().data(), n).cwiseMax(0.0);
      accepted /= accepted.sum();
      return order;
    }
  }
  return 0;
}

}  // namespace

void visit_in_time(const EulerSteps& euler, std::vector<double> state, const std::vector<double>& times,
                   const StateVisitor& visit) {
  double time = 0;
  double length = std::numeric_limits<double>::infinity();
  int steps = 0;
  for (const std::size_t i : earliest_first(times)) {
    while (time < times[i]) {
      const double tried = std::min(length, times[i] - time);
      if (++steps > max_steps || time + tried == time) {
        throw NoConvergence("the state probabilities change too abruptly to be followed; smooth the rates");
      }
      const int order = try_step(euler, state, time, tried);
      if (order == 0) {
        length = tried / 3;
      } else if (tried == times[i] - time) {
        time = times[i];
      } else {
        time += tried;
        length *= std::pow(1.5, greatest_order - order) * 1.05;
      }
    }
    visit(i, state);
  }
}

void visit_in_time(const MarkovGraph& graph, const std::vector<double>& times, const StateVisitor& visit) {
  if (times.empty()) {
    return;
  }
  std::vector<double> start(graph.states());
  start[graph.initial] = 1;
  if (graph.states() <= max_dense_states) {
    visit_densely(graph, start, times, visit);
    return;
  }
  const Exits exits(graph);
  std::vector<int> order(graph.states());
  std::iota(order.begin(), order.end(), 0);
  order = elimination_order(exits, order);
  const auto euler = [&](std::vector<double>& state, double /*start*/, double length, int steps) {
    // An implicit step ends at an exponential time of that mean: a leak from every state.
    const Elimination<double> leaking(exits, order, steps / length);
    for (int step = 0; step < steps; ++step) {
      leaking.to_time_spent(state);
      Vector(state.data(), graph.states()) *= steps / length;
    }
  };
  visit_in_time(euler, start, times, visit);
}

std::vector<double> share_in_time(const MarkovGraph& graph, const std::vector<double>& times,
                                  bool of_available) {
  std::vector<double> shares(times.size());
  visit_in_time(graph, times,
                [&](std::size_t i, const auto& state) { shares[i] = graph.share(state, of_available); });
  return shares;
}

}  // namespace tribodamage::postproc
