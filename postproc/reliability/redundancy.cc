#include "postproc/reliability/redundancy.h"

#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "materials/base/math_policy.h"
#include "postproc/reliability/renewal.h"

namespace tribodamage::postproc {
namespace {

using materials::MathPolicy;

double spare_failure_rate(const Redundancy& system) {
  return system.standby == Standby::hot    ? system.failure_rate
         : system.standby == Standby::warm ? system.warm_failure_rate
                                           : 0;
}

/// I(a, b) at x, from x or from 1 − x, whichever keeps its digits.
double incomplete_beta(double a, double b, double x, double complement) {
  return x < 0.5 ? boost::math::ibeta(a, b, x, MathPolicy())
                 : boost::math::ibetac(b, a, complement, MathPolicy());
}

}  // namespace

MarkovGraph Redundancy::graph() const {
  const int spares = units - required;
  const int last = fails_while_down ? units : spares + 1;
  MarkovGraph graph;
  for (int failed = 0; failed < last; ++failed) {
    const int at_work = std::min(required, units - failed);
    graph.available.push_back(failed <= spares);
    graph.transitions.push_back({failed, failed + 1, at_work * failure_rate});
    graph.transitions.push_back({failed, failed + 1, (units - failed - at_work) * spare_failure_rate(*this)});
    graph.transitions.push_back({failed + 1, failed, std::min(crews, failed + 1) * repair_rate});
  }
  graph.available.push_back(false);
  return graph;
}

Redundancy::LogSensitivities Redundancy::log_sensitivities(const LongRun& run) const {
  LogSensitivities sums;
  for (std::size_t i = 0; i < run.log_sensitivities.size(); i += 3) {
    sums.failure += run.log_sensitivities[i];
    (standby == Standby::warm ? sums.warm_failure : sums.failure) += run.log_sensitivities[i + 1];
    sums.repair += run.log_sensitivities[i + 2];
  }
  return sums;
}

double Redundancy::survival_without_repair(double time) const {
  const double fatal = units - required + 1;  // failures
  if (life && standby == Standby::hot) {
    return incomplete_beta(required, fatal, life->surviving(time), life->failed(time));
  }
  if (life && standby == Standby::cold) {
    // Each place at work renews itself from the common stock.
    return fleet_demand(failures_by({.life = *life}, time), required).covered_by(units - required);
  }
  const double spare_rate = spare_failure_rate(*this);
  if (spare_rate == 0) {
    return boost::math::gamma_q(fatal, required * failure_rate * time, MathPolicy());
  }
  // The rates fall by λ_spare with each failure, so exp(−λ_spare·life) has a beta distribution.
  return incomplete_beta(required * failure_rate / spare_rate, fatal, std::exp(-spare_rate * time),
                         -std::expm1(-spare_rate * time));
}

double Redundancy::mean_life_without_repair() const {
  double sum = 0;
  for (int spares = 0; spares <= units - required; ++spares) {
    sum += 1 / ((required * failure_rate) + (spares * spare_failure_rate(*this)));
  }
  return sum;
}

}  // namespace tribodamage::postproc
