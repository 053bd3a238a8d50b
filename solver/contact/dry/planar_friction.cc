// Coulomb's law in the plane: t = μ p z / |z| where a point slips, with z = t + slip / compliance. Linearised
// about a direction d, the shear is μ p along d, and across d the point is held by a spring.

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/contact/dry/active_set.h"
#include "solver/contact/dry/approximate_compliance.h"
#include "solver/contact/dry/rigid_motions.h"
#include "solver/linalg/dense_lu.h"

namespace tribodamage::solver {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;

constexpr double no_spring = std::numeric_limits<double>::infinity();

/// What is assumed of each point. Every slipping one is `forward`, along its direction.
struct Assumption {
  std::vector<Status> status;
  std::vector<Vector2d> directions;
  std::vector<double> springs;  ///< slip per shear, across the direction
};

class PlanarContact {
 public:
  explicit PlanarContact(const ContactEquations& equations)
      : equations_(equations), rigid_(equations), m_(static_cast<int>(equations.areas.size())) {}

  /// From `guess`, in which some point is closed.
  [[nodiscard]] std::optional<Tractions> solve(const Tractions& guess) const {
    Assumption assumed{guess.status, std::vector<Vector2d>(m_, Vector2d::UnitX()),
                       std::vector(m_, no_spring)};
    for (const int point : guess.closed()) {
      if (!can_stick(point)) {
        assumed.status[point] = Status::forward;
      } else if (guess.status[point] != Status::stuck) {
        let_slip(guess, point, assumed);
      }
    }
    fix_shift(equations_.free_gap, assumed);

    // A dense solve that takes longer is better served by continuation.
    const int most_iterations = equations_.approximate != nullptr ? 300 : 40;
    for (int iteration = 1; iteration <= most_iterations; ++iteration) {
      Tractions tractions = solve_with(assumed);
      if (!tractions.gap.allFinite()) {
        break;
      }
      // Changing every offending point at once may cycle, so in the end only a few are changed.
      const int most_changes = iteration < 20 ? m_ : std::max(1, 40 / (iteration - 19));
      if (revise(tractions, most_changes, assumed)) {
        tractions.pressure = tractions.pressure.cwiseMax(0);
        tractions.iterations = iteration;
        for (int point = 0; point < m_; ++point) {
          if (tractions.status[point] == Status::forward && tractions.shear[point] < 0) {
            tractions.status[point] = Status::backward;
          }
        }
        return tractions;
      }
      fix_shift(tractions.slip, assumed);
    }
    return std::nullopt;
  }

 private:
  using Unknown = ContactUnknown;

  /// A point that slips aslant is held along x by its spring, and then none need stick.
  void fix_shift(const Vector& slip, Assumption& assumed) const {
    for (int point = 0; point < m_; ++point) {
      if (assumed.status[point] == Status::forward && std::isfinite(assumed.springs[point]) &&
          std::abs(assumed.directions[point].y()) > 0.3) {
        return;
      }
    }
    keep_one_stuck(equations_, slip, assumed.status);
  }

  [[nodiscard]] bool can_stick(int point) const {
    return !equations_.slides && equations_.friction[point] > 0;
  }
  [[nodiscard]] double own_compliance(int point, int component = 2) const {
    return equations_.own_compliance(component * m_ + point);
  }

  [[nodiscard]] std::vector<Unknown> unknowns_of(const Assumption& assumed) const {
    std::vector<Unknown> unknowns;
    const auto add_shear = [&](int point, const Vector3d& direction, double spring) {
      unknowns.push_back({point, direction, direction, spring});
    };
    for (int point = 0; point < m_; ++point) {
      if (assumed.status[point] == Status::open) {
        continue;
      }
      const bool sticks = assumed.status[point] == Status::stuck;
      const bool moves_across = own_compliance(point, 1) > 0;
      const Vector2d& direction = assumed.directions[point];
      const Vector2d dragged = (sticks ? 0 : equations_.friction[point]) * direction;
      unknowns.push_back(
          {point, {dragged.x(), dragged.y(), 1}, Vector3d::UnitZ(), equations_.wear_compliance[point]});
      if (sticks) {
        add_shear(point, Vector3d::UnitX(), 1e-14 * own_compliance(point));
      }
      if (moves_across && (sticks || std::isfinite(assumed.springs[point]))) {
        add_shear(point, sticks ? Vector3d(Vector3d::UnitY()) : Vector3d(-direction.y(), direction.x(), 0),
                  sticks ? 0 : assumed.springs[point]);
      }
    }
    return unknowns;
  }

