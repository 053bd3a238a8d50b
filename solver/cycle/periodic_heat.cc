#include "solver/cycle/periodic_heat.h"

#include <algorithm>

#include <Eigen/LU>

#include "materials/base/failure.h"
#include "solver/linalg/anderson.h"
#include "solver/parallel/tasks.h"

namespace tribodamage::solver {
namespace {

using Fluctuations = std::array<std::shared_ptr<const Fluctuation>, 2>;

/// The heat that crosses from the upper body to the lower one, per difference of their temperatures without
/// it.
Matrix crossing_at(const HeatedInstant& instant, const Matrix& upper_resistance,
                   const Matrix& lower_resistance) {
  const std::vector<int>& touching = instant.touching;
  const Eigen::Index n = std::ssize(touching);
  const Matrix both = upper_resistance(touching, touching) + lower_resistance(touching, touching);
  if (const auto& conductance = instant.rule.conductance; conductance && n > 0) {
    const Matrix diagonal = Vector((*conductance)(touching)).asDiagonal();
    return Matrix(Matrix::Identity(n, n) + diagonal * both).partialPivLu().solve(diagonal);
  }
  return instant.rule.share_to_lower || n == 0 ? Matrix::Zero(n, n) : Matrix(both.inverse());
}

/// Goes once through the cycle. Its unknowns are each body's state at the start, and its mean heat.
class CycleMarch {
 public:
  struct BodyPass {
    Fluctuation::State state;
    Vector mean_heat;
    std::vector<Matrix> rises;
    double heat_taken = 0;
  };
  using Pass = std::array<BodyPass, 2>;

  CycleMarch(const PeriodicPair& pair, const std::vector<HeatedInstant>& instants, const Fluctuations& bodies)
      : pair_(pair), instants_(instants), bodies_(bodies), crossings_(instants.size()) {
    for_each_index(2, pair.threads, [&](std::size_t side) {
      const Eigen::Index nodes = pair.means[side].resistance->rows();
      unheated_[side] = pair.means[side].rise(Vector::Zero(nodes)).head(nodes);
      for (std::size_t i = 1 + side; i < instants.size(); i += 2) {
        crossings_[i] = crossing_at(instants[i], bodies[upper]->resistance(i), bodies[lower]->resistance(i));
      }
    });
  }

  [[nodiscard]] Eigen::Index size() const { return size_of(upper) + size_of(lower); }

  [[nodiscard]] Pass unpacked(const Vector& unknowns) const {
    Pass pass;
    for (const std::size_t side : {upper, lower}) {
      const auto own = side == upper ? unknowns.head(size_of(upper)) : unknowns.tail(size_of(lower));
      Fluctuation::State& state = pass[side].state;
      state = {bodies_[side]->zero(), bodies_[side]->zero()};
      state.rise.reshaped() = own.head(state.rise.size());
      state.rate.reshaped() = own.segment(state.rise.size(), state.rise.size());
      pass[side].mean_heat = own.tail(unheated_[side].size());
    }
    return pass;
  }

  [[nodiscard]] Vector packed(const Pass& pass) const {
    const auto& [first, second] = pass;
    return (Vector(size()) << first.state.rise.reshaped(), first.state.rate.reshaped(), first.mean_heat,
            second.state.rise.reshaped(), second.state.rate.reshaped(), second.mean_heat)
        .finished();
  }

  /// What the contact adds to a surface's mean.
  [[nodiscard]] Vector mean_heating(std::size_t side, const Pass& pass) const {
    return *pair_.means[side].resistance * pass[side].mean_heat;
  }
  [[nodiscard]] Vector mean_surface(std::size_t side, const Pass& pass) const {
    return unheated_[side] + mean_heating(side, pass);
  }

  /// In kelvin: each surface's fluctuation and mean.
  [[nodiscard]] Vector surfaces(const Pass& pass) const {
    Vector all(pass[upper].state.rise.cols() + pass[lower].state.rise.cols() + unheated_[upper].size() +
               unheated_[lower].size());
    all << pass[upper].state.rise.row(0).transpose(), pass[lower].state.rise.row(0).transpose(),
        mean_surface(upper, pass), mean_surface(lower, pass);
    return all;
  }

  [[nodiscard]] Pass run(const Pass& from) const {
    Pass to;
    std::array<Vector, 2> means;
    std::array<Vector, 2> densities;
    for (const std::size_t side : {upper, lower}) {
      to[side] = {from[side].state, Vector::Zero(unheated_[side].size()), std::vector<Matrix>(1)};
      means[side] = mean_surface(side, from);
      densities[side] = bodies_[side]->density(from[side].mean_heat);
    }
    for (std::size_t i = 1; i < instants_.size(); ++i) {
      step(i, means, densities, to);
    }
    for_each_index(2, pair_.threads,
                   [&](std::size_t side) { to[side].state.rise -= bodies_[side]->leftover(to[side].rises); });
    return to;
  }

 private:
  [[nodiscard]] Eigen::Index size_of(std::size_t side) const {
    return 2 * bodies_[side]->zero().size() + unheated_[side].size();
  }

