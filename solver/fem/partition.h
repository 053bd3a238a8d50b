#pragma once

#include <span>
#include <vector>

#include "mesh/cells/mesh.h"
#include "solver/base/algebra.h"
#include "solver/parallel/ranks.h"

namespace tribodamage::solver {

/// A rank's locally relevant items of a list. An item may be relevant to several ranks, and one of them owns
/// it. A relevant vector has a value for each of them, and a relevant matrix a column.
class IndexSet {
 public:
  IndexSet() = default;
  /// `owners` has the owning rank of every item. `numbers` rise.
  IndexSet(const Ranks& ranks, std::vector<int> numbers, const std::vector<int>& owners);

  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  [[nodiscard]] const std::vector<int>& numbers() const { return numbers_; }
  [[nodiscard]] Eigen::Index size() const { return std::ssize(numbers_); }
  /// Of an item among the relevant ones, or −1.
  [[nodiscard]] int place_of(int number) const;

  [[nodiscard]] Vector relevant(Vector whole) const;
  [[nodiscard]] Matrix relevant_columns(Matrix whole) const;
  // All ranks call these together.
  [[nodiscard]] Vector whole(Vector local) const;
  [[nodiscard]] Matrix whole_columns(Matrix local) const;
  [[nodiscard]] Vector at(const Vector& local, std::span<const int> numbers) const;
  [[nodiscard]] double at(const Vector& local, int number) const { return at(local, {&number, 1})[0]; }

  /// In place, from relevant to whole or back, for a checkpoint. What is empty stays so.
  void resize(Vector& values, bool to_whole) const;
  void resize(Matrix& columns, bool to_whole) const;

 private:
  Ranks ranks_;
  Eigen::Index total_ = 0;
  std::vector<int> numbers_;
  std::vector<bool> is_owned_;
};

/// A rank's part of a mesh: its locally owned cells, and their nodes, which are its locally relevant ones.
struct Partition {
  Partition() = default;
  /// `owners` has the rank of each cell.
  template <int dim>
  Partition(const mesh::Mesh<dim>& mesh, const Ranks& ranks, const std::vector<int>& owners);
  /// Cuts the mesh into compact parts with equally many cells. With `cells_in_row`, it deals out whole runs
  /// of so many cells instead. Throws BadInput if a rank would get none.
  template <int dim>
  explicit Partition(const mesh::Mesh<dim>& mesh, const Ranks& ranks = {}, int cells_in_row = 0);

  [[nodiscard]] const Ranks& ranks() const { return nodes.ranks(); }

  IndexSet cells;
  IndexSet nodes;
  std::vector<int> node_owners;  ///< of every node: the lowest rank whose cells have it
};

}  // namespace tribodamage::solver
