#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "solver/contact/dry/half_space.h"

namespace tribodamage::solver {

/// A linear response at an interface's points, each value of which costs a solve of whole bodies.
///
/// A problem in it is solved by defect correction: the response is taken to be a known one, and a guess for
/// the rest. That is repeated until the solution is a load whose response is known, so the guess leaves no
/// trace. The guess is a HalfSpace, which learns from each solve by a quasi-Newton update.
class QuasiNewtonMap {
 public:
  /// To a relative tolerance.
  using Exact = std::function<Vector(const Vector& loads, double tolerance)>;

  struct Known {
    Vector loads;
    Vector response;
    double tolerance = 0;
  };
  /// response ≈ defect + guess(loads)
  struct Anchor {
    std::shared_ptr<const Known> known;
    Vector defect;
  };

  /// If `is_reciprocal`, the response does equal work on either of two loads.
  QuasiNewtonMap(const Interface& interface, const Medium& medium, Exact exact, bool is_reciprocal);

  [[nodiscard]] const HalfSpace& half_space() const { return half_space_; }
  [[nodiscard]] Vector guess(const Vector& loads) const;
  [[nodiscard]] Anchor anchor_near(const Vector& loads) const;

  /// Whether loads that were found from `anchor` are its own, to within `accuracy` of the greatest.
  /// If not, it sees to it that a nearer anchor is there.
  [[nodiscard]] bool confirms(const Anchor& anchor, const Vector& loads, double accuracy);
  /// To that accuracy.
  [[nodiscard]] Vector response(const Vector& loads, double accuracy);

 private:
  [[nodiscard]] std::shared_ptr<const Known> nearest(const Vector& loads) const;
  void learn(const Vector& step, const Vector& approximate, const Vector& found);

  HalfSpace half_space_;
  Exact exact_;
  bool is_reciprocal_;
  Vector areas_;
  std::deque<std::shared_ptr<const Known>> known_;  ///< zero, and then the oldest
  std::vector<std::pair<Vector, Vector>> updates_;  ///< the guess gains first × (second · loads)
  bool has_just_recalled_ = false;
};

}  // namespace tribodamage::solver
