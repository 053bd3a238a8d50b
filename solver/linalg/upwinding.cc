#include "solver/linalg/upwinding.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {

SparseRows upwinded(const SparseRows& matrix) {
  const SparseRows added = matrix.binaryExpr(SparseRows(matrix.transpose()), [](double there, double back) {
    return std::max(0.0, std::abs(there - back) - std::abs(there + back)) / 2;
  });
  SparseRows diagonal(matrix.rows(), matrix.cols());
  diagonal = Vector(added * Vector::Ones(matrix.cols())).asDiagonal();
  return matrix - added + diagonal;
}

}  // namespace tribodamage::solver
