#pragma once

#include <vector>

#include "solver/damage/life/lives.h"

namespace tribodamage::solver {

inline constexpr double negligible_exposure = 1e10 * least_exposure;

/// The exposure per cycle, at one cycle.
struct RateSample {
  double cycle = 0;
  Vector rate;
};

void serialise(auto& archive, RateSample& value) {
  SERIALISE_MEMBERS(cycle, rate);
}

/// What the middle sample adds to the exposure between the other two.
inline Vector gain_by_middle(const RateSample& start, const RateSample& middle, const RateSample& end) {
  return exposure_between(start.rate, middle.rate, middle.cycle - start.cycle) +
         exposure_between(middle.rate, end.rate, end.cycle - middle.cycle) -
         exposure_between(start.rate, end.rate, end.cycle - start.cycle);
}

/// The share by which a hot spot's exposure would change if every other solved cycle were left out.
template <int dim>
class SteppingError {
 public:
  /// `damage` has the sample already. A second one at the same cycle marks a jump.
  void add(RateSample sample, const BodyDamage<dim>& damage) {
    if (is_final_) {
      return;
    }
    if (samples_.size() == 2 && sample.cycle > samples_.back().cycle) {
      difference_.conservativeResizeLike(Vector::Zero(sample.rate.size()));
      difference_ += gain_by_middle(samples_[0], samples_[1], sample);
      const double exposure = damage.grid.peaks().greatest(damage.history.last().exposure);
      share_ = damage.grid.peaks().greatest(difference_.cwiseAbs()) / (exposure + negligible_exposure);
      is_final_ = exposure > 2 || damage.history.last().cycle < sample.cycle;
    }
    if (samples_.size() != 1 || sample.cycle == samples_.back().cycle) {
      samples_.clear();
    }
    samples_.push_back(std::move(sample));
  }

  [[nodiscard]] double share() const { return share_; }

  /// For a checkpoint.
  void serialise(auto& archive) {
    archive("samples", samples_)("difference", difference_)("share", share_)("is_final", is_final_);
  }
  void resize(const IndexSet& relevant, bool to_whole) {
    relevant.resize(difference_, to_whole);
    for (RateSample& sample : samples_) {
      relevant.resize(sample.rate, to_whole);
    }
  }

 private:
  std::vector<RateSample> samples_;  ///< since the last pair of intervals
  Vector difference_;
  double share_ = 0;
  bool is_final_ = false;  ///< the hot spot has failed, so later cycles do not bear on its life
};

}  // namespace tribodamage::solver
