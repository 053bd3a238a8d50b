#include "materials/calibration/regression.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include <Eigen/Cholesky>
#include <Eigen/QR>

#include "materials/base/failure.h"

namespace tribodamage::materials {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// In Olsen's variables, (coefficients, 1) / deviation, the log-likelihood is concave.
class CensoredLikelihood {
 public:
  /// A row of `points` is (−x, y), so that its product with the variables is the standardised residual.
  CensoredLikelihood(MatrixXd points, const std::vector<bool>& censored)
      : points_(std::move(points)), censored_(censored) {}

  struct Local {
    double value = 0;
    VectorXd gradient;
    MatrixXd information;
  };

  [[nodiscard]] Local at(const VectorXd& variables) const {
    const Index last = variables.size() - 1;
    const double precision = variables[last];
    Local local{.gradient = VectorXd::Zero(last + 1), .information = MatrixXd::Zero(last + 1, last + 1)};
    for (Index i = 0; i < points_.rows(); ++i) {
      const VectorXd point = points_.row(i);
      const double z = point.dot(variables);
      double pull = z;
      double weight = 1;
      if (censored_[i]) {
        local.value += log_normal_tail(z);
        pull = std::exp((-z * z / 2) - log_normal_tail(z)) / std::sqrt(2 * std::numbers::pi);  // the hazard
        weight = std::clamp(pull * (pull - z), 0.0, 1.0);
      } else {
        local.value += std::log(precision) - (z * z / 2);
        local.gradient[last] += 1 / precision;
        local.information(last, last) += 1 / (precision * precision);
      }
      local.gradient -= pull * point;
      local.information += weight * point.lazyProduct(point.transpose());
    }
    return local;
  }

  /// Newton's method, with its steps halved until they gain.
  [[nodiscard]] VectorXd greatest() const {
    VectorXd variables = VectorXd::Unit(points_.cols(), points_.cols() - 1);
    for (int iteration = 0; iteration < 200; ++iteration) {
      const Local local = at(variables);
      VectorXd step = local.information.llt().solve(local.gradient);
      if (step.dot(local.gradient) < 1e-9) {
        return variables + step;
      }
      for (int halving = 0; halving < 60 && !(at(variables + step).value >= local.value); ++halving) {
        step /= 2;
      }
      variables += step;
    }
    throw NoConvergence("the likelihood of the failures and run-outs has no maximum; add failures");
  }

 private:
  MatrixXd points_;
  std::vector<bool> censored_;
};

/// The matrix B for which x·B has orthonormal columns.
MatrixXd orthonormalising(const MatrixXd& x) {
  const VectorXd inverse_sizes = x.colwise().norm().cwiseInverse();
  const Eigen::HouseholderQR<MatrixXd> qr(x * inverse_sizes.asDiagonal());
  if (!inverse_sizes.allFinite() || !(qr.matrixQR().diagonal().cwiseAbs().minCoeff() > 1e-11)) {
    throw BadInput("",
                   "these data cannot tell the constants apart; vary the conditions of the tests "
                   "independently, or fit fewer constants");
  }
  const MatrixXd inverse = qr.matrixQR().topRows(x.cols()).triangularView<Eigen::Upper>().solve(
      MatrixXd::Identity(x.cols(), x.cols()));
  return inverse_sizes.asDiagonal() * inverse;
}

std::vector<double> plain(const VectorXd& vector) {
  return {vector.begin(), vector.end()};
}

}  // namespace

Estimate Regression::around(double value, const std::vector<double>& gradient) const {
  double variance = 0;
  for (std::size_t k = 0; k < spread.front().size(); ++k) {
    double part = 0;
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      part += gradient[i] * spread[i][k];
    }
    variance += part * part;
  }
  const double half_width = student_factor(degrees_of_freedom) * std::sqrt(variance);
  return {.value = value, .lower = value - half_width, .upper = value + half_width};
}

Estimate Regression::around(double value, std::size_t coefficient) const {
  std::vector<double> gradient(coefficients.size());
  gradient[coefficient] = 1;
  return around(value, gradient);
}

Regression regress(const Rows& design, const std::vector<double>& measured,
                   const std::vector<bool>& censored) {
  const Index points = std::ssize(design);
  const Index count = std::ssize(design.front());
  const VectorXd y = Eigen::Map<const VectorXd>(measured.data(), points);
  MatrixXd x(points, count);
  std::vector<Index> exact;
  for (Index i = 0; i < points; ++i) {
    x.row(i) = Eigen::Map<const VectorXd>(design[i].data(), count);
    if (censored.empty() || !censored[i]) {
      exact.push_back(i);
    }
  }
  const MatrixXd exact_x = x(exact, Eigen::all);
  const MatrixXd basis = orthonormalising(exact_x);
  const MatrixXd q = exact_x * basis;
  VectorXd coefficients = VectorXd::Zero(count);
  VectorXd residuals = y;
  for (int pass = 0; pass < 2; ++pass) {  // the second removes the rounding of the first
    coefficients += basis * (q.transpose() * VectorXd(residuals(exact)));
    residuals = y - x * coefficients;
  }

  Regression fit{.degrees_of_freedom = static_cast<int>(std::ssize(exact) - count)};
  fit.deviation = VectorXd(residuals(exact)).norm() / std::sqrt(fit.degrees_of_freedom);
  MatrixXd spread = fit.deviation * basis;
  // Run-outs that fall short of a law which the failures meet exactly add nothing.
  const double scale = std::max(fit.deviation, residuals.maxCoeff());
  if (std::ssize(exact) < points && scale > 1e-9 * y.norm()) {
    MatrixXd rows(points, count + 1);
    rows << -(x * basis), residuals / scale;
    const CensoredLikelihood likelihood(rows, censored);
    const VectorXd best = likelihood.greatest();
    const double deviation = scale / best[count];
    coefficients += basis * best.head(count) * deviation;
    residuals = y - x * coefficients;

    MatrixXd jacobian(count, count + 1);
    jacobian << MatrixXd::Identity(count, count), -best.head(count) / best[count];
    const MatrixXd root =
        likelihood.at(best).information.llt().matrixU().solve(MatrixXd::Identity(count + 1, count + 1));
    // The factor that makes the intervals exact when nothing is censored.
    fit.deviation = deviation * std::sqrt(static_cast<double>(exact.size()) / fit.degrees_of_freedom);
    spread = fit.deviation * basis * jacobian * root;
  }
  fit.coefficients = plain(coefficients);
  fit.residuals = plain(residuals);
  for (Index i = 0; i < count; ++i) {
    fit.spread.push_back(plain(spread.row(i)));
  }
  return fit;
}

bool residuals_run_together(const std::vector<double>& residuals) {
  const double squares = std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0);
  const double lagged = std::inner_product(residuals.begin() + 1, residuals.end(), residuals.begin(), 0.0);
  return lagged > 2.33 / std::sqrt(residuals.size()) * squares;
}

}  // namespace tribodamage::materials
