#include "solver/contact/dry/iterated_partition.h"

#include "materials/base/failure.h"
#include "solver/linalg/gmres.h"

namespace tribodamage::solver {
namespace {

using Sides = std::array<Vector, 2>;

/// The equations of partition_heat, in the extra fluxes at the touching points: the upper body's, and then
/// the lower one's.
class Crossing {
 public:
  Crossing(const std::array<QuasiNewtonMap*, 2>& resistances, const HeatContact& contact)
      : resistances_(resistances), contact_(contact), n_(std::ssize(contact.touching)) {
    const Vector own =
        (resistances[upper]->half_space().own() + resistances[lower]->half_space().own())(contact.touching);
    Vector conductance = Vector::Zero(n_);
    if (contact.rule.conductance) {
      conductance = (*contact.rule.conductance)(contact.touching);
    } else if (!contact.rule.share_to_lower) {
      conductance = 1e12 * own.cwiseInverse();
    }
    flux_weight_ = (1 + conductance.array() * own.array()).inverse();
    rise_weight_ = conductance.cwiseProduct(flux_weight_);
    is_joined_ = (flux_weight_.array() < 0.3).cast<double>();
    const auto temperature_rise = [&](std::size_t side) {
      return resistances[side]->half_space().response(spread(Vector::Ones(n_))).sum();
    };
    warmer_ = temperature_rise(upper) > temperature_rise(lower) ? upper : lower;
  }

  [[nodiscard]] Vector spread(const Vector& at_touching) const {
    Vector all = Vector::Zero(contact_.convection[upper].size());
    all(contact_.touching) = at_touching;
    return all;
  }
  [[nodiscard]] Sides fluxes(const Vector& extra) const {
    return {spread(extra.head(n_)), spread(extra.tail(n_))};
  }

  /// Nearly the extra fluxes that would take away the misfit of these, under which the bodies rise so.
  [[nodiscard]] Vector correction(const Vector& extra, const Sides& rise) const {
    const auto crossing = [&](std::size_t side) {
      return Vector(extra.segment(side == upper ? 0 : n_, n_) -
                    Vector(contact_.convection[side].cwiseProduct(rise[side]))(contact_.touching));
    };
    const Vector lost = crossing(upper) + crossing(lower);
    const Vector misfit = flux_weight_.cwiseProduct(crossing(lower)) -
                          rise_weight_.cwiseProduct(Vector(rise[upper] - rise[lower])(contact_.touching));
    const Vector difference = (is_joined_.array() > 0).select(misfit.cwiseQuotient(rise_weight_), 0);
    const Vector joined =
        resistances_[warmer_]->half_space().loads_for(spread(difference))(contact_.touching);
    const Vector to_lower = (is_joined_.array() > 0).select(joined, misfit);
    Vector both(2 * n_);
    both << lost / 2 - to_lower, lost / 2 + to_lower;
    return both;
  }

  [[nodiscard]] Vector operator()(const Vector& extra) const {
    const Sides flux = fluxes(extra);
    return correction(extra,
                      {resistances_[upper]->guess(flux[upper]), resistances_[lower]->guess(flux[lower])});
  }

 private:
  std::array<QuasiNewtonMap*, 2> resistances_;
  const HeatContact& contact_;
  Eigen::Index n_;
  Vector flux_weight_;
  Vector rise_weight_;
  Vector is_joined_;  ///< 1 where the bodies resist more than the interface does
  std::size_t warmer_ = upper;
};

}  // namespace

Sides iterate_partition(const std::array<QuasiNewtonMap*, 2>& resistances, const HeatContact& contact,
                        const Vector& released, Sides start, double accuracy) {
  const std::vector<int>& touching = contact.touching;
  const Crossing crossing(resistances, contact);
  const Vector share = contact.rule.share_to_lower.value_or(Vector::Constant(released.size(), 0.5));
  const Vector to_lower = share.cwiseProduct(released);
  Sides given{crossing.spread(Vector(released - to_lower)(touching)), crossing.spread(to_lower(touching))};
  const bool may_cross = !contact.rule.share_to_lower || contact.rule.conductance ||
                         !contact.convection[upper].isZero(0) || !contact.convection[lower].isZero(0);
  if (touching.empty() || !may_cross) {
    return given;
  }

  Vector extra(2 * touching.size());
  extra << Vector(start[upper] - given[upper])(touching), Vector(start[lower] - given[lower])(touching);
  const auto flux_of = [&] {
    const Sides more = crossing.fluxes(extra);
    return Sides{given[upper] + more[upper], given[lower] + more[lower]};
  };
  Sides flux = flux_of();
  for (int iteration = 0; iteration < 200; ++iteration) {
    std::array<QuasiNewtonMap::Anchor, 2> anchors;
    Sides rise;
    for (const std::size_t side : {upper, lower}) {
      anchors[side] = resistances[side]->anchor_near(flux[side]);
      rise[side] = contact.unheated_rise[side] + anchors[side].defect + resistances[side]->guess(flux[side]);
    }
    const Vector misfit = crossing.correction(extra, rise);
    extra -= solve_by_gmres(std::cref(crossing), misfit, 1e-4 * misfit.norm(), 600);
    if (!extra.allFinite()) {
      break;
    }
    flux = flux_of();
    const bool upper_holds = resistances[upper]->confirms(anchors[upper], flux[upper], accuracy);
    if (resistances[lower]->confirms(anchors[lower], flux[lower], accuracy) && upper_holds) {
      return flux;
    }
  }
  throw NoConvergence(
      "the iteration for the heat that each body takes does not converge. Set run.solver = \"direct\"");
}

}  // namespace tribodamage::solver
