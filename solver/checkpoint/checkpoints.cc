#include "solver/checkpoint/checkpoints.h"

#include <algorithm>
#include <iterator>

#include "materials/base/failure.h"

namespace tribodamage::solver {
namespace {

auto belongs_to(std::string_view part) {
  return [start = std::string(part) + '.'](const Array& array) { return array.name.starts_with(start); };
}

}  // namespace

bool Checkpoints::holds(std::string_view part) const {
  return std::ranges::any_of(state_, belongs_to(part));
}

void Checkpoints::take(std::string_view part, const Serialise& serialise) {
  Archive archive(state_);
  archive.within(part, [&] { serialise(archive); });
  forget(part);
}

void Checkpoints::follow(std::string_view part, Serialise serialise) {
  followed_.insert_or_assign(std::string(part), std::move(serialise));
}

void Checkpoints::settle() {
  save_followed();
  followed_.clear();
}

void Checkpoints::save_followed() {
  Archive archive;
  for (const auto& part : followed_) {
    archive.within(part.first, [&] { part.second(archive); });
  }
  std::ranges::move(std::move(archive).arrays(), std::back_inserter(state_));
  std::ranges::sort(state_, {}, &Array::name);
}

void Checkpoints::forget(std::string_view part) {
  std::erase_if(state_, belongs_to(part));
}

void Checkpoints::pause(const std::function<void()>& report) {
  try {
    report();
  } catch (const Interrupted&) {
    offer(Occasion::interruption);
    throw;
  }
  offer(Occasion::step);
}

void Checkpoints::offer(Occasion occasion) {
  if (!observer_.wants_checkpoint(occasion)) {
    return;
  }
  save_followed();
  observer_.on_checkpoint(occasion, state_);
  for (const auto& part : followed_) {
    forget(part.first);
  }
}

}  // namespace tribodamage::solver
