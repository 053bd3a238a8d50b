#include "solver/contact/dry/coupled_contact.h"

#include <algorithm>
#include <cstdint>
#include <set>

#include "solver/contact/dry/rigid_motions.h"

namespace tribodamage::solver {

enum class SolveStatus : std::uint8_t {
  converged,
  unstable,       ///< the heat of friction feeds on itself
  no_tractions,   ///< none were found for fixed coefficients
  not_converged,  ///< the tractions and the coefficients keep changing each other
};

namespace {

/// A hot patch is nearly free to move sideways, with a gain of 1 that the mesh tips either way by so much.
constexpr double gain_uncertainty = 0.05;

NoConvergence failure_of(SolveStatus status, const Drive& drive) {
  if (status != SolveStatus::no_tractions) {
    return NoConvergence(
        "the contact solve did not converge. A coefficient that jumps with pressure or temperature, or a "
        "very high friction, can leave it with no solution");
  }
  return NoConvergence(
      drive.sliding_speed > 0
          ? "the contact solve found no pressure that satisfies Coulomb's law: the pair may jam at this "
            "friction"
          : "the contact solve did not settle which points stick and which slip. The loads may be more "
            "than friction can hold");
}

/// Moves `used` toward `wanted` by `relaxation`, and returns how far apart they were, relatively.
double approach(Vector& used, const Vector& wanted, double relaxation) {
  const double size = std::max(used.cwiseAbs().maxCoeff(), wanted.cwiseAbs().maxCoeff());
  const double change = size > 0 ? (wanted - used).cwiseAbs().maxCoeff() / size : 0;
  used += relaxation * (wanted - used);
  return change;
}

double approach(ContactCoefficients& used, const ContactCoefficients& wanted, double relaxation) {
  double change = std::max(approach(used.friction, wanted.friction, relaxation),
                           approach(used.wear_per_pressure, wanted.wear_per_pressure, relaxation));
  for (const auto member : {&PartitionRule::share_to_lower, &PartitionRule::conductance}) {
    auto& present = used.partition.*member;
    if (const auto& asked = wanted.partition.*member; present && asked) {
      change = std::max(change, approach(*present, *asked, relaxation));
    }
  }
  return change;
}

/// The points across which heat flows. They are the closed ones, unless an edge point opens whenever it
/// conducts and closes whenever it does not (Barber's paradox). Then it goes on conducting.
class TouchingPoints {
 public:
  explicit TouchingPoints(std::vector<int> closed) : points_(std::move(closed)) {}
  [[nodiscard]] const std::vector<int>& points() const { return points_; }

  /// Returns whether the set changed.
  bool follow(const std::vector<int>& closed) {
    if (closed == points_) {
      return false;
    }
    only_grows_ = only_grows_ || !visited_.insert(points_).second;
    std::vector<int> next;
    std::ranges::set_union(closed, only_grows_ ? points_ : closed, std::back_inserter(next));
    return std::exchange(points_, next) != next;
  }

