#include "cases/api/host_state.h"

#include <cstdlib>

namespace tribodamage::cases {

HostState::HostState()
    : callers_random_state_(
          initstate(1, reinterpret_cast<char*>(random_state_.data()), sizeof random_state_)) {
  for (std::size_t i = 0; i < actions_.size(); ++i) {
    sigaction(metis_signals[i], nullptr, &actions_[i]);
  }
}

HostState::~HostState() {
  for (std::size_t i = 0; i < actions_.size(); ++i) {
    sigaction(metis_signals[i], &actions_[i], nullptr);
  }
  setstate(callers_random_state_);
}

}  // namespace tribodamage::cases
