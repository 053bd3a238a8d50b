#include "solver/damage/grains/grain_draws.h"

#include <cmath>

namespace tribodamage::solver {
namespace {

/// Output number `index` of the SplitMix64 generator that starts at `state`.
std::uint64_t random_bits(std::uint64_t state, std::uint64_t index) {
  std::uint64_t bits = state + (index + 1) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

// Outputs 0 to 3 of a block's generator seed its children.
constexpr std::uint64_t least_output = 4;
constexpr std::uint64_t holder_output = 5;

/// The least of 4^level exponential draws.
double fresh_least(std::uint64_t state, int level) {
  const double uniform = (static_cast<double>(random_bits(state, least_output) >> 12U) + 0.5) * 0x1p-52;
  return std::ldexp(-std::log(uniform), -2 * level);
}

}  // namespace

GrainDraws::GrainDraws(std::uint64_t seed, std::uint64_t body, std::uint64_t realisation) {
  const std::uint64_t state = random_bits(random_bits(random_bits(seed, 0), body), realisation);
  lineage_.back() = {.least = fresh_least(state, GrainBlock::root_level), .state = state};
}

GrainDraws::Node GrainDraws::child(const Node& parent, int which) {
  Node node{parent.block.child(which), parent.least, random_bits(parent.state, which)};
  if (which != static_cast<int>(random_bits(parent.state, holder_output) >> 62U)) {
    node.least += fresh_least(node.state, node.block.level);
  }
  return node;
}

double GrainDraws::of(const Grain& grain) {
  int level = lowest_known_;
  while (level < GrainBlock::root_level && !lineage_[level].block.holds(grain)) {
    ++level;
  }
  for (; level > 0; --level) {
    const GrainBlock last = lineage_[level].block.child(3);
    const int which = (grain.column >= last.column ? 1 : 0) + (grain.row >= last.row ? 2 : 0);
    lineage_[level - 1] = child(lineage_[level], which);
  }
  lowest_known_ = 0;
  return lineage_.front().least;
}

}  // namespace tribodamage::solver
