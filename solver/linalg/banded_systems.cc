#include "solver/linalg/banded_systems.h"

namespace tribodamage::solver {

BandedSystems::BandedSystems(const Vector& lambdas, const SparseMatrix& mass, const SparseMatrix& rest) {
  const Eigen::Index n = mass.rows();
  for (Eigen::ArrayXXd& band : bands_) {
    band.setZero(lambdas.size(), n + 2);
  }
  for (Eigen::Index column = 0; column < n; ++column) {
    for (SparseMatrix::InnerIterator entry(mass, column); entry; ++entry) {
      bands_.at(2 + column - entry.row()).col(entry.row()) += entry.value() * lambdas.array();
    }
    for (SparseMatrix::InnerIterator entry(rest, column); entry; ++entry) {
      bands_.at(2 + column - entry.row()).col(entry.row()) += entry.value();
    }
  }
  for (Eigen::Index i = 0; i < n; ++i) {
    bands_[2].col(i) = bands_[2].col(i).inverse();
    for (int below = 1; below <= 2; ++below) {
      auto factor = bands_[2 - below].col(i + below);
      factor *= bands_[2].col(i);
      bands_[3 - below].col(i + below) -= factor * bands_[3].col(i);
      bands_[4 - below].col(i + below) -= factor * bands_[4].col(i);
    }
  }
}

void BandedSystems::solve(Matrix& right, Eigen::Index first) const {
  const Eigen::Index n = right.cols();
  const auto x = [&](Eigen::Index i) { return right.col(i).array(); };
  for (Eigen::Index i = first + 1; i < n; ++i) {
    x(i) -= bands_[1].col(i) * x(i - 1) + bands_[0].col(i) * x(std::max<Eigen::Index>(i - 2, 0));
  }
  // A band is zero where it would reach past an end.
  for (Eigen::Index i = n - 1; i >= 0; --i) {
    x(i) = bands_[2].col(i) * (x(i) - bands_[3].col(i) * x(std::min(i + 1, n - 1)) -
                               bands_[4].col(i) * x(std::min(i + 2, n - 1)));
  }
}

}  // namespace tribodamage::solver
