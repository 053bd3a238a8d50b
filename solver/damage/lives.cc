#include "solver/damage/lives.h"

#include <cmath>
#include <limits>

#include <boost/math/tools/toms748_solve.hpp>

namespace tribodamage::solver {
namespace {

/// The cycle at which a rising `hazard` reaches `level`, searched for in logarithms from `guess`.
double cycle_at_hazard(const std::function<double(double)>& hazard, double level, double guess) {
  const auto excess = [&](double log_cycle) {
    return std::log(std::clamp(hazard(std::exp(log_cycle)) / level, 1e-100, 1e100));
  };
  constexpr double log_limit = 650;
  double low = std::log(guess);
  double low_excess = excess(low);
  double high = low;
  double high_excess = low_excess;
  for (int doubling = 0; low_excess * high_excess > 0; ++doubling) {
    if (low <= -log_limit || high >= log_limit) {
      return low_excess > 0 ? 0 : std::numeric_limits<double>::infinity();
    }
    if (low_excess > 0) {
      high = std::exchange(low, std::max(low - std::exp2(doubling), -log_limit));
      high_excess = std::exchange(low_excess, excess(low));
    } else {
      low = std::exchange(high, std::min(high + std::exp2(doubling), log_limit));
      low_excess = std::exchange(high_excess, excess(high));
    }
  }
  if (low == high) {
    return guess;
  }
  std::uintmax_t evaluations = 100;
  const auto close = [](double first, double second) { return std::abs(first - second) < 1e-8; };
  return std::exp(
      boost::math::tools::toms748_solve(excess, low, high, low_excess, high_excess, close, evaluations)
          .second);
}

}  // namespace

template <int dim>
LifeDistribution hot_spot_distribution(const BodyDamage<dim>& damage) {
  return {damage.chain, damage.history, [&](const Vector& exposure) {
            return std::exp(damage.grid.peaks().highest(log_exposure(exposure)).value);
          }};
}

template <int dim>
HotSpot hot_spot_life(const BodyDamage<dim>& damage) {
  const LifeDistribution distribution = hot_spot_distribution(damage);
  const double mean = distribution.mean();
  const double b10 = distribution.quantile(0.1);
  // The place of a hot spot that may never fail is that of its early life.
  const double cycle = std::isfinite(mean) ? mean : std::min(b10, damage.history.records().at(1).cycle);
  const Peak<dim> peak = damage.hot_spot(cycle);
  return {{.mean = mean,
           .b10 = b10,
           .b50 = distribution.quantile(0.5),
           .depth = damage.original_depth(peak, cycle),
           .stress_sensitivity = damage.history.sensitivity(peak.node, cycle)},
          peak.node};
}

template <int dim>
PartLife part_life(const BodyDamage<dim>& damage, double reference_volume) {
  const mesh::Mesh<dim>& mesh = damage.grid.mesh();
  GaussPoints<dim> points(mesh);
  for (int i = 0; const mesh::Location<dim>& location : points.locations) {
    points.volumes[i++] *= damage.grid.stretch(mesh.position(location)) / reference_volume;
  }
  const SparseRows sampling = sampling_matrix(mesh, points.locations);
  const auto hazard = [&](double cycle) {
    const Vector exposure = (sampling * log_exposure(damage.history.at(cycle))).array().exp();
    return -points.volumes.dot(
        exposure.unaryExpr([&](double value) { return damage.chain.log_survival(value, cycle); }));
  };
  const double guess = std::clamp(hot_spot_distribution(damage).quantile(0.5), 1e-100, 1e100);
  const auto quantile = [&](double probability) {
    // The search ends just past a jump of the Bernoulli chain, which is at a whole cycle.
    return chain_cycle(damage.chain, cycle_at_hazard(hazard, -std::log1p(-probability), guess));
  };
  return {quantile(0.1), quantile(0.5)};
}

template LifeDistribution hot_spot_distribution(const BodyDamage<2>&);
template HotSpot hot_spot_life(const BodyDamage<2>&);
template PartLife part_life(const BodyDamage<2>&, double);

}  // namespace tribodamage::solver