  [[nodiscard]] Tractions solve_with(const Assumption& assumed) const {
    const std::vector<Unknown> unknowns = unknowns_of(assumed);
    if (unknowns.empty()) {
      return open_contact(equations_);
    }
    if (equations_.approximate != nullptr) {
      return equations_.approximate->solve(equations_, unknowns, assumed.status);
    }
    const auto n = std::ssize(unknowns);
    const auto at = [&](const auto& stacked, int point) {
      return Vector3d(stacked[point], stacked[m_ + point], stacked[2 * m_ + point]);
    };
    const double scale = own_compliance(unknowns.front().point);
    const double area = equations_.areas(Tractions{assumed.status}.closed()).sum();
    const Eigen::Index r = rigid_.count();
    Matrix system = Matrix::Zero(n + r, n + r);
    Vector right(n + r);
    Vector displacement(3 * m_);
    for (int k = 0; const auto& [point, traction, closes, spring] : unknowns) {
      displacement.setZero();
      for (int component = 0; component < 3; ++component) {
        if (traction[component] != 0) {
          displacement += traction[component] / scale * equations_.compliance->col(component * m_ + point);
        }
      }
      for (int row = 0; const Unknown& other : unknowns) {
        system(row++, k) = other.closes.dot(at(displacement, other.point));
      }
      system(k, k) += spring / scale;
      for (Eigen::Index motion = 0; motion < r; ++motion) {
        system(k, n + motion) = -closes.dot(at(rigid_.closes.col(motion), point));
        system(n + motion, k) = traction.dot(at(rigid_.carried.col(motion), point)) / area;
      }
      right[k++] = closes.dot(Vector3d(equations_.free_slip[point], equations_.free_slip[m_ + point],
                                       -equations_.free_gap[point])) /
                   scale;
    }
    system.bottomRightCorner(r, r) = rigid_.own.asDiagonal();
    right.tail(r) = rigid_.right_side(area, scale);
    const Vector solution = DenseLu(std::move(system)).solve(right);
    Eigen::MatrixX3d sums = Eigen::MatrixX3d::Zero(m_, 3);
    for (int k = 0; const Unknown& unknown : unknowns) {
      sums.row(unknown.point) += solution[k++] * unknown.traction;
    }
    Tractions tractions{.status = assumed.status,
                        .pressure = sums.col(2),
                        .shear = sums.col(0),

                        .cross_shear = sums.col(1)};
    rigid_.complete(equations_, scale * solution.tail(r), tractions);
    return tractions;
  }

  /// Returns how far the point's shear is from Coulomb's.
  double let_slip(const Tractions& tractions, int point, Assumption& assumed) const {
    const Vector2d shear(tractions.shear[point], tractions.cross_shear[point]);
    const Vector2d trial =
        shear + Vector2d(tractions.slip[point], tractions.cross_slip[point]) / own_compliance(point);
    const double limit = equations_.friction[point] * std::max(tractions.pressure[point], 0.0);
    assumed.status[point] = Status::forward;
    assumed.directions[point] = trial.isZero(0) ? Vector2d(Vector2d::UnitX()) : trial.normalized();
    assumed.springs[point] = limit > 1e-9 * trial.norm()
                                 ? own_compliance(point) * std::max(trial.norm() / limit - 1, 1e-14)
                                 : no_spring;
    return (shear - limit * assumed.directions[point]).norm();
  }

  [[nodiscard]] Status wanted_status(const Tractions& tractions, int point, const Vector2d& direction,
                                     double small_pressure) const {
    const double small_length = small_pressure * own_compliance(point);
    const double friction = equations_.friction[point];
    const Vector2d slip(tractions.slip[point], tractions.cross_slip[point]);
    if (tractions.status[point] == Status::open) {
      if (tractions.gap[point] >= -small_length) {
        return Status::open;
      }
      return can_stick(point) && slip.norm() <= -friction * tractions.gap[point] ? Status::stuck
                                                                                 : Status::forward;
    }
    if (tractions.pressure[point] < -small_pressure) {
      return Status::open;
    }
    const bool sticks = tractions.status[point] == Status::stuck
                            ? std::hypot(tractions.shear[point], tractions.cross_shear[point]) <=
                                  friction * tractions.pressure[point] + small_pressure
                            : can_stick(point) && direction.dot(slip) <= 1e-3 * small_length;
    return sticks ? Status::stuck : Status::forward;
  }

  /// Returns whether the tractions satisfy every condition.
  bool revise(const Tractions& tractions, int most_changes, Assumption& assumed) const {
    const double peak = tractions.pressure.maxCoeff();
    int changes = 0;
    double misfit = 0;
    for (int point = 0; point < m_; ++point) {
      const Status wanted =
          wanted_status(tractions, point, assumed.directions[point], equations_.rounding * peak);
      if (wanted != assumed.status[point] && ++changes > most_changes) {
        continue;
      }
      assumed.status[point] = wanted;
      if (wanted == Status::forward && can_stick(point)) {
        const double allowed = std::max(1e-5 * equations_.friction[point], 3 * equations_.rounding);
        misfit = std::max(misfit, let_slip(tractions, point, assumed) / allowed);
      }
    }
    return changes == 0 && misfit <= peak;
  }

  const ContactEquations& equations_;
  RigidMotions rigid_;
  int m_;
};

}  // namespace

std::optional<Tractions> solve_planar_contact(const ContactEquations& equations, const Tractions& guess) {
  Tractions start = unloaded_contact(equations);
  if (equations.is_unloaded()) {
    return start;
  }
  if (!guess.closed().empty()) {
    return PlanarContact(equations).solve(guess);
  }
  // Without friction there is a third as much to solve for while most points are still closed.
  ContactEquations smooth = equations;
  smooth.friction.setZero();
  smooth.tangential_load.reset();
  smooth.motion_loads.setZero();
  std::ranges::fill(start.status, Status::forward);
  auto pressed = PlanarContact(smooth).solve(start);
  if (!pressed) {
    return std::nullopt;
  }
  std::ranges::replace(pressed->status, Status::forward, Status::stuck);
  return PlanarContact(equations).solve(*pressed);
}

}  // namespace tribodamage::solver
