#include "solver/damage/grains/grain_lattice.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "materials/base/infinity.h"

namespace tribodamage::solver {
namespace {

/// A share of the edge. Thinner slivers come from rounding, where the lattice meets a face.
constexpr double sliver = 1e-6;
/// A wearing grain's hazard rises and falls, so it is looked at this often while the surface recedes by a
/// grain.
constexpr double looks_per_grain = 8;
constexpr std::size_t most_known_means = 200'000;

Grains checked(const Grains& grains) {
  if (!(grains.size > 0 && grains.weight > 0) || std::isinf(grains.size) || std::isinf(grains.weight)) {
    throw std::invalid_argument("grains need a positive size and weight");
  }
  return grains;
}

Rectangle without_sliver(Rectangle area, double size) {
  if (std::min(area.right - area.left, area.bottom - area.top) < sliver * size) {
    area.bottom = area.top;
  }
  return area;
}

}  // namespace

GrainLattice::GrainLattice(const MeshedBody<2>& meshed, const BodyDamage<2>& damage, const Grains& grains,
                           const RecessionAt& recession)
    : grains_(checked(grains)),
      chain_(damage.chain),
      curvature_(meshed.body.shape.curvature()),
      map_(meshed, damage, recession, grains.size),
      strength_(damage.chain),
      known_means_(map_.field_count()) {
  if (std::max({-map_.arcs().front(), map_.arcs().back(), map_.depths().back()}) > 1e9 * grains.size) {
    throw std::invalid_argument("a body may reach at most 1e9 grains from the origin");
  }
}

Rectangle GrainLattice::area(const GrainBlock& block) const {
  const auto at = [&](std::int64_t index) { return static_cast<double>(index) * grains_.size; };
  return without_sliver(
      {std::max(at(block.column), map_.arcs().front()),
       std::min(at(block.column + block.edge()), map_.arcs().back()), std::max(at(block.row), 0.0),
       std::min(at(block.row + block.edge()), map_.depths().back())},
      grains_.size);
}

double GrainLattice::recession(const Grain& grain, double cycle) const {
  return map_.recession((grain.column + 0.5) * grains_.size, cycle);
}

Rectangle GrainLattice::remainder(const Grain& grain, double cycle) const {
  Rectangle left = area({0, grain.column, grain.row});
  left.top = std::max(left.top, recession(grain, cycle));
  return without_sliver(left, grains_.size);
}

Rectangle GrainLattice::place_in_map(const Grain& grain, double cycle) const {
  const auto [left, right, top, bottom] = remainder(grain, cycle);
  const double lost = recession(grain, cycle);
  return {left, right, top - lost, bottom - lost};
}

double GrainLattice::unworn_mean(int field, const Grain& grain) const {
  const Grain alike{map_.passes() ? 0 : grain.column, grain.row};
  if (known_count_ > most_known_means) {
    known_means_.assign(known_means_.size(), {});
    known_count_ = 0;
  }
  const auto [entry, is_new] = known_means_[field].try_emplace(alike.key());
  if (is_new) {
    entry->second = map_.mean(field, area({0, alike.column, alike.row}));
    ++known_count_;
  }
  return entry->second;
}

double GrainLattice::exposure(const Grain& grain, double cycle) const {
  const auto [field, of_first, of_next] = map_.blend(cycle);
  if (!map_.recedes()) {
    return of_first * unworn_mean(field, grain) + of_next * unworn_mean(field + 1, grain);
  }
  const Rectangle place = place_in_map(grain, cycle);
  return place.is_empty() ? 0 : of_first * map_.mean(field, place) + of_next * map_.mean(field + 1, place);
}

bool GrainLattice::has_failed(const Grain& grain, double draw, double cycle) const {
  const Rectangle left = remainder(grain, cycle);
  if (left.is_empty()) {
    return false;
  }
  const double share = (left.right - left.left) * (left.bottom - left.top) * stretch(left.centre().y()) /
                       (grains_.size * grains_.size);
  return grains_.weight * share * strength_.hazard(exposure(grain, cycle), cycle) >= draw;
}

double GrainLattice::failure_between(const Grain& grain, double draw, double sound, double failed) const {
  while (failed - sound > 1e-7 * failed) {
    const double middle = chain_cycle(chain_, (sound + failed) / 2);
    if (middle <= sound) {
      break;
    }
    (has_failed(grain, draw, middle) ? failed : sound) = middle;
  }
  return failed;
}

double GrainLattice::failure_cycle(const Grain& grain, double draw, double not_before) const {
  if (not_before <= 0 && has_failed(grain, draw, 0)) {
    return 0;
  }
  double sound = 0;
  const auto has_failed_at = [&](double cycle) {
    const bool is_failed = cycle >= not_before && has_failed(grain, draw, cycle);
    sound = is_failed ? sound : cycle;
    return is_failed;
  };
  const std::vector<double>& cycles = map_.cycles();
  for (std::size_t i = 1; i < cycles.size(); ++i) {
    const double worn = std::abs(recession(grain, cycles[i]) - recession(grain, cycles[i - 1]));
    const double looks = cycles[i] < not_before ? 1 : std::floor(looks_per_grain * worn / grains_.size) + 1;
    for (std::int64_t look = 1; static_cast<double>(look) <= looks; ++look) {
      const double cycle =
          chain_cycle(chain_, std::lerp(cycles[i - 1], cycles[i], static_cast<double>(look) / looks));
      if (has_failed_at(cycle)) {
        return failure_between(grain, draw, sound, cycle);
      }
      if (map_.recedes() && remainder(grain, cycle).is_empty()) {
        return infinity;
      }
    }
  }

  // Past the history, the last rate goes on. One near the floor of exposure is no rate at all.
  const Rectangle place = place_in_map(grain, cycles.back());
  const double rate = place.is_empty() ? 0 : map_.mean(map_.field_count() - 1, place);
  for (int doubling = 0; rate > 1e10 * least_exposure; ++doubling) {
    const double cycle = chain_cycle(chain_, cycles.back() + std::ldexp(1 / rate, doubling));
    if (std::isinf(cycle)) {
      break;
    }
    if (has_failed_at(cycle)) {
      return failure_between(grain, draw, sound, cycle);
    }
  }
  return infinity;
}

}  // namespace tribodamage::solver
