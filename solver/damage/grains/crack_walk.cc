#include "solver/damage/grains/crack_walk.h"

#include <algorithm>
#include <array>
#include <utility>

namespace tribodamage::solver {
namespace {

/// A heading counts turns of 45°.
constexpr int headings = 8;

Grain neighbour(const Grain& grain, int heading) {
  constexpr std::array<Grain, headings> steps{
      {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
  const Grain& step = steps[heading % headings];
  return {grain.column + step.column, grain.row + step.row};
}

std::int64_t squared_distance(const Grain& first, const Grain& second) {
  const std::int64_t along = first.column - second.column;
  const std::int64_t down = first.row - second.row;
  return along * along + down * down;
}

}  // namespace

CrackWalk::CrackWalk(const GrainLattice& lattice, const GrainDraws& draws, double stop_fraction,
                     IsAtSurface is_at_surface)
    : lattice_(lattice),
      draws_(draws),
      stop_fraction_(stop_fraction),
      is_at_surface_(std::move(is_at_surface)) {}

double CrackWalk::damage(const Grain& grain, double cycle) {
  if (lattice_.remainder(grain, cycle).is_empty()) {
    return -1;
  }
  // A grain that starts as failed has no exposure yet, so the first rate shows the way.
  constexpr double instant = 1e-9;
  return lattice_.exposure(grain, cycle > 0 ? cycle : instant) /
         lattice_.strength().exposure_to_gain(draws_.of(grain));
}

/// Two diagonals can cross without sharing a grain.
bool CrackWalk::meets_crack(const Grain& from, const Grain& to) const {
  const bool is_diagonal = from.column != to.column && from.row != to.row;
  return is_cracked(to) ||
         (is_diagonal && is_cracked({from.column, to.row}) && is_cracked({to.column, from.row}));
}

CrackWalk::Branch CrackWalk::branch(const Start& start, int heading, bool may_turn) {
  Branch path{.heading = heading};
  Grain tip = start.origin;
  bool is_inside = !is_at_surface_(tip, start.cycle);
  for (;; may_turn = true) {
    int best = path.heading;
    double greatest = damage(neighbour(tip, best), start.cycle);
    if (greatest < 0) {
      return path;
    }
    for (const int turn : {1, headings - 1}) {
      const Grain aside = neighbour(tip, path.heading + turn);
      if (may_turn && squared_distance(aside, start.origin) > squared_distance(tip, start.origin)) {
        if (const double there = damage(aside, start.cycle); there > greatest) {
          greatest = there;
          best = (path.heading + turn) % headings;
        }
      }
    }
    const Grain next = neighbour(tip, best);
    if (greatest < start.least_damage || meets_crack(tip, next)) {
      return path;
    }
    tip = next;
    path.heading = best;
    path.grains.push_back(tip);
    cracked_.insert(tip.key());
    const bool was_inside = std::exchange(is_inside, !is_at_surface_(tip, start.cycle));
    if (was_inside && !is_inside) {
      return path;
    }
  }
}

GrainPath CrackWalk::run(const Grain& origin, double cycle) {
  cracked_.insert(origin.key());
  const Start start{origin, cycle, stop_fraction_ * damage(origin, cycle)};
  std::array<double, headings> around{};
  for (int heading = 0; heading < headings; ++heading) {
    around[heading] = damage(neighbour(origin, heading), cycle);
  }
  const int heading = static_cast<int>(std::ranges::max_element(around) - around.begin());
  const Branch forward = branch(start, heading, false);
  Branch backward{.heading = (heading + headings / 2) % headings};
  if (!is_at_surface_(origin, cycle) || is_at_surface_(neighbour(origin, heading), cycle)) {
    backward = branch(start, backward.heading, true);
  }
  GrainPath path{{backward.grains.rbegin(), backward.grains.rend()},
                 neighbour({}, backward.heading),
                 neighbour({}, forward.heading)};
  path.grains.push_back(origin);
  path.grains.insert(path.grains.end(), forward.grains.begin(), forward.grains.end());
  return path;
}

}  // namespace tribodamage::solver
