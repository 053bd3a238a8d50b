#include "solver/contact/dry/fixed_active_set.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {

double direction_of(Status status) {
  if (status == Status::forward) {
    return 1;
  }
  return status == Status::backward ? -1 : 0;
}

FixedActiveSetSystem::Unknowns FixedActiveSetSystem::unknowns_of(const std::vector<Status>& status) const {
  Unknowns unknowns;
  for (int point = 0; point < m_; ++point) {
    if (status[point] != Status::open) {
      unknowns.push_back({m_ + point, direction_of(status[point]) * equations_.friction[point]});
    }
  }
  for (int point = 0; point < m_; ++point) {
    if (status[point] == Status::stuck) {
      unknowns.push_back({point, 0});
    }
  }
  return unknowns;
}

void FixedActiveSetSystem::fill_column(const Unknown& unknown, const Unknowns& rows, double* column) const {
  const auto [index, drag] = unknown;
  const int point = index % m_;
  const bool is_pressure = index >= m_;
  const double* own = equations_.compliance->col(index).data();
  const double* through_shear = equations_.compliance->col(point).data();
  const double factor = 1 / scale_;
  // A point that both bodies hold along x has no compliance, and takes no shear.
  const double spring = is_pressure ? equations_.wear_compliance[point] / scale_ : 1e-14;
  for (const Unknown& row : rows) {
    *column++ =
        (own[row.index] + drag * through_shear[row.index]) * factor + (row.index == index ? spring : 0);
  }
  for (Eigen::Index k = 0; k < rigid_.count(); ++k) {
    column[k] = (rigid_.carried(index, k) + drag * rigid_.carried(point, k)) / area_;
  }
}

double FixedActiveSetSystem::right_of_row(int index) const {
  return (index >= m_ ? -equations_.free_gap[index - m_] : equations_.free_slip[index]) / scale_;
}

void FixedActiveSetSystem::factorise(const Unknowns& unknowns) {
  factored_ = unknowns;
  scale_ = area_ = 0;
  for (const auto& [index, drag] : unknowns) {
    scale_ = std::max(scale_, equations_.own_compliance(index));
    area_ += index >= m_ ? equations_.areas[index - m_] : 0;
  }
  const auto n = std::ssize(unknowns);
  const Eigen::Index r = rigid_.count();
  Matrix system(n + r, n + r);
  right_.resize(n + r);
  for (int k = 0; k < n; ++k) {
    fill_column(unknowns[k], unknowns, &system(0, k));
    system.row(k).tail(r) = -rigid_.closes.row(unknowns[k].index);
    right_[k] = right_of_row(unknowns[k].index);
  }
  system.bottomRightCorner(r, r) = rigid_.own.asDiagonal();
  right_.tail(r) = rigid_.right_side(area_, scale_);
  factors_ = DenseLu(std::move(system));
}

// [A B; C D] [x; y] = [r; s], where A is factorised. An unknown that has gone, or drags otherwise, is held at
// zero by a row. If its equation has gone too, a column takes up the misfit.
Vector FixedActiveSetSystem::solve_bordered(const Unknowns& unknowns) const {
  const auto n = std::ssize(factored_);
  std::vector<int> places(2 * m_, -1);
  for (int k = 0; k < n; ++k) {
    places[factored_[k].index] = k;
  }
  enum class Fate : std::uint8_t { gone, changed, kept };
  std::vector<Fate> fates(n, Fate::gone);
  Unknowns new_columns;
  Unknowns new_rows;
  for (const Unknown& unknown : unknowns) {
    const int place = places[unknown.index];
    const bool is_kept = place >= 0 && factored_[place].drag == unknown.drag;
    if (place < 0) {
      new_rows.push_back(unknown);
    } else {
      fates[place] = is_kept ? Fate::kept : Fate::changed;
    }
    if (!is_kept) {
      new_columns.push_back(unknown);
    }
  }
  const Eigen::Index added = std::ssize(new_rows);
  const Eigen::Index extra = std::ssize(new_columns) + std::ranges::count(fates, Fate::gone);
  if (n == 0 || extra > n / 12) {
    return {};
  }

  const Eigen::Index r = rigid_.count();
  Matrix columns = Matrix::Zero(n + r, extra + 1);  // B and r
  Matrix rows = Matrix::Zero(extra, n + r);         // C
  Matrix corner = Matrix::Zero(extra, extra + 1);   // D and s
  Vector in_new_rows(added + r);
  Eigen::Index column = 0;
  for (const Unknown& unknown : new_columns) {
    fill_column(unknown, factored_, &columns(0, column));
    fill_column(unknown, new_rows, in_new_rows.data());
    corner.col(column++).head(added) = in_new_rows.head(added);
  }
  columns.col(extra) = right_;
  for (Eigen::Index k = 0, row = added; k < n; ++k) {
    fill_column(factored_[k], new_rows, in_new_rows.data());
    rows.col(k).head(added) = in_new_rows.head(added);
    if (fates[k] != Fate::kept) {
      rows(row++, k) = 1;
    }
    if (fates[k] == Fate::gone) {
      columns(k, column++) = 1;
    }
  }
  for (int row = 0; row < added; ++row) {
    rows.row(row).tail(r) = -rigid_.closes.row(new_rows[row].index);
    corner(row, extra) = right_of_row(new_rows[row].index);
  }

  const Matrix solved = factors_.solve(std::move(columns));
  Vector of_factored = solved.col(extra);
  Vector values = Vector::Zero(2 * m_ + r);
  if (extra > 0) {
    corner -= rows.lazyProduct(solved);
    const Vector of_extra = DenseLu(corner.leftCols(extra)).solve(corner.col(extra));
    of_factored -= solved.leftCols(extra) * of_extra;
    for (int k = 0; const Unknown& unknown : new_columns) {
      values[unknown.index] = of_extra[k++];
    }
  }
  for (int k = 0; k < n; ++k) {
    if (fates[k] == Fate::kept) {
      values[factored_[k].index] = of_factored[k];
    }
  }
  values.tail(r) = of_factored.tail(r);
  return values;
}

Tractions FixedActiveSetSystem::solve(const std::vector<Status>& status) {
  const Unknowns unknowns = unknowns_of(status);
  Vector values = solve_bordered(unknowns);
  if (values.size() == 0) {
    factorise(unknowns);
    values = solve_bordered(unknowns);
  }
  Tractions tractions{.status = status, .pressure = values.segment(m_, m_), .shear = values.head(m_)};
  for (const auto& [index, drag] : unknowns) {
    tractions.shear[index % m_] += drag * values[index];
  }
  rigid_.complete(equations_, scale_ * values.tail(rigid_.count()), tractions);
  return tractions;
}

}  // namespace tribodamage::solver
