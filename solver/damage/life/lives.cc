#include "solver/damage/life/lives.h"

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

/// −∫ ln(1 − F) dV / V₀ at a cycle.
template <int dim>
class PartHazard {
 public:
  PartHazard(const BodyDamage<dim>& damage, const std::vector<double>& reference_volumes)
      : damage_(damage),
        points_(damage.grid.mesh(), damage.grid.partition().cells),
        sampling_(sampling_matrix(damage.grid.mesh(), points_.locations)),
        guess_(std::clamp(hot_spot_distribution(damage).quantile(0.5), 1e-100, 1e100)) {
    for (int i = 0; const mesh::Location<dim>& location : points_.locations) {
      points_.volumes[i++] *= damage.grid.stretch(damage.grid.mesh().position(location)) /
                              reference_volumes[damage.grid.mesh().material_of(location.cell)];
    }
  }

  double operator()(double cycle) const {
    const IndexSet& nodes = damage_.grid.partition().nodes;
    const Vector exposure = exponentials(sampling_ * nodes.whole(log_exposure(damage_.history.at(cycle))));
    return -nodes.ranks().sum(points_.volumes.dot(
        exposure.unaryExpr([&](double value) { return damage_.chain.log_survival(value, cycle); })));
  }

  [[nodiscard]] double quantile(double probability) const {
    // The search ends just past a jump of the Bernoulli chain, which is at a whole cycle.
    return chain_cycle(damage_.chain, cycle_at_hazard(std::cref(*this), -std::log1p(-probability), guess_));
  }

 private:
  const BodyDamage<dim>& damage_;
  GaussPoints<dim> points_;
  SparseRows sampling_;
  double guess_;
};

}  // namespace

template <int dim>
LifeDistribution hot_spot_distribution(const BodyDamage<dim>& damage) {
  return {damage.chain, damage.history,
          [&](const Vector& exposure) {
            return std::exp(damage.grid.peaks().highest(log_exposure(exposure)).value);
          },
          damage.grid.partition().ranks()};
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
           .stress_sensitivity =
               damage.history.at_nodes(damage.grid.partition().nodes, {&peak.node, 1}).sensitivity(0, cycle)},
          peak.node};
}

template <int dim>
PartLife part_life(const BodyDamage<dim>& damage, const std::vector<double>& reference_volumes) {
  const PartHazard<dim> hazard(damage, reference_volumes);
  return {hazard.quantile(0.1), hazard.quantile(0.5)};
}

/// The hazard is nearly a power of the cycles, so a few values of it give all the rows.
template <int dim>
std::vector<LifePoint> part_life_table(const BodyDamage<dim>& damage,
                                       const std::vector<double>& reference_volumes, double tail) {
  const PartHazard<dim> hazard(damage, reference_volumes);
  const double first = std::max(hazard.quantile(tail), 1e-100);
  const double last = std::min(hazard.quantile(1 - tail), 1e12 * first);
  constexpr int pieces = 32;
  constexpr int rows = 6;
  const auto cycle_at = [&](double piece) { return first * std::pow(last / first, piece / pieces); };
  std::vector<LifePoint> table;
  double before = std::max(hazard(first), tail);
  for (int piece = 0; piece < pieces && std::isfinite(first); ++piece) {
    const double after = std::max(before, hazard(cycle_at(piece + 1)));
    for (int row = piece == 0 ? 0 : 1; row <= rows; ++row) {
      const double share = static_cast<double>(row) / rows;
      table.push_back({cycle_at(piece + share), -std::expm1(-before * std::pow(after / before, share))});
    }
    before = after;
  }
  return table;
}

template std::vector<LifePoint> part_life_table(const BodyDamage<2>&, const std::vector<double>&, double);
template std::vector<LifePoint> part_life_table(const BodyDamage<3>&, const std::vector<double>&, double);
template LifeDistribution hot_spot_distribution(const BodyDamage<2>&);
template LifeDistribution hot_spot_distribution(const BodyDamage<3>&);
template HotSpot hot_spot_life(const BodyDamage<2>&);
template HotSpot hot_spot_life(const BodyDamage<3>&);
template PartLife part_life(const BodyDamage<2>&, const std::vector<double>&);
template PartLife part_life(const BodyDamage<3>&, const std::vector<double>&);

}  // namespace tribodamage::solver