  void step(std::size_t i, const std::array<Vector, 2>& means, const std::array<Vector, 2>& densities,
            Pass& pass) const {
    const HeatedInstant& instant = instants_[i];
    const std::array forecasts{bodies_[upper]->forecast(i, pass[upper].state, densities[upper]),
                               bodies_[lower]->forecast(i, pass[lower].state, densities[lower])};
    const Vector to_lower = instant.released.cwiseProduct(
        instant.rule.share_to_lower.value_or(Vector::Constant(instant.released.size(), 0.5)));
    std::array<Vector, 2> flux{instant.released - to_lower, to_lower};
    std::array<Vector, 2> returned;  // the mean's matrix cools the covered points too
    std::array<Vector, 2> rise;
    for (const std::size_t side : {upper, lower}) {
      const Vector mean = bodies_[side]->met(i, means[side]);
      returned[side].setZero(mean.size());
      returned[side](instant.touching) =
          Vector(pair_.bodies[side].convection.cwiseProduct(mean))(instant.touching);
      rise[side] =
          mean + forecasts[side].at_points + bodies_[side]->resistance(i) * (flux[side] + returned[side]);
    }
    const Vector crossed = crossings_[i] * Vector(Vector(rise[upper] - rise[lower])(instant.touching));
    flux[upper](instant.touching) -= crossed;
    flux[lower](instant.touching) += crossed;
    for (const std::size_t side : {upper, lower}) {
      pass[side].heat_taken += bodies_[side]->share(i) * flux[side].dot(pair_.interface.areas);
      flux[side] += returned[side];
      pass[side].mean_heat += bodies_[side]->mean_heat(i, flux[side]);
      bodies_[side]->complete(i, forecasts[side], flux[side], pass[side].state);
      pass[side].rises.push_back(pass[side].state.rise);
    }
  }

  const PeriodicPair& pair_;
  const std::vector<HeatedInstant>& instants_;
  const Fluctuations& bodies_;
  std::vector<Matrix> crossings_;
  std::array<Vector, 2> unheated_;  ///< the mean at the surface
};

Fluctuations fluctuations_for(const PeriodicPair& pair, const std::vector<HeatedInstant>& instants,
                              Fluctuations known) {
  for_each_index(2, pair.threads, [&](std::size_t side) {
    std::vector<double> shifts(instants.size(), 0);
    if (side == lower) {
      std::ranges::transform(instants, shifts.begin(), &HeatedInstant::shift);
    }
    if (!known[side] || !known[side]->fits(pair.bodies[side], pair.times, shifts)) {
      known[side] =
          std::make_shared<const Fluctuation>(pair.bodies[side], pair.interface, pair.times, shifts);
    }
  });
  return known;
}

double greatest_rise(const CycleMarch& march, const CycleMarch::Pass& from, const CycleMarch::Pass& to) {
  double greatest = 0;
  for (const std::size_t side : {upper, lower}) {
    const double mean = march.mean_heating(side, from).cwiseAbs().maxCoeff();
    for (std::size_t i = 1; i < to[side].rises.size(); ++i) {
      greatest = std::max(greatest, mean + to[side].rises[i].row(0).maxCoeff());
    }
  }
  return greatest;
}

}  // namespace

PeriodicTemperature solve_periodic_heat(const PeriodicPair& pair, const std::vector<HeatedInstant>& instants,
                                        double tolerance, const PeriodicTemperature* guess) {
  PeriodicTemperature solved{.fluctuations = fluctuations_for(
                                 pair, instants, guess != nullptr ? guess->fluctuations : Fluctuations())};
  const CycleMarch march(pair, instants, solved.fluctuations);
  solved.unknowns = guess != nullptr && guess->unknowns.size() == march.size() ? guess->unknowns
                                                                               : Vector::Zero(march.size());
  Anderson anderson;
  constexpr int most_passes = 100;
  constexpr double negligible_rise = 1e-6;
  for (int passes = 0; passes < most_passes; ++passes) {
    const CycleMarch::Pass from = march.unpacked(solved.unknowns);
    const CycleMarch::Pass to = march.run(from);
    const Vector residual = march.surfaces(to) - march.surfaces(from);
    if (residual.cwiseAbs().maxCoeff() > tolerance * greatest_rise(march, from, to) + negligible_rise) {
      solved.unknowns = anderson.next(march.packed(to), residual);
      continue;
    }
    for_each_index(2, pair.threads, [&](std::size_t side) {
      const Vector& mean = solved.mean_rise[side] = pair.means[side].rise(from[side].mean_heat);
      Matrix by_instant(mean.size(), std::ssize(instants));
      for (std::size_t i = 1; i < instants.size(); ++i) {
        by_instant.col(static_cast<Eigen::Index>(i)) =
            solved.fluctuations[side]->with_mean(i, to[side].rises[i], mean);
      }
      by_instant.col(0) = by_instant.rightCols<1>();
      solved.rise[side] = by_instant.transpose();
      solved.heat_taken[side] = to[side].heat_taken;
    });
    return solved;
  }
  throw NoConvergence("the temperature of the reciprocating pair does not repeat from cycle to cycle");
}

}  // namespace tribodamage::solver
