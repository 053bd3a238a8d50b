#include "solver/material_points/exposure_sum.h"

#include <algorithm>
#include <map>

namespace tribodamage::solver {

using materials::HistoryLaw;
using materials::RateLaw;

ExposureSums::ExposureSums(const std::vector<const materials::PointLaw*>& laws, double repeats)
    : repeats_(repeats), ageing_(Vector::Zero(std::ssize(laws))) {
  sums_ = {ageing_, ageing_, ageing_, ageing_};
  for (Eigen::Index begin = 0, end = 1; end <= std::ssize(laws); ++end) {
    if (end == std::ssize(laws) || laws[end] != laws[begin]) {
      runs_.push_back({begin, end, dynamic_cast<const RateLaw*>(laws[begin]),
                       dynamic_cast<const HistoryLaw*>(laws[begin])});
      begin = end;
      if (runs_.back().history_law != nullptr) {
        histories_.resize(laws.size());
      }
    }
  }
}

void ExposureSums::add(Eigen::Index first, Eigen::Index count, double duration, const Samples& samples) {
  for (Eigen::Index done = 0; done < count;) {
    const Run& run = *std::ranges::upper_bound(runs_, first + done, {}, &Run::end);
    const auto alike = static_cast<int>(
        std::min<Eigen::Index>(RateLaw::batch, std::min(first + count, run.end) - first - done));
    add_alike(run, first + done, alike, duration, samples, done);
    done += alike;
  }
}

void ExposureSums::add_alike(const Run& run, Eigen::Index first, int count, double duration,
                             const Samples& samples, Eigen::Index offset) {
  RateLaw::Samples part{.count = count, .is_isothermal = samples.temperature[0] == nullptr};
  std::array<double, RateLaw::batch> uniform;  // NOLINT(*-member-init): filled if it is read
  if (part.is_isothermal) {
    uniform.fill(samples.uniform_temperature);
  }
  for (int at = 0; at < 3; ++at) {
    part.stress[at] = samples.stress[at] + offset;
    part.temperature[at] = part.is_isothermal ? uniform.data() : samples.temperature[at] + offset;
  }
  const RateLaw::Sums sums{&sums_.exposure[first], &sums_.sensitivity[first], &sums_.peak_stress[first],
                           &sums_.peak_temperature[first], &ageing_[first]};
  if (run.rate_law != nullptr) {
    run.rate_law->add(repeats_ * duration, part, sums);
    return;
  }
  materials::raise_peaks(part, sums);
  for (int i = 0; i < count && run.history_law != nullptr; ++i) {
    HistoryLaw::Piece piece{.duration = duration};
    for (int at = 0; at < 3; ++at) {
      materials::Stress stress{};
      std::ranges::transform(samples.tensor[at], stress.begin(), [&](const double* component) {
        return component != nullptr ? component[offset + i] : 0;
      });
      piece.stress[at] = samples.turns[at].to_material(stress);
      piece.temperature[at] = part.temperature[at][i];
    }
    histories_[first + i].push_back(piece);
  }
}

Matrix ExposureSums::respond(const Matrix& state) {
  Matrix after = state;
  for (const Run& run : runs_) {
    if (run.history_law == nullptr) {
      continue;
    }
    const std::size_t size = run.history_law->state_scales().size();
    for (Eigen::Index point = run.begin; point < run.end; ++point) {
      const HistoryLaw::Response response =
          run.history_law->respond(histories_[point], {after.data() + point * after.rows(), size});
      sums_.exposure[point] = repeats_ * response.exposure;
      sums_.sensitivity[point] = sums_.exposure[point] * response.stress_sensitivity;
      ageing_[point] = repeats_ * response.ageing;
    }
  }
  return repeats_ * (after - state);
}

CycleExposure ExposureSums::total() const {
  std::map<const RateLaw*, RateLaw::Span> spans;
  for (const Run& run : runs_) {
    RateLaw::Span* span = nullptr;
    for (Eigen::Index point = run.begin; point < run.end && run.rate_law != nullptr; ++point) {
      if (sums_.exposure[point] > 0) {
        span = span != nullptr ? span : &spans[run.rate_law];
        span->stress = std::max(span->stress, sums_.peak_stress[point]);
        span->coldest = std::min(span->coldest, sums_.peak_temperature[point]);
        span->hottest = std::max(span->hottest, sums_.peak_temperature[point]);
      }
    }
  }
  for (const auto& [law, span] : spans) {
    law->require_smooth(span);
  }
  CycleExposure total = sums_;
  total.sensitivity = (total.exposure.array() > 0).select(total.sensitivity.cwiseQuotient(total.exposure), 0);
  total.ageing = ageing_.maxCoeff();
  return total;
}

}  // namespace tribodamage::solver
