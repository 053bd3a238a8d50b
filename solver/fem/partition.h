#pragma once

#include <span>
#include <vector>

#include "mesh/cells/mesh.h"
#include "solver/base/algebra.h"
#include "solver/parallel/ranks.h"

namespace tribodamage::solver {

/// The items of a list that one rank keeps. Several ranks may keep an item, and one of them answers for it.
/// A "kept" vector has a value for each of them, and a kept matrix a column.
class IndexSet {
 public:
  IndexSet() = default;
  /// `owners` has the answering rank of every item. `numbers` rise.
  IndexSet(const Ranks& ranks, std::vector<int> numbers, const std::vector<int>& owners);

  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  [[nodiscard]] const std::vector<int>& numbers() const { return numbers_; }
  [[nodiscard]] Eigen::Index size() const { return std::ssize(numbers_); }
  /// Of an item among the kept ones, or −1.
  [[nodiscard]] int place_of(int number) const;

  [[nodiscard]] Vector relevant(Vector whole) const;
  [[nodiscard]] Matrix relevant_columns(Matrix whole) const;
  // All ranks call these together.
  [[nodiscard]] Vector whole(Vector kept) const;
  [[nodiscard]] Matrix whole_columns(Matrix kept) const;
  [[nodiscard]] Vector at(const Vector& kept, std::span<const int> numbers) const;
  [[nodiscard]] double at(const Vector& kept, int number) const { return at(kept, {&number, 1})[0]; }

  /// In place, from kept to whole or back, for a checkpoint. What is empty stays so.
  void resize(Vector& values, bool to_whole) const;
  void resize(Matrix& columns, bool to_whole) const;

 private:
  Ranks ranks_;
  Eigen::Index total_ = 0;
  std::vector<int> numbers_;
  std::vector<bool> is_owned_;
};

/// A rank's part of a mesh: its cells, and their nodes.
struct Partition {
  /// Cuts the mesh into compact parts with equally many cells. With `cells_in_row`, it deals out whole runs
  /// of so many cells instead. Throws BadInput if a rank would get none.
  template <int dim>
  explicit Partition(const mesh::Mesh<dim>& mesh, const Ranks& ranks = {}, int cells_in_row = 0);

  [[nodiscard]] const Ranks& ranks() const { return nodes.ranks(); }

  IndexSet cells;
  IndexSet nodes;
  std::vector<int> node_owners;  ///< of every node: the lowest rank that keeps it
};

}  // namespace tribodamage::solver
