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
  const double share = equations_.areas[point] / area_;
  column[0] = (equations_.along_load[index] + drag * equations_.along_load[point]) * share;
  column[1] = equations_.tangential_load ? (is_pressure ? drag : 1) * share : 0;
}

Eigen::Vector3d FixedActiveSetSystem::rest_of_row(int index) const {
  const double per_approach = -equations_.per_approach()[index];
  if (index >= m_) {
    return {per_approach, 0, -equations_.free_gap[index - m_] / scale_};
  }
  return {per_approach, -equations_.slip_per_shift[index] / shift_scale_,
          equations_.free_slip[index] / scale_};
}

void FixedActiveSetSystem::factorise(const Unknowns& unknowns) {
  factored_ = unknowns;
  scale_ = area_ = shift_scale_ = 0;
  for (const auto& [index, drag] : unknowns) {
    scale_ = std::max(scale_, equations_.own_compliance(index));
    area_ += index >= m_ ? equations_.areas[index - m_] : 0;
    shift_scale_ = std::max(shift_scale_, equations_.slip_per_shift[index % m_]);
  }
  const auto n = std::ssize(unknowns);
  Matrix system(n + 2, n + 2);
  right_.resize(n + 2);
  for (int k = 0; k < n; ++k) {
    fill_column(unknowns[k], unknowns, &system(0, k));
    const Eigen::Vector3d rest = rest_of_row(unknowns[k].index);
    system.row(k).tail<2>() = rest.head<2>();
    right_[k] = rest[2];
  }
  const auto& force = equations_.tangential_load;
  system.bottomRightCorner<2, 2>() << 0, 0, 0, force ? 0 : 1;
  right_.tail<2>() << equations_.load / area_,
      force ? *force / area_ : equations_.shift * shift_scale_ / scale_;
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

  Matrix columns = Matrix::Zero(n + 2, extra + 1);  // B and r
  Matrix rows = Matrix::Zero(extra, n + 2);         // C
  Matrix corner = Matrix::Zero(extra, extra + 1);   // D and s
  Vector in_new_rows(added + 2);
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
    const Eigen::Vector3d rest = rest_of_row(new_rows[row].index);
    rows.row(row).tail<2>() = rest.head<2>();
    corner(row, extra) = rest[2];
  }

  const Matrix solved = factors_.solve(std::move(columns));
  Vector of_factored = solved.col(extra);
  Vector values = Vector::Zero(2 * m_ + 2);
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
  values.tail<2>() = of_factored.tail<2>();
  return values;
}

Tractions FixedActiveSetSystem::solve(const std::vector<Status>& status) {
  const Unknowns unknowns = unknowns_of(status);
  Vector values = solve_bordered(unknowns);
  if (values.size() == 0) {
    factorise(unknowns);
    values = solve_bordered(unknowns);
  }
  Tractions tractions{.status = status,
                      .pressure = values.segment(m_, m_),
                      .shear = values.head(m_),
                      .approach = values[2 * m_] * scale_,
                      .shift = values[2 * m_ + 1] * scale_ / shift_scale_};
  for (const auto& [index, drag] : unknowns) {
    tractions.shear[index % m_] += drag * values[index];
  }
  add_gap_and_slip(equations_, tractions);
  return tractions;
}

}  // namespace tribodamage::solver
