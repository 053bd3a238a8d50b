#pragma once

#include <span>
#include <vector>

namespace tribodamage::postproc {

struct Transition {
  int from = 0;
  int to = 0;       ///< another state
  double rate = 0;  ///< 1/s
};

/// A continuous-time Markov chain. Two transitions may join the same states.
struct MarkovGraph {
  std::vector<bool> available;  ///< for each state
  std::vector<Transition> transitions;
  int initial = 0;

  [[nodiscard]] int states() const { return static_cast<int>(available.size()); }
  /// The same, but staying for good in the first unavailable state that it enters.
  [[nodiscard]] MarkovGraph until_failure() const;
  /// The probability of the available states, or of the others. Each is accurate where it is small.
  [[nodiscard]] double share(std::span<const double> probabilities, bool of_available) const;
};

/// The transitions with a positive rate, by the state that they leave.
class Exits {
 public:
  explicit Exits(const MarkovGraph& graph);

  [[nodiscard]] int states() const { return static_cast<int>(starts_.size()) - 1; }
  [[nodiscard]] std::span<const Transition> of(int state) const {
    return std::span(transitions_).subspan(starts_[state], starts_[state + 1] - starts_[state]);
  }

 private:
  std::vector<Transition> transitions_;
  std::vector<int> starts_;
};

/// The states that can be reached from the initial one.
struct Classes {
  std::vector<std::vector<int>> closed;  ///< each is never left, and all its states lead to each other
  std::vector<int> passing;              ///< the others, which are left for good sooner or later
};

Classes classes_of(const Exits& exits, int initial);

/// `states` in an order whose elimination adds few transitions.
std::vector<int> elimination_order(const Exits& exits, const std::vector<int>& states);

}  // namespace tribodamage::postproc
