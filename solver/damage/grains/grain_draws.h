#pragma once

#include <array>
#include <cstdint>

namespace tribodamage::solver {

/// A square of the lattice. Columns count along the near face from the origin, and rows down from that face.
struct Grain {
  std::int32_t column = 0;
  std::int32_t row = 0;

  bool operator==(const Grain&) const = default;
  /// A different number for each grain.
  [[nodiscard]] std::uint64_t key() const {
    return std::uint64_t{static_cast<std::uint32_t>(column)} << 32U | static_cast<std::uint32_t>(row);
  }
};

/// A node of the quadtree over the lattice: 2^level grains each way. The default is the root.
struct GrainBlock {
  static constexpr int root_level = 32;

  int level = root_level;
  std::int64_t column = -(std::int64_t{1} << (root_level - 1));  ///< of its first grain
  std::int64_t row = 0;

  [[nodiscard]] std::int64_t edge() const { return std::int64_t{1} << level; }
  [[nodiscard]] Grain first() const {
    return {static_cast<std::int32_t>(column), static_cast<std::int32_t>(row)};
  }
  [[nodiscard]] GrainBlock child(int which) const {
    return {level - 1, column + (which % 2) * edge() / 2, row + (which / 2) * edge() / 2};
  }
  [[nodiscard]] bool holds(const Grain& grain) const {
    return grain.column >= column && grain.column < column + edge() && grain.row >= row &&
           grain.row < row + edge();
  }
};

/// Each grain's independent draw from the exponential distribution of mean 1, made from the top down.
///
/// The least of n draws is exponential with mean 1/n, and is as likely to lie in any child of a block. The
/// distribution has no memory, so each other child's least is the block's plus a fresh least of its own.
class GrainDraws {
 public:
  /// A block, with the least draw in it.
  struct Node {
    GrainBlock block;
    double least = 0;
    std::uint64_t state = 0;  ///< seeds all that is drawn within it
  };

  GrainDraws(std::uint64_t seed, std::uint64_t body, std::uint64_t realisation);

  [[nodiscard]] const Node& root() const { return lineage_.back(); }
  [[nodiscard]] static Node child(const Node& parent, int which);
  /// Quickest for a grain near the one before.
  [[nodiscard]] double of(const Grain& grain);

 private:
  std::array<Node, GrainBlock::root_level + 1> lineage_;  ///< of the last grain asked for, by level
  int lowest_known_ = GrainBlock::root_level;
};

}  // namespace tribodamage::solver
