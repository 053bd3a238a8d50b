#include "solver/contact/active_set.h"

#include <algorithm>
#include <cmath>
#include <set>

#include <Eigen/LU>

namespace tribodamage::solver {
namespace {

/// Violations below this share of the pressure or displacement scale are rounding.
constexpr double rounding = 1e-9;

double direction_of(Status status) {
  if (status == Status::forward) {
    return 1;
  }
  return status == Status::backward ? -1 : 0;
}

Status slipping_toward(double value) {
  return value > 0 ? Status::forward : Status::backward;
}

void add_gap_and_slip(const ContactEquations& equations, Tractions& tractions) {
  const Eigen::Index m = equations.areas.size();
  const Vector displacement = equations.compliance * tractions.stacked();
  tractions.gap = (equations.free_gap + displacement.tail(m)).array() - tractions.approach;
  tractions.slip = equations.free_slip - displacement.head(m);
}

/// The tractions if every point keeps the given status. The unknowns are the closed points'
/// pressures, the stuck points' shears, and the approach.
Tractions solve_with(const ContactEquations& equations, const std::vector<Status>& status) {
  const auto m = static_cast<int>(status.size());
  Tractions tractions{.status = status, .pressure = Vector::Zero(m), .shear = Vector::Zero(m)};
  const std::vector<int> closed = tractions.closed();
  const auto pressures = std::ssize(closed);
  std::vector<int> unknowns;
  std::ranges::transform(closed, std::back_inserter(unknowns), [&](int point) { return m + point; });
  std::ranges::copy_if(closed, std::back_inserter(unknowns),
                       [&](int point) { return status[point] == Status::stuck; });
  const auto n = std::ssize(unknowns);

  const double scale = equations.compliance.diagonal()(unknowns).cwiseAbs().maxCoeff();
  const double area = equations.areas(closed).sum();
  Matrix system = Matrix::Zero(n + 1, n + 1);
  system.topLeftCorner(n, n) = equations.compliance(unknowns, unknowns) / scale;
  for (int k = 0; k < pressures; ++k) {
    const double shear_per_pressure = direction_of(status[closed[k]]) * equations.friction[closed[k]];
    system.col(k).head(n) += shear_per_pressure / scale * equations.compliance.col(closed[k])(unknowns);
  }
  // A point that both bodies hold along x has no compliance there, and takes no shear.
  system.diagonal().segment(pressures, n - pressures).array() += 1e-14;
  system.col(n).head(pressures).setConstant(-1);
  system.row(n).head(pressures) = equations.areas(closed) / area;

  const Vector mismatch = (Vector(2 * m) << equations.free_slip, -equations.free_gap).finished();
  const Vector right = (Vector(n + 1) << mismatch(unknowns) / scale, equations.load / area).finished();
  const Vector solution = system.partialPivLu().solve(right);

  for (int k = 0; k < n; ++k) {
    if (const int point = unknowns[k] % m; k < pressures) {
      tractions.pressure[point] = solution[k];
      tractions.shear[point] = direction_of(status[point]) * equations.friction[point] * solution[k];
    } else {
      tractions.shear[point] = solution[k];
    }
  }
  tractions.approach = solution[n] * scale;
  add_gap_and_slip(equations, tractions);
  return tractions;
}

/// The status that each point asks for. It is the present one wherever all conditions hold.
std::vector<Status> wanted_status(const ContactEquations& equations, const Tractions& tractions) {
  const auto m = static_cast<int>(tractions.status.size());
  const double small_pressure = rounding * tractions.pressure.maxCoeff();
  std::vector<Status> wanted = tractions.status;
  for (int i = 0; i < m; ++i) {
    const double small_length = small_pressure * std::abs(equations.compliance(m + i, m + i));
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
    } else if (can_stick && direction_of(wanted[i]) * tractions.slip[i] <= 0) {
      wanted[i] = Status::stuck;
    }
  }
  return wanted;
}

Tractions unloaded(const ContactEquations& equations) {
  const Eigen::Index m = equations.areas.size();
  Tractions tractions{.status = std::vector(m, Status::open),
                      .pressure = Vector::Zero(m),
                      .shear = Vector::Zero(m),
                      .approach = equations.free_gap.minCoeff()};
  add_gap_and_slip(equations, tractions);
  return tractions;
}

}  // namespace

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
  if (equations.load <= 0) {
    return unloaded(equations);
  }
  const auto m = static_cast<int>(equations.areas.size());
  if (std::ranges::all_of(guess, [](Status status) { return status == Status::open; })) {
    guess.assign(m, Status::forward);
  }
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
  for (int iteration = 1; iteration <= newton_iterations + 10 * m; ++iteration) {
    Tractions tractions = solve_with(equations, guess);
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
  }
  return std::nullopt;
}

}  // namespace tribodamage::solver
