#include "solver/contact/dry/dense_pair.h"

#include <utility>

#include "solver/contact/dry/continuation.h"
#include "solver/contact/dry/thermoelastic_stability.h"

namespace tribodamage::solver {

DensePair::DensePair(const Interface& interface, std::array<SurfaceOperator, 2> bodies)
    : interface_(interface),
      resistances_{std::move(bodies[upper].resistance), std::move(bodies[lower].resistance)},
      compliance_(bodies[upper].compliance + bodies[lower].compliance) {
  const Eigen::Index m = interface.size();
  if (const Eigen::Index tangents = compliance_.rows() - m; interface.ways.size() > 0) {
    rolling_compliance_ = compliance_;
    rolling_compliance_.topRows(tangents) = downstream_difference(interface, compliance_.topRows(tangents));
  }
  for (const std::size_t side : {upper, lower}) {
    if (bodies[side].expansion.size() > 0) {
      expansion_.conservativeResizeLike(Matrix::Zero(compliance_.rows(), 2 * m));
      expansion_.middleCols(side == upper ? 0 : m, m) = (side == upper ? 1.0 : -1.0) * bodies[side].expansion;
    }
  }
}

HeatPartition DensePair::partition(const HeatContact& contact) const {
  const auto surface = [&](std::size_t side) {
    return ThermalSurface{resistances_[side], contact.unheated_rise[side], contact.convection[side]};
  };
  return partition_heat({surface(upper), surface(lower)}, contact.rule, contact.touching);
}

HeatSharing DensePair::sharing(const HeatContact& contact, HeatPartition partition) const {
  return [this, contact, partition = std::move(partition)](const Vector& released) {
    const int m = interface_.size();
    const Vector of_friction = partition.per_heat * released;
    std::array<HeatTaken, 2> taken;
    for (const std::size_t side : {upper, lower}) {
      const Vector own = of_friction.segment(side == upper ? 0 : m, m);
      auto& [flux, rise, rise_by_friction, heat] = taken[side];
      flux = own + partition.offset.segment(side == upper ? 0 : m, m);
      rise = contact.unheated_rise[side] + resistances_[side] * flux;
      rise_by_friction = resistances_[side] * own;
      heat = heat_of_friction(interface_, contact, side, own, rise_by_friction);
    }
    return taken;
  };
}

std::optional<PairOperator::Solution> DensePair::solve(ContactEquations equations, const Coupling& coupling,
                                                       const Tractions& guess) const {
  const int m = interface_.size();
  equations.compliance = coupling.rolls ? &rolling_compliance_ : &compliance_;
  HeatPartition shares = coupling.heat != nullptr ? partition(*coupling.heat) : HeatPartition();
  Solution solution;
  Matrix thermal_expansion;
  if (coupling.heat != nullptr && expands()) {
    const Vector* released = coupling.released;
    displace(equations, interface_,
             expansion_ *
                 (released != nullptr ? Vector(shares.offset + shares.per_heat * *released) : shares.offset),
             coupling.rolls);
    if (equations.slides) {
      Matrix gap_per_pressure = Matrix(expansion_.bottomRows(m) * shares.per_heat) *
                                Vector(coupling.sliding_speeds.cwiseProduct(equations.friction)).asDiagonal();
      if (released == nullptr) {
        thermal_expansion = compliance_;
        thermal_expansion.bottomRightCorner(m, m) += gap_per_pressure;
        equations.compliance = &thermal_expansion;
      }
      solution.gain = [this, gap = std::move(gap_per_pressure),
                       friction = equations.friction](const Tractions& tractions) {
        return thermoelastic_gain(compliance_, gap, interface_.areas, friction, tractions.closed());
      };
    }
  }
  if (coupling.has_groove()) {
    if (thermal_expansion.size() == 0) {
      thermal_expansion = *equations.compliance;
    }
    thermal_expansion.bottomRightCorner(m, m) += *coupling.groove_per_pressure;
    equations.compliance = &thermal_expansion;
  }
  auto tractions = solve_from(equations, guess);
  if (!tractions) {
    return std::nullopt;
  }
  solution.tractions = *std::move(tractions);
  if (coupling.heat != nullptr) {
    solution.sharing = sharing(*coupling.heat, std::move(shares));
  }
  return solution;
}

}  // namespace tribodamage::solver