 private:
  std::vector<int> points_;
  std::set<std::vector<int>> visited_;
  bool only_grows_ = false;
};

Vector heat_released(const ContactState& state) {
  return state.slip_speed.cwiseProduct(state.tractions.shear_size());
}

}  // namespace

ThermoelasticInstability::ThermoelasticInstability(double hottest_x)
    : NoConvergence(
          "thermoelastic instability: the contact has no stable steady state, as the heat of friction swells "
          "the surfaces where the pressure is already highest. Lower the speed, the friction or the thermal "
          "expansion"),
      hottest_x_(hottest_x) {}

struct CoupledContact::Pass {
  ContactState state;
  std::function<double(const Tractions&)> gain;  ///< as in PairOperator::Solution
};

struct CoupledContact::Attempt {
  SolveStatus status;
  ContactState state;    ///< the last one reached
  double hottest_x = 0;  ///< where the heat has gathered, if the warming has been followed
};

CoupledContact::CoupledContact(const Interface& interface, std::shared_ptr<const PairOperator> bodies,
                               std::array<Vector, 2> convection, Meter& meter)
    : interface_(interface), bodies_(std::move(bodies)), convection_(std::move(convection)), meter_(meter) {}

ContactState CoupledContact::apart(const std::array<SurfaceResponse, 2>& unloaded) const {
  const int m = interface_.size();
  const Vector zero = Vector::Zero(m);
  const Vector across = Vector::Zero((interface_.components() - 2) * m);
  return {.tractions = {.status = std::vector(m, Status::open),
                        .pressure = zero,
                        .shear = zero,
                        .gap = zero,
                        .slip = zero,
                        .cross_shear = across,
                        .cross_slip = across},
          .friction = zero,
          .offset = (unloaded[lower].displacement - unloaded[upper].displacement).head(m + across.size()),
          .slip_speed = zero,
          .heat_flux = {zero, zero},
          .temperature_rise = {unloaded[upper].temperature_rise, unloaded[lower].temperature_rise}};
}

ContactEquations CoupledContact::mechanical_equations(const ContactLoading& loading,
                                                      const ContactCoefficients& coefficients,
                                                      const Vector& offset_before) const {
  const Drive& drive = loading.drive;
  ContactEquations equations{

      .free_gap = interface_.initial_gap + loading.worn_gap,
      .free_slip = drive.rolls ? Vector::Zero(offset_before.size()) : Vector(-offset_before),
      .friction = coefficients.friction,
      .areas = interface_.areas,
      .load = loading.load,
      .slides = drive.sliding_speed > 0,
      .wear_compliance = coefficients.wear_per_pressure,
      .shift = drive.shift,
      .tangential_load = drive.tangential_load,
      .approach = loading.holder.approach,
      .is_captive = loading.holder.is_captive,
      .along_motions = -loading.holder.motions,
      .per_motion = -loading.holder.motions,
      .motion_loads = loading.holder.loads};
  if (loading.holder.is_captive || !loading.holder.keys.empty()) {
    equations.rounding = 1e-7;  // the soft springs of free motions cost digits
  }
  if (!interface_.is_line()) {
    equations.along_load = interface_.directions.bottomRows<1>();
  }
  if (drive.rolls) {
    equations.slip_per_shift = interface_.ways;
    equations.along_approach = equations.along_load;
    equations.along_approach.head(offset_before.size()) =
        downstream_difference(interface_, equations.along_load.head(offset_before.size()));
    if (equations.per_motion.size() > 0) {
      equations.per_motion.topRows(offset_before.size()) =
          downstream_difference(interface_, equations.along_motions.topRows(offset_before.size()));
    }
  }
  if (drive.creep.size() > 0) {
    equations.free_slip = drive.creep.cwiseProduct(interface_.ways.replicate(interface_.components() - 1, 1));
  }
  displace(equations, interface_, loading.unloaded[upper].displacement - loading.unloaded[lower].displacement,
           drive.rolls);
  if (loading.holder.displacement.size() > 0) {
    displace(equations, interface_, loading.holder.displacement, drive.rolls);
  }
  return equations;
}

/// One solve with the coefficients and the touching points fixed. The heat is `released` if that is
/// given, and otherwise that of the pressure being solved for.
std::optional<CoupledContact::Pass> CoupledContact::pass(const ContactLoading& loading,
                                                         const ContactCoefficients& coefficients,
                                                         const ContactState& before, const Tractions& guess,
                                                         const std::vector<int>& touching,
                                                         const Vector* released) const {
  const int m = interface_.size();
  const ContactEquations equations = mechanical_equations(loading, coefficients, before.offset);
  std::optional<HeatContact> heat;
  if (bodies_->has_heat()) {
    heat = {{loading.unloaded[upper].temperature_rise, loading.unloaded[lower].temperature_rise},
            convection_,
            coefficients.partition,
            touching};
  }
  auto solved = bodies_->solve(equations,
                               {loading.drive.rolls, &loading.groove_per_pressure, heat ? &*heat : nullptr,
                                released, loading.drive.sliding_speeds(m)},
                               guess);
  if (!solved) {
    return std::nullopt;
  }
  meter_.count(&Cost::contact_iterations, solved->tractions.iterations);

  Pass result{apart(loading.unloaded), std::move(solved->gain)};
  ContactState& state = result.state;
  state.tractions = std::move(solved->tractions);
  state.friction = coefficients.friction;
  state.partition = coefficients.partition;
  state.tractions.slip.array() /= equations.slip_per_shift.array();
  state.offset.head(m) = (before.offset.head(m) + state.tractions.slip).array() - state.tractions.shift;
  if (state.tractions.cross_slip.size() > 0) {
    state.tractions.cross_slip.array() /= equations.slip_per_shift.array();
    state.offset.tail(m) = before.offset.tail(m) + state.tractions.cross_slip;
  }
  state.slip_speed = loading.drive.slip_speeds(state.tractions);
  if (heat) {
    const auto taken = solved->sharing(released != nullptr ? *released : heat_released(state));
    for (const std::size_t side : {upper, lower}) {
      state.heat_flux[side] = taken[side].flux;
      state.temperature_rise[side] = taken[side].rise;
      state.friction_heat[side] = taken[side].of_friction;
    }
  }
  return result;
}

CoupledContact::Attempt CoupledContact::if_stable(Pass solved) {
  ContactState& state = solved.state;
  if (solved.gain) {
    state.thermal_gain = solved.gain(state.tractions);
  }
  const bool is_stable = state.thermal_gain < 1 + gain_uncertainty;
  return {is_stable ? SolveStatus::converged : SolveStatus::unstable, std::move(state)};
}

/// Iterates from `state` until the coefficients and the touching points agree with the solution.
CoupledContact::Attempt CoupledContact::settle(const ContactLoading& loading, const ContactState& before,
                                               ContactState state) const {
  ContactCoefficients coefficients = loading.coefficients(state);
  TouchingPoints touching(state.tractions.closed());
  // In rolling the heat depends on the slip, so it follows one pass behind.
  const bool heat_lags = loading.drive.rolls && bodies_->expands();
  Vector released = heat_released(state);
  double relaxation = 1;
  double last_change = 1;
  for (int iteration = 0; iteration < 300; ++iteration) {
    auto next = pass(loading, coefficients, before, state.tractions, touching.points(),
                     heat_lags ? &released : nullptr);
    if (!next) {
      return {SolveStatus::no_tractions, std::move(state)};
    }
    state = next->state;
    const bool moved = bodies_->has_heat() && touching.follow(state.tractions.closed());
    const double change = std::max(approach(coefficients, loading.coefficients(state), relaxation),
                                   heat_lags ? approach(released, heat_released(state), relaxation) : 0);
    if (!moved && change < bodies_->resolution()) {
      return if_stable(*std::move(next));
    }
    if (!moved && change > 0.9 * last_change) {
      relaxation = std::max(relaxation / 2, 0.05);
    }
    last_change = change;
  }
  return {SolveStatus::not_converged, std::move(state)};
}

/// Lets the heat lag behind the pressure, as it does while the bodies warm. That leads away from
/// unstable steady states, and toward a stable one if there is one.
CoupledContact::Attempt CoupledContact::follow_warming(const ContactLoading& loading,
                                                       const ContactState& before, ContactState state) const {
  Vector released = Vector::Zero(interface_.size());
  SolveStatus failure = SolveStatus::not_converged;
  bool has_met_unstable_state = false;
  std::vector<Pass> samples;  // their gains are dear, and needed only to explain a failure
  for (int step = 1; step <= 600; ++step) {
    auto next = pass(loading, loading.coefficients(state), before, state.tractions, state.tractions.closed(),
                     &released);
    if (!next) {
      failure = SolveStatus::no_tractions;
      break;
    }
    state = next->state;
    const double lag = approach(released, heat_released(state), 0.15);
    if (step == 1 || step % 50 == 0) {
      samples.push_back(*next);
    }
    if (step % 50 != 0) {
      continue;
    }
    Attempt settled = settle(loading, before, state);
    has_met_unstable_state = has_met_unstable_state || settled.status == SolveStatus::unstable;
    // Where the gain is 1 the direct solve is singular, and the patch creeps without ever quite stopping.
    if (settled.status != SolveStatus::converged && lag < 2e-3) {
      settled = if_stable(*std::move(next));
      released.head(released.size() / 2) *= 0.99;  // if it is unstable, a nudge leads away from it
    }
    if (settled.status == SolveStatus::converged) {
      return settled;
    }
  }
  const auto feeds_itself = [](const Pass& sample) {
    return sample.gain && sample.gain(sample.state.tractions) > 1 - gain_uncertainty;
  };
  const bool is_unstable = has_met_unstable_state || std::ranges::any_of(samples, feeds_itself);
  return {is_unstable ? SolveStatus::unstable : failure, std::move(state),
          interface_.x[std::ranges::max_element(released) - released.begin()]};
}

Tractions CoupledContact::without_expansion(const ContactLoading& loading, const ContactState& state) const {
  auto solved = bodies_->solve(mechanical_equations(loading, loading.coefficients(state), state.offset),
                               {.rolls = loading.drive.rolls}, state.tractions);
  if (!solved) {
    throw failure_of(SolveStatus::no_tractions, loading.drive);
  }
  meter_.count(&Cost::contact_iterations, solved->tractions.iterations);
  return std::move(solved->tractions);
}

void CoupledContact::require_equilibrium(const ContactLoading& loading, const ContactState& state) const {
  const HolderLoading& holder = loading.holder;
  if (!holder.is_captive && holder.keys.empty()) {
    return;
  }
  const ContactEquations equations =
      mechanical_equations(loading, {state.friction, Vector::Zero(interface_.size())}, state.offset);
  const double size =
      (interface_.places.rowwise().maxCoeff() - interface_.places.rowwise().minCoeff()).norm();
  if (const Eigen::Index motion = RigidMotions(equations).runaway(equations, state.tractions, size);
      motion >= 0) {
    throw BadInput(motion == 0 ? "contact.normal_load" : holder.keys[motion - 2],
                   "the contact cannot hold the upper body in this direction: it would slide, turn or lift "
                   "off without end. Lower the load, raise the friction or the interference, or give the "
                   "motion in place of the load");
  }
}

ContactState CoupledContact::solve(const ContactLoading& loading, const ContactState& before,
                                   const ContactState* guess) const {
  return meter_.time("contact", [&]() -> ContactState {
    if (const auto& force = loading.drive.tangential_load;
        force && *force != 0 && !loading.holder.is_captive && !loading.holder.approach &&
        std::abs(*force) >= loading.load * loading.coefficients(before).friction.maxCoeff()) {
      throw BadInput("motion.tangential_load",
                     "reaches the friction limit, so that the pair would slide without end. Lower it, or "
                     "give the motion instead of the load");
    }
    ContactState start = guess != nullptr ? *guess : before;
    if (start.tractions.closed().empty()) {
      start.tractions = without_expansion(loading, before);
    }
    Attempt attempt = settle(loading, before, start);
    if (attempt.status != SolveStatus::converged && guess != nullptr) {
      return solve(loading, before);
    }
    if (attempt.status != SolveStatus::converged && bodies_->expands() && loading.drive.sliding_speed > 0) {
      const SolveStatus first = attempt.status;
      attempt = follow_warming(loading, before, start);
      if (attempt.status != SolveStatus::converged &&
          (first == SolveStatus::unstable || attempt.status == SolveStatus::unstable)) {
        throw ThermoelasticInstability(attempt.hottest_x);
      }
    }
    if (attempt.status != SolveStatus::converged) {
      throw failure_of(attempt.status, loading.drive);
    }
    require_equilibrium(loading, attempt.state);
    return std::move(attempt.state);
  });
}

}  // namespace tribodamage::solver
