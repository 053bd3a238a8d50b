#include "materials/base/nearest_name.h"

#include <algorithm>
#include <cstddef>
#include <limits>

#include <fmt/core.h>

#include "materials/base/text.h"

namespace tribodamage {
namespace {

/// Letters added, dropped, changed or swapped with a neighbour (Damerau and Levenshtein).
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::optional<std::string> nearest_name(std::string_view typed, const std::vector<std::string>& known) {
  const std::string wanted = lower_case(abridged(typed));
  std::optional<std::string> nearest;
  std::size_t least = std::numeric_limits<std::size_t>::max();
  for (const auto& name : known) {
    const std::string candidate = lower_case(abridged(name));
    const std::size_t distance = edit_distance(wanted, candidate);
    const auto [shorter, longer] = std::minmax({wanted.size(), candidate.size()});
    const bool is_part = shorter >= 4 && (candidate.find(wanted) != std::string::npos ||
                                          wanted.find(candidate) != std::string::npos);
    if ((is_part || distance <= (longer + 1) / 3) && distance < least) {
      least = distance;
      nearest = name;
    }
  }
  return nearest;
}

std::string suggestion(std::string_view typed, const std::vector<std::string>& known) {
  const auto nearest = nearest_name(typed, known);
  return nearest ? fmt::format("did you mean {}?", *nearest) : fmt::format("use {}", listed(known));
}

}  // namespace tribodamage
