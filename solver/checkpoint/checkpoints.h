#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "solver/base/archive.h"
#include "solver/problem/observer.h"

namespace tribodamage::solver {

/// The state of a run, in named parts. Those that are being worked on are saved when the observer asks for
/// them, and the others lie here as arrays.
class Checkpoints {
 public:
  using Serialise = std::function<void(Archive&)>;

  /// `state` is empty at the start of a run.
  Checkpoints(Observer& observer, std::vector<Array> state) : observer_(observer), state_(std::move(state)) {}

  [[nodiscard]] bool holds(std::string_view part) const;
  /// Loads a part, and forgets it. Throws CannotContinue.
  void take(std::string_view part, const Serialise& serialise);
  /// From now on the part is saved whenever the observer asks, so what `serialise` refers to must stay.
  void follow(std::string_view part, Serialise serialise);
  /// Saves the followed parts for good, as their work is done.
  void settle();

  /// Calls `report`, which may throw Interrupted, and then lets the observer have the state.
  void pause(const std::function<void()>& report);
  void offer(Occasion occasion);

 private:
  void save_followed();
  void forget(std::string_view part);

  Observer& observer_;
  std::vector<Array> state_;
  std::map<std::string, Serialise, std::less<>> followed_;
};

}  // namespace tribodamage::solver
