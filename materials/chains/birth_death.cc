#include "materials/chains/birth_death.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include <Eigen/Core>

// Implicit Euler, extrapolated, with adaptive order and step (Hairer and Wanner, Solving ODEs II, IV.9).
// The stiff steppers of Boost.Odeint and Eigen's matrix exponential are dense, and cost n³ where this costs
// n.
namespace tribodamage::materials {
namespace {

// On the summed change between two orders, in one step. The order that is kept is closer still.
constexpr double tolerance = 2e-8;
constexpr int least_order = 3;
constexpr int greatest_order = 8;
// Beyond this, a probability that underflows could still carry a flow that matters.
constexpr double greatest_rate = 1e290;

/// Drops what would become subnormal, and so slow, in the tails.
double flushed(double probability) {
  return probability < std::numeric_limits<double>::min() ? 0 : probability;
}

/// Solves (I − h·Q(t))·new = old, which is tridiagonal. Nothing is subtracted, so no rate is too stiff.
class ImplicitEuler {
 public:
  ImplicitEuler(const BirthDeathRates& rates, Eigen::Index states)
      : rates_(rates), last_(states - 1), factors_(3, states) {}

  void integrate(Eigen::Ref<Eigen::VectorXd> state, double start, double length, int substeps) {
    for (int substep = 1; substep <= substeps; ++substep) {
      if (substep == 1 || rates_.fading > 0) {
        factorise(start + length * substep / substeps, length / substeps);
      }
      double carried = 0;
      for (Eigen::Index j = 0; j <= last_; ++j) {
        const double mass = flushed(state[j] + carried);
        state[j] = mass * factors_(inverse_pivot, j);
        carried = mass * factors_(rising, j);
      }
      for (Eigen::Index j = last_ - 1; j > 0; --j) {
        state[j - 1] = flushed(state[j - 1] + factors_(falling, j) * state[j]);
      }
    }
  }

 private:
  static constexpr int inverse_pivot = 0;
  static constexpr int rising = 1;   ///< h·up from j, over the pivot of j
  static constexpr int falling = 2;  ///< h·down from j, over the pivot of j − 1

  void factorise(double time, double length) {
    const double faded_length = length / (1 + rates_.fading * time);
    // Each column sums to 1. `excess` is its sum once those before it are eliminated.
    double excess = 0;
    double inverse = 0;
    for (Eigen::Index j = 0; j < last_; ++j) {
      const double up = faded_length * (rates_.up + rates_.up_per_state * j);
      factors_(falling, j) = length * (rates_.down + rates_.down_per_state * j) * inverse;
      excess = 1 + factors_(falling, j) * excess;
      inverse = 1 / (excess + up);
      factors_(inverse_pivot, j) = inverse;
      factors_(rising, j) = up * inverse;
    }
    factors_.col(last_) << 1, 0, 0;
  }

  BirthDeathRates rates_;
  Eigen::Index last_;
  Eigen::Matrix3Xd factors_;
};

struct Attempt {
  int order = 0;
  double error = 0;
};

/// Raises the order until two agree. The result is left in the first column of `table`.
Attempt extrapolate(ImplicitEuler& euler, const Eigen::Ref<const Eigen::VectorXd>& state, double start,
                    double length, Eigen::MatrixXd& table) {
  for (int order = 1;; ++order) {
    table.col(order - 1) = state;
    euler.integrate(table.col(order - 1), start, length, order);
    // Aitken and Neville's scheme: column k − 1 combines the runs of k to `order` substeps.
    double error = 0;
    for (int k = order - 1; k > 0; --k) {
      const double weight = static_cast<double>(order) / (order - k);
      if (k == 1) {
        error = weight * (table.col(1) - table.col(0)).lpNorm<1>();
      }
      table.col(k - 1) += weight * (table.col(k) - table.col(k - 1));
    }
    if (order == greatest_order || (order >= least_order && error <= tolerance)) {
      return {order, error};
    }
  }
}

/// The next step over this one.
double step_ratio(const Attempt& attempt) {
  return attempt.order < greatest_order
             ? std::min(std::pow(1.5, greatest_order - attempt.order), 4.0)
             : std::clamp(0.85 * std::pow(tolerance / attempt.error, 1.0 / greatest_order), 0.2, 1.5);
}

}  // namespace

void solve_kolmogorov(const BirthDeathRates& rates, std::span<double> state) {
  Eigen::Map<Eigen::VectorXd> probabilities(state.data(), std::ssize(state));
  const double last = probabilities.size() - 1;
  const double fastest =
      rates.up + rates.down + (std::max(rates.up_per_state, 0.0) + rates.down_per_state) * last;
  if (!(fastest + rates.fading < greatest_rate) || !probabilities.allFinite() || probabilities.sum() <= 0) {
    throw std::invalid_argument("a chain needs rates below 1e290, and a distribution to start from");
  }
  if (fastest == 0) {
    return;
  }
  ImplicitEuler euler(rates, probabilities.size());
  Eigen::MatrixXd table(probabilities.size(), greatest_order);
  // Implicit steps see only their ends. So they start short, and no rate may fall by more than half in one.
  double length = 2 / fastest;
  for (double time = 0; time < 1;) {
    length = std::min(length, 1 - time);
    if (rates.fading > 0) {
      length = std::min(length, time + 1 / rates.fading);
    }
    const Attempt attempt = extrapolate(euler, probabilities, time, length, table);
    if (attempt.error <= tolerance) {
      probabilities = table.col(0).cwiseMax(0.0);
      probabilities /= probabilities.sum();
      time += length;
    }
    length *= step_ratio(attempt);
  }
}

}  // namespace tribodamage::materials
