#include "solver/contact/dry/quasi_newton.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tribodamage::solver {
namespace {

constexpr std::size_t most_known = 64;  // enough for the instants of a cycle
constexpr std::size_t most_updates = 120;
/// A solve may err by this share of what it adds to the anchor.
constexpr double solve_share = 0.04;

double distance(const Vector& first, const Vector& second) {
  return (first - second).lpNorm<Eigen::Infinity>();
}

}  // namespace

QuasiNewtonMap::QuasiNewtonMap(const Interface& interface, const Medium& medium, Exact exact,
                               bool is_reciprocal)
    : half_space_(interface, medium),
      exact_(std::move(exact)),
      is_reciprocal_(is_reciprocal),
      areas_(interface.areas.replicate(half_space_.own().size() / interface.size(), 1)),
      known_{std::make_shared<const Known>(Known{Vector::Zero(areas_.size()), Vector::Zero(areas_.size())})} {
}

Vector QuasiNewtonMap::guess(const Vector& loads) const {
  Vector response = half_space_.response(loads);
  for (const auto& [gain, weights] : updates_) {
    response += weights.dot(loads) * gain;
  }
  return response;
}

std::shared_ptr<const QuasiNewtonMap::Known> QuasiNewtonMap::nearest(const Vector& loads) const {
  return *std::ranges::min_element(known_.rbegin(), known_.rend(), {},
                                   [&](const auto& known) { return distance(known->loads, loads); });
}

QuasiNewtonMap::Anchor QuasiNewtonMap::anchor_near(const Vector& loads) const {
  const auto known = nearest(loads);
  return {known, known->response - guess(known->loads)};
}

bool QuasiNewtonMap::confirms(const Anchor& anchor, const Vector& loads, double accuracy) {
  const Known& from = *anchor.known;
  const double change = distance(from.loads, loads);
  const bool is_near = change <= accuracy * loads.lpNorm<Eigen::Infinity>();
  const bool may_recall = !std::exchange(has_just_recalled_, false);
  if (is_near && from.tolerance <= accuracy / 10) {
    return true;
  }
  if (may_recall && distance(nearest(loads)->loads, loads) < change / 2) {
    has_just_recalled_ = true;
    return false;
  }

  const Vector step = loads - from.loads;
  const Vector approximate = guess(step);
  const double work = std::abs(loads.cwiseProduct(areas_).dot(from.response + approximate));
  const double news = std::min(1.0, std::sqrt(std::abs(step.cwiseProduct(areas_).dot(approximate)) / work));
  const double tolerance =
      is_near ? std::clamp(solve_share * news, accuracy / 1000, accuracy / 20) : solve_share * news;
  const auto found = std::make_shared<const Known>(Known{loads, exact_(loads, tolerance), tolerance});
  if (news > 3 * from.tolerance && news > 1e-10) {
    learn(step, approximate, found->response - from.response);
  }
  if (from.tolerance > accuracy / 10) {
    std::erase(known_, anchor.known);
  }
  if (known_.size() == most_known) {
    known_.erase(known_.begin() + 1);
  }
  known_.push_back(found);
  return false;
}

/// BFGS keeps a reciprocal guess positive. Any other takes Broyden's update.
void QuasiNewtonMap::learn(const Vector& step, const Vector& approximate, const Vector& found) {
  const Vector weighted = step.cwiseProduct(areas_);
  if (!is_reciprocal_) {
    updates_.emplace_back(found - approximate, weighted / weighted.dot(step));
  } else if (weighted.dot(found) > 0 && weighted.dot(approximate) > 0) {
    updates_.emplace_back(found, found.cwiseProduct(areas_) / weighted.dot(found));
    updates_.emplace_back(approximate, -approximate.cwiseProduct(areas_) / weighted.dot(approximate));
  }
  if (updates_.size() > most_updates) {
    updates_.resize(most_updates / 4);  // each builds on those before it
  }
}

Vector QuasiNewtonMap::response(const Vector& loads, double accuracy) {
  Anchor anchor = anchor_near(loads);
  while (!confirms(anchor, loads, accuracy)) {
    anchor = anchor_near(loads);
  }
  return anchor.defect + guess(loads);
}

}  // namespace tribodamage::solver
