#pragma once

#include <cmath>
#include <optional>

namespace tribodamage::solver {

/// The cycles at which a run writes its frames: evenly spaced, and whole if there are enough.
class FrameSchedule {
 public:
  FrameSchedule(double cycles, int frames) : cycles_(cycles), frames_(frames) {}

  [[nodiscard]] double next_after(double cycle) const {
    double at = 0;
    for (int frame = 1; frame <= frames_ && at <= cycle; ++frame) {
      at = cycles_ * (static_cast<double>(frame) / frames_);
      at = cycles_ >= frames_ ? std::round(at) : at;
    }
    return at;
  }
  /// Returns the frame to step to: the next, or that to which an interrupted run was on its way.
  double head_for_next(double cycle) {
    coming_ = coming_.value_or(next_after(cycle));
    return *coming_;
  }
  void arrive() { coming_.reset(); }
  [[nodiscard]] bool is_under_way() const { return coming_.has_value(); }

  /// For a checkpoint.
  void serialise(auto& archive) { archive("coming", coming_); }

 private:
  double cycles_;
  int frames_;
  std::optional<double> coming_;
};

}  // namespace tribodamage::solver
