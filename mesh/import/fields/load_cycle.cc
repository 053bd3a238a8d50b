#include "mesh/import/fields/load_cycle.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace tribodamage::mesh {
namespace {

using InstantField = std::vector<double> ImportedInstant::*;

// Shares of a field's greatest value that count as no change. A temperature drifts from cycle to cycle.
constexpr double same_stress = 1e-4;
constexpr double same_temperature = 1e-2;
/// A gap of this share of the intervals beside it is drift, such as by plastic strain, and no missing
/// interval.
constexpr double drift_share = 0.1;

/// An empty `b` is zero.
double greatest_difference(const std::vector<double>& a, const std::vector<double>& b) {
  double greatest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    greatest = std::max(greatest, std::abs(a[i] - (i < b.size() ? b[i] : 0)));
  }
  return greatest;
}

bool differs_from_end(const std::vector<ImportedInstant>& instants, const ImportedInstant& state,
                      InstantField field, double same) {
  double greatest = 0;
  for (const ImportedInstant& instant : instants) {
    greatest = std::max(greatest, greatest_difference(instant.*field, {}));
  }
  const auto change_to = [&](std::size_t i) {
    return greatest_difference(instants[i].*field, instants[i - 1].*field);
  };
  const double beside = std::max(change_to(1), change_to(instants.size() - 1));
  return greatest_difference(instants.back().*field, state.*field) >
         std::max(same * greatest, drift_share * beside);
}

}  // namespace

bool is_open(const std::vector<ImportedInstant>& instants) {
  return instants.size() > 1 &&
         (differs_from_end(instants, instants.front(), &ImportedInstant::stress, same_stress) ||
          differs_from_end(instants, instants.front(), &ImportedInstant::temperature, same_temperature));
}

bool ends_in(const std::vector<ImportedInstant>& instants, const ImportedInstant& state) {
  return !differs_from_end(instants, state, &ImportedInstant::stress, same_stress);
}

void close_cycle(std::vector<ImportedInstant>& instants, std::optional<double> start) {
  ImportedInstant repeated = instants.back();
  repeated.time = start.value_or((2 * instants[0].time) - instants[1].time);
  instants.insert(instants.begin(), std::move(repeated));
}

}  // namespace tribodamage::mesh
