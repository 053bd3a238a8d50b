#include "solver/evolution/adaptation.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include <fmt/format.h>

#include "solver/evolution/extremes.h"

namespace tribodamage::solver {
namespace {

/// Stress goes about as the root of a modulus, and life as its 14th power.
constexpr double property_share = 0.25;

/// A passing cylinder stays round, so its smaller radius is all in the gap.
template <int dim>
bool follows_surface(const Model<dim>& model, std::size_t body) {
  return model.pair() != nullptr && model.meshed(body).mover->moves() &&
         (!model.passes(body) || model.problem().bodies[body].shape.curvature() == 0);
}

/// Depths on a wear line, as the contact's frame sees them over a cycle: a recession of the body's mesh.
template <int dim>
Vector seen_by_contact(const Model<dim>& model, std::size_t body, const Vector& depths,
                       const SolvedCycle& cycle) {
  const mesh::Line& arcs = model.meshed(body).layout.arcs;
  Vector on_grid = model.on_grid(body, depths);
  if (model.passes(body)) {
    return Vector::Constant(std::ssize(arcs), on_grid[0]);
  }
  if (model.side(body) == upper || model.problem().motion.kind != MotionKind::reciprocating) {
    return on_grid;
  }
  const Vector shares = mesh::node_lengths(model.motion().times()) / model.problem().motion.period;
  Vector mean = Vector::Zero(on_grid.size());
  for (int i = 0; const Instant& instant : cycle.instants) {
    mean += shares[i++] * Vector::NullaryExpr(mean.size(), [&](Eigen::Index column) {
              return mesh::stencil_at(arcs, arcs[column] - instant.material_shift).of(on_grid);
            });
  }
  return mean.cwiseMax(0);
}

template <int dim>
Vector mesh_recession(const Model<dim>& model, std::size_t body) {
  const Vector& recession = model.body_model(body).condition().recession;
  return recession.size() > 0 ? recession : Vector::Zero(model.meshed(body).mover->surface_size());
}

/// A depth that the mesh has not followed, over what is allowed. An uneven one counts against the width of
/// the scar, and an even one against the thickness that is left, which matters little in a thick body.
template <int dim>
double lag_of(const Model<dim>& model, std::size_t body, const Vector& depths, const SolvedCycle& cycle,
              double tolerance) {
  double half_width = widest_contact(model.pair()->interface(), cycle).length / 2;
  if (half_width == 0) {
    return 0;
  }
  const double thickness = model.meshed(body).mover->thickness() - mesh_recession(model, body).maxCoeff();
  const double if_thin = model.problem().heat.enabled ? 2.5 : 5;
  const double even = std::min(0.25, (thickness > 20 * half_width ? 20 : if_thin) * tolerance) * thickness;
  if (model.side(body) == lower) {
    half_width += std::ranges::max(cycle.instants, {}, &Instant::material_shift).material_shift;
  }
  return std::max((depths.maxCoeff() - depths.minCoeff()) / (3 * tolerance * half_width),
                  depths.cwiseAbs().maxCoeff() / even);
}

template <int dim>
double drift_of(const Model<dim>& model, std::size_t body, const SolvedCycle& cycle, double tolerance) {
  if (!follows_temperature(model.problem().bodies[body])) {
    return 0;
  }
  const BodyModel<dim>& built = model.body_model(body);
  return built.properties_at(cycle.temperature_rise[model.side(body)].mean)
             .difference_from(built.properties()) /
         (property_share * tolerance);
}

/// The condition of each body that has to be factorised again.
template <int dim>
std::vector<std::optional<BodyCondition>> new_conditions(const Model<dim>& model, const Snapshot& snapshot,
                                                         double tolerance) {
  std::vector<std::optional<BodyCondition>> conditions(model.body_count());
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const std::size_t side = model.side(body);
    BodyCondition wanted{.rise = snapshot.solved.temperature_rise[side].mean};
    double lag = 0;
    if (const Vector lost = snapshot.depth_lost(side);
        follows_surface(model, body) && (!lost.isZero(0) || !mesh_recession(model, body).isZero(0))) {
      wanted.recession = seen_by_contact(model, body, lost, snapshot.solved)
                             .cwiseMin(most_followed * model.meshed(body).mover->thickness());
      lag = lag_of(model, body, wanted.recession - mesh_recession(model, body), snapshot.solved, tolerance);
    }
    // A step may add a whole allowance, so the mesh moves a little before it has used one.
    if (lag > 0.7 || drift_of(model, body, snapshot.solved, tolerance) > 1) {
      conditions[body] = std::move(wanted);
    }
  }
  return conditions;
}

}  // namespace

template <int dim>
double property_drift(const Model<dim>& model, const SolvedCycle& cycle, double tolerance) {
  double drift = 0;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    drift = std::max(drift, drift_of(model, body, cycle, tolerance));
  }
  return drift;
}

template <int dim>
double cycles_to_mesh_move(const Model<dim>& model, const Snapshot& snapshot, double tolerance) {
  double cycles = std::numeric_limits<double>::infinity();
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    if (follows_surface(model, body) && wears(model.problem().bodies[body])) {
      const Vector rate = seen_by_contact(model, body, snapshot.net_wear[model.side(body)], snapshot.solved);
      cycles = std::min(cycles, 1 / lag_of(model, body, rate, snapshot.solved, tolerance));
    }
  }
  return cycles;
}

template <int dim>
bool fits(const Model<dim>& model, const Snapshot& snapshot, double tolerance) {
  return std::ranges::none_of(new_conditions(model, snapshot, tolerance),
                              [](const auto& condition) { return condition.has_value(); });
}

template <int dim>
Snapshot refit(Model<dim>& model, std::size_t regime, const Stepper<dim>& stepper, const Snapshot& snapshot,
               double tolerance) {
  model = model.changed(regime, new_conditions(model, snapshot, tolerance));
  return stepper.again(model, snapshot);
}

template <int dim>
Snapshot settle(Model<dim>& model, const Stepper<dim>& stepper, Snapshot snapshot, double tolerance) {
  constexpr int most_renewals = 40;
  for (int renewal = 0; renewal < most_renewals; ++renewal) {
    if (fits(model, snapshot, tolerance)) {
      return snapshot;
    }
    snapshot = refit(model, model.regime_index(), stepper, snapshot, tolerance);
  }
  throw NoConvergence(fmt::format(
      "at cycle {:g} the temperature and the properties that depend on it do not settle. A property may jump "
      "with temperature, or the heat may run away",
      snapshot.cycle));
}

template double property_drift(const Model<2>&, const SolvedCycle&, double);
template double property_drift(const Model<3>&, const SolvedCycle&, double);
template double cycles_to_mesh_move(const Model<2>&, const Snapshot&, double);
template double cycles_to_mesh_move(const Model<3>&, const Snapshot&, double);
template bool fits(const Model<2>&, const Snapshot&, double);
template Snapshot refit(Model<2>&, std::size_t, const Stepper<2>&, const Snapshot&, double);
template Snapshot settle(Model<2>&, const Stepper<2>&, Snapshot, double);
template bool fits(const Model<3>&, const Snapshot&, double);
template Snapshot refit(Model<3>&, std::size_t, const Stepper<3>&, const Snapshot&, double);
template Snapshot settle(Model<3>&, const Stepper<3>&, Snapshot, double);

}  // namespace tribodamage::solver
