#include "solver/contact/dry/rigid_motions.h"

namespace tribodamage::solver {
namespace {

/// Of the closed points' stiffness. It keeps a frictionless shaft from spinning on rounding errors.
constexpr double soft_spring = 1e-7;

double greatest_or_one(const Eigen::Ref<const Vector>& values) {
  const double greatest = values.lpNorm<Eigen::Infinity>();
  return greatest > 0 ? greatest : 1;
}

}  // namespace

RigidMotions::RigidMotions(const ContactEquations& equations) {
  const Eigen::Index m = equations.areas.size();
  const Eigen::Index rows = equations.along_load.size();
  const Eigen::Index free = equations.motion_loads.size();
  closes.setZero(rows, 2 + free);
  carried.setZero(rows, 2 + free);
  closes.col(0) = equations.per_approach();
  closes.col(1).head(m) = equations.slip_per_shift;
  carried.col(0) = equations.along_load;
  carried.col(1).head(m).setOnes();
  given.resize(2 + free);
  given.head<2>() << equations.approach.value_or(equations.load),
      equations.tangential_load.value_or(equations.shift);
  if (free > 0) {
    closes.rightCols(free) = equations.per_motion;
    carried.rightCols(free) = equations.along_motions;
    given.tail(free) = equations.motion_loads;
  }
  own.setConstant(2 + free, soft_spring);
  own.head<2>() << (equations.is_captive || equations.load <= 0 ? soft_spring : 0), 0;
  units.resize(2 + free);
  const Vector areas = equations.areas.replicate(rows / m, 1);
  for (int k = 0; k < count(); ++k) {
    units[k] = k == 0 ? 1 : greatest_or_one(closes.col(k));
    closes.col(k) /= units[k];
    if (k == 0 ? equations.approach.has_value() : k == 1 && !equations.tangential_load) {
      carried.col(k).setZero();
      given[k] *= units[k];
      own[k] = 1;
    } else {
      const double arm = k == 0 ? 1 : greatest_or_one(carried.col(k));
      carried.col(k).array() *= areas.array() / arm;
      given[k] /= arm;
      loaded.push_back(k);
    }
  }
}

Vector RigidMotions::right_side(double area, double compliance) const {
  Vector right = given / compliance;
  right(loaded) = given(loaded) / area;
  return right;
}

void RigidMotions::complete(const ContactEquations& equations, const Vector& motions,
                            Tractions& tractions) const {
  tractions.approach = motions[0] / units[0];
  tractions.shift = motions[1] / units[1];
  tractions.motions = motions.cwiseQuotient(units).tail(count() - 2);
  add_gap_and_slip(equations, tractions);
}

Eigen::Index RigidMotions::runaway(const ContactEquations& equations, const Tractions& tractions,
                                   double size) const {
  Vector motions(count());
  motions << tractions.approach, tractions.shift, tractions.motions;
  const Vector stacked = tractions.stacked();
  const double force = (tractions.pressure + tractions.shear_size()).dot(equations.areas);
  for (const int k : loaded) {
    if (own[k] > 0 && std::abs(motions[k]) * units[k] > 0.01 * size &&
        std::abs(carried.col(k).dot(stacked) - given[k]) > 1e-3 * force) {
      return k;
    }
  }
  return -1;
}

Tractions open_contact(const ContactEquations& equations) {
  const RigidMotions rigid(equations);
  const double compliance = equations.own_compliance(equations.along_load.size() - 1);
  Tractions tractions = unloaded_contact(equations);
  rigid.complete(
      equations,
      compliance *
          rigid.right_side(equations.areas.sum(), compliance).cwiseQuotient(rigid.own.cwiseMax(soft_spring)),
      tractions);
  return tractions;
}

}  // namespace tribodamage::solver
