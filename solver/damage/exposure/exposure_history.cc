#include "solver/damage/exposure/exposure_history.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {

namespace {

/// The means of quantities that change exponentially from one value to the other, by `log_change`.
Vector logarithmic_means(const Vector& first, const Vector& second, const Vector& log_change) {
  return (log_change.array().abs() <= 1e-4)
      .select((first + second) / 2, (second - first).cwiseQuotient(log_change));
}

}  // namespace

Vector exposure_between(const Vector& first_rate, const Vector& second_rate, double cycles) {
  return cycles * logarithmic_means(first_rate.cwiseMax(least_exposure), second_rate.cwiseMax(least_exposure),
                                    log_exposure(second_rate) - log_exposure(first_rate));
}

void ExposureHistory::add(double cycle, const CycleExposure& per_cycle) {
  Record record{.cycle = cycle,
                .exposure = Vector::Zero(per_cycle.exposure.size()),
                .rate = per_cycle.exposure.cwiseMax(least_exposure),
                .sensitivity = per_cycle.sensitivity,
                .ageing_rate = per_cycle.ageing};
  if (!records_.empty()) {
    record.exposure = last().exposure + exposure_between(last().rate, record.rate, cycle - last().cycle);
    record.ageing = last().ageing + (cycle - last().cycle) * (last().ageing_rate + record.ageing_rate) / 2;
  }
  records_.push_back(std::move(record));
}

Vector ExposureHistory::at(double cycle) const {
  if (cycle >= last().cycle) {
    return last().exposure + (cycle - last().cycle) * last().rate;
  }
  const auto after =
      std::ranges::upper_bound(records_, std::max(cycle, records_.front().cycle), {}, &Record::cycle);
  const Record& before = *std::prev(after);
  const double fraction = (cycle - before.cycle) / (after->cycle - before.cycle);
  const Vector log_start = log_exposure(before.rate);
  const Vector log_change = log_exposure(after->rate) - log_start;
  const Vector rate =
      (log_change.array() == 0).select(before.rate, exponentials(log_start + fraction * log_change));
  Vector gained = (cycle - before.cycle) * logarithmic_means(before.rate, rate, fraction * log_change);
  if (after->recession.size() > 0) {
    const Vector whole =
        (after->cycle - before.cycle) * logarithmic_means(before.rate, after->rate, log_change);
    gained = gained.cwiseQuotient(whole).cwiseProduct(after->exposure - before.exposure);
  }
  return before.exposure + gained;
}

void ExposureHistory::recede_last(Vector exposure, Vector recession) {
  records_.back().exposure = std::move(exposure);
  records_.back().recession = std::move(recession);
}

ExposureHistory ExposureHistory::at_nodes(const IndexSet& relevant, std::span<const int> nodes) const {
  ExposureHistory part;
  for (const Record& record : records_) {
    part.records_.push_back({record.cycle, relevant.at(record.exposure, nodes),
                             relevant.at(record.rate, nodes), relevant.at(record.sensitivity, nodes),
                             record.ageing, record.ageing_rate, record.recession});
  }
  return part;
}

void ExposureHistory::resize(const IndexSet& relevant, bool to_whole) {
  for (Record& record : records_) {
    for (Vector* values : {&record.exposure, &record.rate, &record.sensitivity}) {
      relevant.resize(*values, to_whole);
    }
  }
}

Vector ExposureHistory::recession_at(double cycle) const {
  const auto after = std::ranges::upper_bound(records_, cycle, {}, &Record::cycle);
  if (after == records_.end() || after == records_.begin()) {
    return (after == records_.end() ? last() : *after).recession;
  }
  const Record& before = *std::prev(after);
  const double share = (cycle - before.cycle) / (after->cycle - before.cycle);
  if (before.recession.size() == 0) {
    return share * after->recession;
  }
  return (1 - share) * before.recession + share * after->recession;
}

double ExposureHistory::ageing_at(double cycle) const {
  return last().ageing + std::max(0.0, cycle - last().cycle) * last().ageing_rate;
}

double ExposureHistory::sensitivity(int node, double cycle) const {
  double weighted = 0;
  double total = 0;
  for (std::size_t i = 0; i < records_.size() && records_[i].cycle < cycle; ++i) {
    const Record& from = records_[i];
    const bool is_last = i + 1 == records_.size();
    const Record& to = is_last ? from : records_[i + 1];
    const double cycles = (is_last ? cycle : std::min(cycle, to.cycle)) - from.cycle;
    const double gained = exposure_between(from.rate.segment(node, 1), to.rate.segment(node, 1), cycles)[0];
    weighted += gained * (from.sensitivity[node] + to.sensitivity[node]) / 2;
    total += gained;
  }
  return total > 0 ? weighted / total : records_.front().sensitivity[node];
}

}  // namespace tribodamage::solver
