#include "solver/contact/dry/iterated_pair.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <Eigen/Eigenvalues>

#include "materials/base/failure.h"
#include "solver/contact/dry/approximate_compliance.h"
#include "solver/contact/dry/continuation.h"
#include "solver/contact/dry/iterated_partition.h"
#include "solver/linalg/anderson.h"
#include "solver/linalg/gmres.h"

namespace tribodamage::solver {
namespace {

double size_of(const Vector& values) {
  return values.lpNorm<Eigen::Infinity>();
}

/// A shift of pressure with a part in each of the smooth modes, which are those that swell most.
Vector lopsided(const Interface& interface, const Vector& pressure) {
  const Vector weights = pressure.cwiseProduct(interface.areas) / pressure.dot(interface.areas);
  const auto standardised = [&](const std::vector<double>& places) {
    Vector values = Vector::Map(places.data(), pressure.size());
    values.array() -= weights.dot(values);
    return Vector(values / (std::sqrt(weights.dot(values.cwiseAbs2())) + std::numeric_limits<double>::min()));
  };
  const Vector x = standardised(interface.x);
  const Vector shape = x + 0.7 * standardised(interface.y) + 0.5 * x.cwiseAbs2();
  return pressure.array() * (shape.array() - weights.dot(shape));
}

}  // namespace

/// A contact whose heat expands the bodies.
class IteratedPair::ThermalExpansion {
 public:
  ThermalExpansion(const IteratedPair& pair, ContactEquations equations, const Coupling& coupling)
      : pair_(pair),
        equations_(std::move(equations)),
        coupling_(coupling),
        heat_(*coupling.heat),
        conducted_(pair.conducted(heat_)) {}

  [[nodiscard]] std::optional<Tractions> under(const Vector& released, const Tractions& guess,
                                               double accuracy) const {
    const Sides flux = pair_.of_friction(heat_, released, accuracy);
    ContactEquations expanded = equations_;
    displace(expanded, pair_.interface_,
             pair_.expansion({flux[upper] + conducted_[upper], flux[lower] + conducted_[lower]}, accuracy),
             coupling_.rolls);
    return pair_.press(expanded, coupling_, guess, accuracy);
  }

  /// In sliding, under its own heat. Each turn is only as accurate as the last has come.
  [[nodiscard]] std::optional<Tractions> settled(Tractions tractions) const {
    Anderson anderson;
    Vector pressure = tractions.pressure;
    double accuracy = 1e-3;
    for (int turn = 0, iterations = 0; turn < 50; ++turn) {
      auto next = under(heat_of(pressure), tractions, accuracy);
      if (!next) {
        break;
      }
      tractions = *std::move(next);
      tractions.iterations = iterations += tractions.iterations;
      const Vector change = tractions.pressure - pressure;
      if (size_of(change) <= 3 * pair_.accuracy_ * size_of(tractions.pressure) &&
          accuracy == pair_.accuracy_) {
        return tractions;
      }
      accuracy = std::clamp(0.02 * size_of(change) / size_of(tractions.pressure), pair_.accuracy_, accuracy);
      pressure = anderson.next(tractions.pressure, change);
    }
    return std::nullopt;
  }

  /// By Arnoldi's method, on small shifts of the pressure. One shift suffices if little of it returns, and
  /// none if that was so under much the same heat.
  [[nodiscard]] double gain(const Tractions& tractions) const {
    constexpr double harmless = 0.15;
    constexpr int most_steps = 8;
    const Vector& pressure = tractions.pressure;
    const Vector released = heat_of(pressure);
    if (released.isZero(0) || (pressure.array() > 0).count() < 2) {
      return 0;
    }
    if (const auto& last = pair_.gain_;
        last && last->value < harmless && size_of(released - last->released) < size_of(last->released) / 2) {
      return last->value;
    }
    const auto returned = [&](const Vector& shift) {
      const double scale = 0.03 * size_of(pressure) / size_of(shift);
      const auto shifted = under(heat_of(pressure + scale * shift), tractions, 2e-4);
      if (!shifted) {
        throw NoConvergence(
            "the iterative solver cannot tell whether the contact is thermoelastically stable. Set "
            "run.solver "
            "= \"direct\"");
      }
      return Vector((pressure.array() > 0).select((shifted->pressure - pressure) / scale, 0));
    };
    KrylovSpace space(returned, lopsided(pair_.interface_, pressure), most_steps);
    space.extend();
    double value = space.projected().norm();
    if (value >= harmless) {
      while (space.steps() < most_steps && space.projected()(space.steps(), space.steps() - 1) > 0.01) {
        space.extend();
      }
      value = Matrix(space.projected().topRows(space.steps())).eigenvalues().real().maxCoeff();
    }
    pair_.gain_ = {std::max(value, space.projected().col(0).norm()), released};
    return value;
  }

 private:
  [[nodiscard]] Vector heat_of(const Vector& pressure) const {
    return coupling_.sliding_speeds.cwiseProduct(equations_.friction).cwiseProduct(pressure);
  }

