#include "solver/contact/dry/half_space.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>

#include "solver/linalg/sparse_lu.h"
#include "solver/linalg/upwinding.h"

namespace tribodamage::solver {
namespace {

SparseMatrix wave_matrix(const SurfaceElements& elements, const Medium& medium) {
  SparseMatrix waves = elements.laplacian + medium.decay * elements.mass;
  if (medium.drift != 0) {
    // Material enters cold, where the slope's columns add up to the inward part of the edge.
    SparseMatrix entering(waves.rows(), waves.cols());
    entering = Vector((-(elements.slope.transpose() * Vector::Ones(waves.rows()))).cwiseMax(0)).asDiagonal();
    waves = upwinded(waves + medium.drift * (elements.slope + entering));
  }
  return waves;
}

std::function<Vector(const Vector&)> solver_of(const SparseMatrix& matrix, bool is_symmetric) {
  if (is_symmetric) {
    return [factor = std::make_shared<Eigen::SimplicialLDLT<SparseMatrix>>(matrix)](const Vector& right) {
      return Vector(factor->solve(right));
    };
  }
  return [factor = std::make_shared<SparseLu>(matrix)](const Vector& right) {
    return Vector(factor->solve(right));
  };
}

}  // namespace

HalfSpace::HalfSpace(const Interface& interface, const Medium& medium)
    : mass_(interface.elements.mass),
      mass_factor_(mass_),
      waves_(wave_matrix(interface.elements, medium)),
      lumped_(mass_ * Vector::Ones(interface.size())),
      covered_(interface.areas.cwiseQuotient(lumped_)) {
  // The sum ends about the finest waves, where the bodies' own cells stiffen too.
  const Vector finest = Vector(waves_.diagonal()).cwiseQuotient(mass_.diagonal()).cwiseSqrt();
  Vector sorted = finest;
  std::ranges::sort(sorted);
  const double greatest = 1.2 * sorted[9 * sorted.size() / 10];
  const double least = std::max(1 / std::sqrt(lumped_.sum()), std::sqrt(medium.decay) / 2);
  // The trapezoid rule in ln q errs by a few per cent. A drift brings its poles nearer.
  const double step = medium.drift == 0 ? 2 : 1.5;
  double wave = greatest * std::exp(step);
  for (bool is_last = false; !is_last;) {
    wave *= std::exp(-step);
    is_last = wave <= least;
    terms_.push_back({2 / std::numbers::pi * wave * step / (is_last ? -std::expm1(-step) : 1),
                      medium.softness(1 / wave), solver_of(waves_ + wave * wave * mass_, medium.drift == 0)});
  }
  waves_ += wave * wave * mass_;
  own_ = Matrix(finest.cwiseInverse() * terms_.front().softness.transpose()).reshaped();
  acts_ = medium.acts.size() > 0 ? medium.acts : Vector::Ones(own_.size());
  own_.array() *= acts_.array();
}

Vector HalfSpace::summed(const Vector& right, Eigen::Index component, bool is_layered) const {
  Vector sum = Vector::Zero(right.size());
  for (std::size_t k = 0; k < terms_.size() && !right.isZero(0); ++k) {
    sum += terms_[k].weight * (is_layered ? terms_[k].softness[component] : 1) * terms_[k].solve(right);
  }
  return sum;
}

Vector HalfSpace::response(const Vector& loads) const {
  Vector result = loads.cwiseProduct(acts_);
  for (Eigen::Index component = 0; component * lumped_.size() < result.size(); ++component) {
    auto part = result.segment(component * lumped_.size(), lumped_.size());
    part = (mass_ * summed(mass_ * part.cwiseProduct(covered_), component, true)).cwiseQuotient(lumped_);
  }
  return result.cwiseProduct(acts_);
}

// √z = z / √z
Vector HalfSpace::loads_for(const Vector& response) const {
  Vector result = response.cwiseProduct(acts_);
  for (Eigen::Index component = 0; component * lumped_.size() < result.size(); ++component) {
    auto part = result.segment(component * lumped_.size(), lumped_.size());
    const Vector spread = mass_factor_.solve(waves_ * summed(part.cwiseProduct(lumped_), component, false));
    part = spread.cwiseQuotient(covered_) / terms_.front().softness[component];
  }
  return result.cwiseProduct(acts_);
}

}  // namespace tribodamage::solver
