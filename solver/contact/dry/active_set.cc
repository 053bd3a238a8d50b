#include "solver/contact/dry/active_set.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "solver/contact/dry/approximate_compliance.h"
#include "solver/contact/dry/fixed_active_set.h"
#include "solver/contact/dry/rigid_motions.h"

namespace tribodamage::solver {
namespace {

Status slipping_toward(double value) {
  return value > 0 ? Status::forward : Status::backward;
}

std::vector<ContactUnknown> unknowns_of(const ContactEquations& equations,
                                        const std::vector<Status>& status) {
  std::vector<ContactUnknown> unknowns;
  for (int point = 0; point < std::ssize(status); ++point) {
    if (status[point] != Status::open) {
      unknowns.push_back({point,
                          {direction_of(status[point]) * equations.friction[point], 0, 1},
                          Eigen::Vector3d::UnitZ(),
                          equations.wear_compliance[point]});
    }
    if (status[point] == Status::stuck) {
      unknowns.push_back({point, Eigen::Vector3d::UnitX(), Eigen::Vector3d::UnitX()});
    }
  }
  return unknowns;
}

/// The status that each point asks for. It is the present one wherever all conditions hold.
std::vector<Status> wanted_status(const ContactEquations& equations, const Tractions& tractions) {
  const auto m = static_cast<int>(tractions.status.size());
  const double small_pressure = equations.rounding * tractions.pressure.maxCoeff();
  std::vector<Status> wanted = tractions.status;
  for (int i = 0; i < m; ++i) {
    const double small_length = small_pressure * equations.own_compliance(m + i);
    const double friction = equations.friction[i];
    const bool can_stick = !equations.slides && friction > 0;
    if (wanted[i] == Status::open) {
      if (tractions.gap[i] < -small_length) {
        const bool sticks = std::abs(tractions.slip[i]) <= -friction * tractions.gap[i];
        const Status grip = sticks ? Status::stuck : slipping_toward(tractions.slip[i]);
        wanted[i] = can_stick ? grip : Status::forward;
      }
    } else if (tractions.pressure[i] < -small_pressure) {
      wanted[i] = Status::open;
    } else if (wanted[i] == Status::stuck) {
      if (std::abs(tractions.shear[i]) > friction * tractions.pressure[i] + small_pressure) {
        wanted[i] = slipping_toward(tractions.shear[i]);
      }
    } else if (can_stick && direction_of(wanted[i]) * tractions.slip[i] <= 1e-3 * small_length) {
      wanted[i] = Status::stuck;
    }
  }
  return wanted;
}

/// Most points are open, so only the runs of columns that carry a traction are taken.
Vector displacement_by(const Matrix& compliance, const Vector& tractions) {
  Vector sum = Vector::Zero(compliance.rows());
  for (Eigen::Index first = 0, end = 0; first < tractions.size(); first = ++end) {
    while (end < tractions.size() && tractions[end] != 0) {
      ++end;
    }
    if (end > first) {
      sum.noalias() += compliance.middleCols(first, end - first) * tractions.segment(first, end - first);
    }
  }
  return sum;
}

Vector length_of(const Vector& along, const Vector& across) {
  return across.size() == 0 ? Vector(along.cwiseAbs())
                            : Vector((along.cwiseAbs2() + across.cwiseAbs2()).cwiseSqrt());
}

}  // namespace

double ContactEquations::own_compliance(Eigen::Index index) const {
  return approximate != nullptr ? approximate->own()[index] : std::abs((*compliance)(index, index));
}

void add_gap_and_slip(const ContactEquations& equations, Tractions& tractions) {
  const Eigen::Index m = equations.areas.size();
  const Eigen::Index across = equations.free_slip.size() - m;
  Vector displacement = equations.approximate != nullptr
                            ? (*equations.approximate)(tractions.stacked())
                            : displacement_by(*equations.compliance, tractions.stacked());
  displacement -= tractions.approach * equations.per_approach();
  if (tractions.motions.size() > 0) {
    displacement -= equations.per_motion * tractions.motions;
  }
  tractions.gap =
      equations.free_gap + displacement.tail(m) + equations.wear_compliance.cwiseProduct(tractions.pressure);
  tractions.slip =
      equations.free_slip.head(m) - displacement.head(m) + tractions.shift * equations.slip_per_shift;
  tractions.cross_slip = equations.free_slip.tail(across) - displacement.segment(m, across);
}

void keep_one_stuck(const ContactEquations& equations, const Vector& slip, std::vector<Status>& status) {
  if (!equations.tangential_load || std::ranges::count(status, Status::stuck) > 0) {
    return;
  }
  int slowest = -1;
  const double direction = *equations.tangential_load < 0 ? -1 : 1;
  for (int i = 0; i < slip.size(); ++i) {
    if (status[i] != Status::open && (slowest < 0 || direction * slip[i] < direction * slip[slowest])) {
      slowest = i;
    }
  }
  if (slowest >= 0) {
    status[slowest] = Status::stuck;
  }
}

Tractions unloaded_contact(const ContactEquations& equations) {
  const Eigen::Index m = equations.areas.size();
  Tractions tractions{.status = std::vector(m, Status::open),
                      .pressure = Vector::Zero(m),
                      .shear = Vector::Zero(m),
                      .approach = equations.free_gap.minCoeff(),
                      .shift = equations.shift,
                      .cross_shear = Vector::Zero(equations.free_slip.size() - m),
                      .motions = Vector::Zero(equations.motion_loads.size())};
  add_gap_and_slip(equations, tractions);
  return tractions;
}

Vector Tractions::stacked() const {
  Vector all(2 * shear.size() + cross_shear.size());
  all.head(shear.size()) = shear;
  all.segment(shear.size(), cross_shear.size()) = cross_shear;
  all.tail(pressure.size()) = pressure;
  return all;
}

Vector Tractions::shear_size() const {
  return length_of(shear, cross_shear);
}

Vector Tractions::slip_size() const {
  return length_of(slip, cross_slip);
}

std::vector<int> Tractions::closed() const {
  std::vector<int> points;
  for (int point = 0; point < std::ssize(status); ++point) {
    if (status[point] != Status::open) {
      points.push_back(point);
    }
  }
  return points;
}

std::optional<Tractions> solve_contact(const ContactEquations& equations, std::vector<Status> guess) {
  if (equations.is_unloaded()) {
    return unloaded_contact(equations);
  }
  const auto m = static_cast<int>(equations.areas.size());
  if (std::ranges::all_of(guess, [](Status status) { return status == Status::open; })) {
    const bool needs_grip =
        equations.tangential_load || equations.is_captive || equations.motion_loads.size() > 0;
    guess.assign(m, needs_grip ? Status::stuck : Status::forward);
  }
  keep_one_stuck(equations, equations.free_gap, guess);
  for (int i = 0; i < m; ++i) {
    if (guess[i] != Status::open && (equations.slides || equations.friction[i] == 0)) {
      guess[i] = Status::forward;
    }
  }
  // Changing every offending point at once is Newton's method, and may cycle.
  // Changing only the first of them (Murty's rule) is slower, and surer.
  constexpr int newton_iterations = 60;
  std::set<std::vector<Status>> visited;
  bool one_at_a_time = false;
  FixedActiveSetSystem fixed_set(equations);
  for (int iteration = 1; iteration <= newton_iterations + (equations.approximate != nullptr ? 200 : 10 * m);
       ++iteration) {
    Tractions tractions = std::ranges::count(guess, Status::open) == m ? open_contact(equations)
                          : equations.approximate != nullptr
                              ? equations.approximate->solve(equations, unknowns_of(equations, guess), guess)
                              : fixed_set.solve(guess);
    if (!tractions.gap.allFinite()) {
      break;
    }
    const std::vector<Status> wanted = wanted_status(equations, tractions);
    if (wanted == guess) {
      tractions.pressure = tractions.pressure.cwiseMax(0);
      tractions.iterations = iteration;
      return tractions;
    }
    const bool repeats = !visited.insert(guess).second;
    if (repeats && one_at_a_time) {
      break;
    }
    if (repeats || iteration == newton_iterations) {
      one_at_a_time = true;
      visited.clear();
    }
    if (one_at_a_time) {
      const auto [present, asked] = std::ranges::mismatch(guess, wanted);
      *present = *asked;
    } else {
      guess = wanted;
    }
    keep_one_stuck(equations, tractions.slip, guess);
  }
  return std::nullopt;
}

}  // namespace tribodamage::solver
