#include "solver/contact/dry/approximate_compliance.h"

#include <cmath>
#include <memory>

#include <Eigen/LU>
#include <Eigen/QR>

#include "solver/contact/dry/rigid_motions.h"
#include "solver/linalg/gmres.h"
#include "solver/linalg/sparse_lu.h"

namespace tribodamage::solver {
namespace {

/// A column an unknown: one of its vectors, among the stacked tractions of m points.
SparseMatrix stacked(const std::vector<ContactUnknown>& unknowns, Eigen::Vector3d ContactUnknown::*member,
                     Eigen::Index m, Eigen::Index rows) {
  Triplets entries;
  for (int column = 0; const ContactUnknown& unknown : unknowns) {
    for (int d = 0; d < 3; ++d) {
      if (const double value = (unknown.*member)[d]; value != 0) {
        entries.emplace_back((d == 2 ? rows - m : d * m) + unknown.point, column, value);
      }
    }
    ++column;
  }
  return sum_triplets(rows, std::ssize(unknowns), entries);
}

/// Nearly the unknowns that close a given slip and gap. Where a spring gives more than the bodies do, it
/// alone counts. The others get the stiffness of the whole surface.
class Preconditioner {
 public:
  Preconditioner(const Interface& interface, const HalfSpace& half_space, const SparseMatrix& closes,
                 const Vector& springs, bool rolls)
      : half_space_(half_space) {
    const Vector own = closes.cwiseAbs2().transpose() * half_space.own();
    const Vector is_stiff = (springs.array() < 0.3 * own.array()).cast<double>();
    by_spring_ = (1 - is_stiff.array()) / (springs + own).array();
    stiff_ = closes * is_stiff.asDiagonal();
    if (rolls) {
      follow_downstream(interface);
    }
  }

  [[nodiscard]] Vector operator()(const Vector& misfit) const {
    Vector displacement = stiff_ * misfit;
    if (downstream_) {
      displacement = downstream_->solve(displacement);
    }
    return stiff_.transpose() * half_space_.loads_for(displacement) + by_spring_.cwiseProduct(misfit);
  }

 private:
  /// In rolling a slip is what the displacement gains downstream, so it is added up through the stuck points.
  void follow_downstream(const Interface& interface) {
    const Eigen::Index m = interface.size();
    const Vector held = stiff_.cwiseAbs2() * Vector::Ones(stiff_.cols());
    Triplets entries;
    for (Eigen::Index row = 0; row < held.size(); ++row) {
      entries.emplace_back(row, row, 1);
      const Eigen::Index first = row - row % m;
      for (SparseRows::InnerIterator entry(interface.from_upstream, row % m);
           entry && row < held.size() - m && held[row] > 0.5; ++entry) {
        if (const Eigen::Index column = first + entry.col(); column != row && held[column] > 0.5) {
          entries.emplace_back(row, column, entry.value());
        }
      }
    }
    downstream_ = std::make_unique<SparseLu>(sum_triplets(held.size(), held.size(), entries));
  }

  const HalfSpace& half_space_;
  SparseMatrix stiff_;
  Vector by_spring_;
  std::unique_ptr<SparseLu> downstream_;
};

}  // namespace

Vector ApproximateCompliance::operator()(const Vector& tractions) const {
  const Eigen::Index m = interface_.size();
  Vector displacement = compliance_.guess(tractions);
  if (coupling_.rolls) {
    displacement.head(tractions.size() - m) =
        downstream_difference(interface_, displacement.head(tractions.size() - m));
  }
  if (coupling_.has_groove()) {
    displacement.tail(m) += *coupling_.groove_per_pressure * tractions.tail(m);
  }
  return displacement;
}

// A z = right + B λ and R z = given, where λ are the loaded rigid motions. The preconditioner P is bordered
// likewise, so that every iterate carries the given loads.
Tractions ApproximateCompliance::solve(const ContactEquations& equations,
                                       const std::vector<ContactUnknown>& unknowns,
                                       const std::vector<Status>& status) {
  const Eigen::Index m = interface_.size();
  const Eigen::Index rows = last_.size();
  const SparseMatrix spread = stacked(unknowns, &ContactUnknown::traction, m, rows);
  const SparseMatrix closes = stacked(unknowns, &ContactUnknown::closes, m, rows);
  Vector springs(unknowns.size());
  std::ranges::transform(unknowns, springs.begin(), &ContactUnknown::spring);
  const auto closed_by = [&](const Vector& values) {
    return Vector(closes.transpose() * (*this)(spread * values) + springs.cwiseProduct(values));
  };
  const Preconditioner precondition(interface_, compliance_.half_space(), closes, springs, coupling_.rolls);

  const RigidMotions rigid(equations);
  Vector motions = rigid.given;
  motions(rigid.loaded).setZero();
  Vector free(rows);
  free << equations.free_slip, -equations.free_gap;
  const Vector right = closes.transpose() * (free + rigid.closes * motions);
  const Matrix carried = Matrix(spread.transpose() * rigid.carried(Eigen::all, rigid.loaded)).transpose();
  Matrix per_move(springs.size(), carried.rows());
  for (int k = 0; const int motion : rigid.loaded) {
    per_move.col(k++) = precondition(closes.transpose() * rigid.closes.col(motion));
  }
  // A motion that the contact does not resist stays at zero.
  Matrix move_per_load = carried * per_move;
  if (move_per_load.size() > 0) {
    Eigen::CompleteOrthogonalDecomposition<Matrix> factors;
    move_per_load = factors.setThreshold(1e-7).compute(move_per_load).pseudoInverse();
  }
  const auto at_constant_load = [&](const Vector& change) {
    return Vector(change - per_move * Vector(move_per_load * (carried * change)));
  };

  // A shear that belongs to a pressure is not an unknown of its own.
  Vector values = closes.transpose() * last_;
  const Vector given = rigid.given(rigid.loaded);
  values += per_move * Vector(move_per_load * (given - carried * values));
  const Vector misfit = at_constant_load(precondition(right - closed_by(values)));
  const double scale = std::max({last_.lpNorm<Eigen::Infinity>(), equations.load / equations.areas.sum(),
                                 equations.load > 0 ? 0 : misfit.lpNorm<Eigen::Infinity>()});
  values +=
      solve_by_gmres([&](const Vector& change) { return at_constant_load(precondition(closed_by(change))); },
                     misfit, equations.rounding * scale, 600);
  motions(rigid.loaded) = move_per_load * (carried * precondition(closed_by(values) - right));

  last_ = spread * values;
  Tractions tractions{.status = status,
                      .pressure = last_.tail(m),
                      .shear = last_.head(m),

                      .cross_shear = last_.segment(m, rows - 2 * m)};
  rigid.complete(equations, motions, tractions);
  return tractions;
}

}  // namespace tribodamage::solver