  const IteratedPair& pair_;
  ContactEquations equations_;
  Coupling coupling_;
  HeatContact heat_;
  Sides conducted_;
};

IteratedPair::IteratedPair(const Interface& interface, std::shared_ptr<QuasiNewtonMap> compliance,
                           std::array<HeatedSurface, 2> surfaces, double accuracy)
    : interface_(interface),
      compliance_(std::move(compliance)),
      surfaces_(std::move(surfaces)),
      accuracy_(accuracy),
      of_friction_{Vector::Zero(interface.size()), Vector::Zero(interface.size())},
      conducted_(of_friction_) {}

IteratedPair::Sides IteratedPair::of_friction(const HeatContact& contact, const Vector& released,
                                              double accuracy) const {
  const Vector zero = Vector::Zero(interface_.size());
  if (released.isZero(0)) {
    return {zero, zero};
  }
  HeatContact cold = contact;
  cold.unheated_rise = {zero, zero};
  return of_friction_ =
             iterate_partition({surfaces_[upper].resistance.get(), surfaces_[lower].resistance.get()}, cold,
                               released, of_friction_, accuracy);
}

IteratedPair::Sides IteratedPair::conducted(const HeatContact& contact) const {
  const Vector zero = Vector::Zero(interface_.size());
  const auto& [above, below] = contact.unheated_rise;
  const bool is_even = size_of(above - below) <= accuracy_ * size_of(above) &&
                       contact.convection[upper].cwiseProduct(above).isZero(0) &&
                       contact.convection[lower].cwiseProduct(below).isZero(0);
  if (is_even) {
    return {zero, zero};
  }
  return conducted_ =
             iterate_partition({surfaces_[upper].resistance.get(), surfaces_[lower].resistance.get()},
                               contact, zero, conducted_, accuracy_);
}

HeatSharing IteratedPair::sharing(const HeatContact& contact) const {
  return [this, contact](const Vector& released) {
    const Sides own = of_friction(contact, released, accuracy_);
    const Sides other = conducted(contact);
    std::array<HeatTaken, 2> taken;
    for (const std::size_t side : {upper, lower}) {
      QuasiNewtonMap& resistance = *surfaces_[side].resistance;
      auto& [flux, rise, rise_by_friction, heat] = taken[side];
      flux = own[side] + other[side];
      rise_by_friction = resistance.response(own[side], accuracy_);
      rise = contact.unheated_rise[side] + rise_by_friction + resistance.response(other[side], accuracy_);
      heat = heat_of_friction(interface_, contact, side, own[side], rise_by_friction);
    }
    return taken;
  };
}

Vector IteratedPair::expansion(const Sides& flux, double accuracy) const {
  Vector sum = Vector::Zero(compliance_->half_space().own().size());
  for (const std::size_t side : {upper, lower}) {
    QuasiNewtonMap::Known& last = expanded_[side];
    if (!surfaces_[side].expansion) {
      continue;
    }
    if (last.loads.size() == 0 || last.tolerance > accuracy / 10 ||
        size_of(flux[side] - last.loads) > accuracy * size_of(flux[side])) {
      last = {flux[side], surfaces_[side].expansion(flux[side], accuracy / 10), accuracy / 10};
    }
    sum += (side == upper ? 1 : -1) * last.response;
  }
  return sum;
}

std::optional<Tractions> IteratedPair::press(const ContactEquations& equations, const Coupling& coupling,
                                             Tractions guess, double accuracy) const {
  for (int turn = 0, iterations = 0; turn < 200; ++turn) {
    const QuasiNewtonMap::Anchor anchor = compliance_->anchor_near(guess.stacked());
    ApproximateCompliance approximate(interface_, *compliance_, coupling, guess.stacked());
    ContactEquations corrected = equations;
    corrected.approximate = &approximate;
    corrected.rounding = anchor.known->loads.isZero(0) ? 1e-3 : accuracy / 10;
    displace(corrected, interface_, anchor.defect, coupling.rolls);
    auto solved = solve_from(corrected, guess);
    if (!solved) {
      break;
    }
    guess = *std::move(solved);
    guess.iterations = iterations += guess.iterations;
    if (compliance_->confirms(anchor, guess.stacked(), accuracy)) {
      return guess;
    }
  }
  return std::nullopt;
}

std::optional<PairOperator::Solution> IteratedPair::solve(ContactEquations equations,
                                                          const Coupling& coupling,
                                                          const Tractions& guess) const {
  Solution solution;
  std::optional<Tractions> tractions;
  if (coupling.heat == nullptr || !expands()) {
    tractions = press(equations, coupling, guess, accuracy_);
  } else {
    const bool slides = equations.slides;
    const auto thermal_expansion = std::make_shared<ThermalExpansion>(*this, std::move(equations), coupling);
    if (coupling.released != nullptr) {
      tractions = thermal_expansion->under(*coupling.released, guess, accuracy_);
    } else {
      tractions = slides ? thermal_expansion->settled(guess)
                         : thermal_expansion->under(Vector::Zero(interface_.size()), guess, accuracy_);
    }
    if (slides) {
      solution.gain = [thermal_expansion](const Tractions& solved) {
        return thermal_expansion->gain(solved);
      };
    }
  }
  if (!tractions) {
    return std::nullopt;
  }
  solution.tractions = *std::move(tractions);
  if (coupling.heat != nullptr) {
    solution.sharing = sharing(*coupling.heat);
  }
  return solution;
}

}  // namespace tribodamage::solver
