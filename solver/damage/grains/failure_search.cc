#include "solver/damage/grains/failure_search.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "materials/base/infinity.h"

namespace tribodamage::solver {
namespace {

/// The ceilings are dropped when they outgrow this many doubles. Each costs about a dozen besides its values.
constexpr std::size_t most_stored_values = 4'000'000;
constexpr std::size_t values_per_entry = 12;

GrainBlock parent_of(const GrainBlock& block) {
  const std::int64_t first_column = GrainBlock{}.column;
  const std::int64_t edge = 2 * block.edge();
  return {block.level + 1, first_column + (block.column - first_column) / edge * edge,
          block.row / edge * edge};
}

/// The first cycle at which an exposure that follows the ceilings reaches `level`.
double cycle_at_exposure(const std::vector<double>& cycles, const Vector& ceilings, double level) {
  const auto count = std::ssize(cycles);
  const auto after = std::lower_bound(ceilings.begin(), ceilings.begin() + count, level) - ceilings.begin();
  if (after == 0) {
    return 0;
  }
  const double missing = level - ceilings[after - 1];
  if (after == count) {
    return ceilings[count] > 1e10 * least_exposure ? cycles.back() + missing / ceilings[count] : infinity;
  }
  return std::lerp(cycles[after - 1], cycles[after], missing / (ceilings[after] - ceilings[after - 1]));
}

/// A whole cycle at or a little before the first at which `has_failed` holds, searched for from a guess.
template <typename Predicate>
double first_whole_cycle(const Predicate& has_failed, double guess) {
  constexpr double precision = 0.005;
  double sound = std::floor(guess);
  double failed = infinity;
  double factor = 1 + precision;
  while (has_failed(sound)) {
    if (sound == 0) {
      return 0;
    }
    failed = sound;
    sound = std::floor(sound / factor);
    factor *= factor;
  }
  while (std::isinf(failed)) {
    const double trial = std::max(sound + 1, std::floor(sound * factor));
    if (std::isinf(trial)) {
      return sound > 1e100 ? infinity : sound;
    }
    (has_failed(trial) ? failed : sound) = trial;
    factor = std::min(factor * factor, 1e10);
  }
  while (failed - sound > std::max(1.0, precision * failed)) {
    const double middle = std::floor((sound + failed) / 2);
    (has_failed(middle) ? failed : sound) = middle;
  }
  return sound + 1;
}

}  // namespace

void FailureSearch::start(const GrainDraws& draws) {
  if (stored_values_ > most_stored_values) {
    ceilings_ = {};
    stored_values_ = 0;
  }
  candidates_ = {};
  candidates_.push({.node = draws.root()});
}

std::optional<GrainFailure> FailureSearch::next(double last_cycle,
                                                const std::function<bool(const Grain&)>& is_out) {
  const auto offer = [&](const Candidate& candidate) {
    if (std::isfinite(candidate.cycle)) {
      candidates_.push(candidate);
    }
  };
  while (!candidates_.empty() && candidates_.top().cycle <= last_cycle) {
    const auto [cycle, node, is_failure] = candidates_.top();
    candidates_.pop();
    if (node.block.level == 0 && is_out && is_out(node.block.first())) {
      continue;
    }
    if (is_failure) {
      return GrainFailure{node.block.first(), cycle};
    }
    if (node.block.level == 0) {
      offer({lattice_.failure_cycle(node.block.first(), node.least, cycle), node, true});
      continue;
    }
    if (!std::exchange(ceiling(node.block).is_split, true)) {
      tighten(node.block);
    }
    for (int which = 0; which < 4; ++which) {
      if (!lattice_.area(node.block.child(which)).is_empty()) {
        const GrainDraws::Node child = GrainDraws::child(node, which);
        offer({std::max(cycle, soonest_failure(child)), child});
      }
    }
  }
  return std::nullopt;
}

GrainBlock FailureSearch::alike(GrainBlock block) const {
  if (lattice_.map().passes() && block.level < GrainBlock::root_level) {
    block.column = 0;
  }
  return block;
}

FailureSearch::Ceiling& FailureSearch::ceiling(const GrainBlock& block) {
  const auto [entry, is_new] = ceilings_[block.level].try_emplace(alike(block).first().key());
  if (is_new) {
    const ExposureMap& map = lattice_.map();
    Vector& values = entry->second.of_fields;
    if (block.level == 0 && !map.recedes()) {
      values = Vector::NullaryExpr(map.field_count(), [&](Eigen::Index field) {
        return map.mean(static_cast<int>(field), lattice_.area(alike(block)));
      });
    } else {
      values = map.ceilings(lattice_.area(alike(block)));
    }
    values *= 1 + 1e-9;  // for rounding
    for (int field = 1; field + 1 < values.size(); ++field) {
      values[field] = std::max(values[field], values[field - 1]);
    }
    stored_values_ += values.size() + values_per_entry;
  }
  return entry->second;
}

void FailureSearch::tighten(GrainBlock block) {
  for (; block.level < GrainBlock::root_level; block = parent_of(block)) {
    Vector& own = ceiling(block).of_fields;
    Vector highest = Vector::Zero(own.size());
    for (int which = 0; which < 4; ++which) {
      if (const GrainBlock child = alike(block).child(which); !lattice_.area(child).is_empty()) {
        highest = highest.cwiseMax(ceiling(child).of_fields);
      }
    }
    if ((highest.array() >= 0.999 * own.array()).all()) {
      return;
    }
    own = own.cwiseMin(highest);
  }
}

double FailureSearch::soonest_failure(const GrainDraws::Node& node) {
  const ExposureMap& map = lattice_.map();
  const Vector& ceilings = ceiling(node.block).of_fields;
  const double level = node.least / lattice_.grains().weight;
  const double cycle = cycle_at_exposure(map.cycles(), ceilings, lattice_.strength().safe_exposure(level));
  if (lattice_.chain().kind() == materials::ChainKind::poisson) {
    return cycle;
  }
  // The Bernoulli chain's hazard depends on the cycle too, so Poisson's answer is only a guess.
  const auto has_failed = [&](double whole) {
    const auto [field, of_first, of_next] = map.blend(whole);
    return lattice_.strength().hazard(of_first * ceilings[field] + of_next * ceilings[field + 1], whole) >=
           level;
  };
  if (std::isinf(cycle) && !has_failed(std::floor(map.cycles().back()))) {
    return infinity;
  }
  return first_whole_cycle(has_failed, std::isinf(cycle) ? map.cycles().back() : cycle);
}

}  // namespace tribodamage::solver
