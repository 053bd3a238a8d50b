#include "solver/base/reuse.h"

#include <algorithm>
#include <utility>

namespace tribodamage::solver {
namespace {

/// A body that wears is made again and again. Beyond the first few results of each function, which are for
/// two bodies at two resolutions, a run keeps only so many bytes of arguments.
constexpr int results_always_kept = 6;
constexpr std::size_t most_bytes = std::size_t{128} << 20U;

thread_local Reuse* current_reuse = nullptr;

}  // namespace

Reuse::Run::Run(Reuse& reuse) {
  reuse.entries_.remove_if([](Entry& entry) { return !std::exchange(entry.is_used, false); });
  current_reuse = &reuse;
}

Reuse::Run::~Run() {
  current_reuse = nullptr;
}

Reuse* Reuse::current() {
  return current_reuse;
}

std::shared_ptr<const void> Reuse::find(const void* maker, const CacheKey& arguments) {
  const auto known = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return entry.maker == maker && arguments.equals(entry.arguments);
  });
  if (known != entries_.end()) {
    ++found_;
    known->is_used = true;
    entries_.splice(entries_.end(), entries_, known);
    return known->result;
  }
  ++made_;
  const auto stale = std::ranges::find_if(
      entries_, [&](const Entry& entry) { return entry.maker == maker && !entry.is_used; });
  if (stale != entries_.end()) {
    entries_.erase(stale);
  }
  return nullptr;
}

void Reuse::keep(const void* maker, const CacheKey& arguments, std::shared_ptr<const void> result) {
  int results = 0;
  std::size_t bytes = arguments.size();
  for (const Entry& entry : entries_) {
    results += entry.is_used && entry.maker == maker ? 1 : 0;
    bytes += entry.is_used ? entry.arguments.size() : 0;
  }
  if (arguments.is_whole() && (results < results_always_kept || bytes <= most_bytes)) {
    entries_.push_back({maker, arguments.bytes(), std::move(result)});
  }
}

}  // namespace tribodamage::solver
