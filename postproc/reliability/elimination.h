#pragma once

#include <cstddef>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "materials/base/failure.h"
#include "postproc/reliability/markov_graph.h"

namespace tribodamage::postproc {

/// Sparse Gaussian elimination of −Q on a set of states that the chain leaves for certain.
///
/// A pivot is the sum of the rates that still leave its state (Grassmann, Taksar and Heyman). Nothing is
/// subtracted, so every result is accurate in relative terms, however far the rates differ. A general LU
/// loses a slow exit in the rounding of the diagonal.
template <typename Real>
class Elimination {
 public:
  /// `members` are eliminated in their order. Each also leaves the set at the rate `leak`.
  Elimination(const Exits& exits, std::vector<int> members, double leak = 0) : members_(std::move(members)) {
    const int count = static_cast<int>(members_.size());
    std::vector<int> local(exits.states(), -1);
    for (int i = 0; i < count; ++i) {
      local[members_[i]] = i;
    }
    std::vector<Real> leaving(count, Real(leak));
    std::vector<Real> row(count);
    std::vector<int> row_of(count, -1);  // the last row that had an entry in this column
    std::priority_queue<int, std::vector<int>, std::greater<>> columns;
    std::size_t work = 0;
    for (int i = 0; i < count; ++i) {
      const auto add = [&](int column, const Real& rate) {
        if (std::exchange(row_of[column], i) == i) {
          row[column] += rate;
        } else if (column != i) {  // a return to the same state changes nothing
          row[column] = rate;
          columns.push(column);
        }
      };
      for (const Transition& each : exits.of(members_[i])) {
        if (local[each.to] < 0) {
          leaving[i] += Real(each.rate);
        } else {
          add(local[each.to], Real(each.rate));
        }
      }
      Real onward = 0;
      while (!columns.empty()) {
        const int k = columns.top();
        columns.pop();
        if (k > i) {
          upper_.entries.push_back({k, row[k]});
          onward += row[k];
          continue;
        }
        const Real share = row[k] * stay_[k];
        lower_.entries.push_back({k, share});
        leaving[i] += share * leaving[k];
        for (const auto& [column, rate] : upper_.row(k)) {
          add(column, share * rate);
        }
        work += upper_.row(k).size();
      }
      stay_.push_back(1 / (onward + leaving[i]));
      lower_.end_row();
      upper_.end_row();
      if (work > max_work || lower_.entries.size() + upper_.entries.size() > max_entries) {
        throw BadInput("",
                       "the graph has too many states that are too densely joined to be solved; merge "
                       "states that behave alike");
      }
    }
  }

  /// The mean time in each member before the set is left, from the probabilities at the start.
  /// Both are indexed by the graph's states, and those outside the set are not touched.
  void to_time_spent(std::vector<Real>& values) const {
    for (std::size_t i = 0; i < members_.size(); ++i) {
      values[members_[i]] *= stay_[i];
      scatter(upper_, i, values);
    }
    for (std::size_t i = members_.size(); i-- > 0;) {
      scatter(lower_, i, values);
    }
  }

  /// The mean reward gathered before the set is left, starting from each member, from its rate in each.
  void to_reward_gathered(std::vector<Real>& values) const {
    for (std::size_t i = 0; i < members_.size(); ++i) {
      gather(lower_, i, values);
    }
    for (std::size_t i = members_.size(); i-- > 0;) {
      gather(upper_, i, values);
      values[members_[i]] *= stay_[i];
    }
  }

 private:
  static constexpr std::size_t max_work = 400'000'000;
  static constexpr std::size_t max_entries = 8'000'000;

  struct Triangle {
    std::vector<std::pair<int, Real>> entries;
    std::vector<std::size_t> starts{0};

    void end_row() { starts.push_back(entries.size()); }
    [[nodiscard]] auto row(std::size_t i) const {
      return std::span(entries).subspan(starts[i], starts[i + 1] - starts[i]);
    }
  };

  void scatter(const Triangle& triangle, std::size_t i, std::vector<Real>& values) const {
    Real& value = values[members_[i]];
    if constexpr (std::is_same_v<Real, double>) {
      value = value < 1e-200 ? 0 : value;  // subnormal numbers in the tails are slow
    }
    for (const auto& [column, factor] : triangle.row(i)) {
      values[members_[column]] += factor * value;
    }
  }

  void gather(const Triangle& triangle, std::size_t i, std::vector<Real>& values) const {
    for (const auto& [column, factor] : triangle.row(i)) {
      values[members_[i]] += factor * values[members_[column]];
    }
  }

  std::vector<int> members_;
  Triangle lower_;
  Triangle upper_;
  std::vector<Real> stay_;  ///< 1 / pivot
};

}  // namespace tribodamage::postproc
