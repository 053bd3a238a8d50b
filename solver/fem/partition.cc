#include "solver/fem/partition.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "materials/base/failure.h"

namespace tribodamage::solver {
namespace {

/// Recursive coordinate bisection. A cut goes across the widest spread between the quartiles, as the large
/// cells far from a contact are few.
template <int dim>
// NOLINTNEXTLINE(misc-no-recursion): it halves the ranks
void bisect(const std::vector<mesh::Point<dim>>& centres, std::span<int> cells, int first_rank, int ranks,
            std::vector<int>& owners) {
  if (ranks == 1) {
    std::ranges::for_each(cells, [&](int cell) { owners[cell] = first_rank; });
    return;
  }
  const auto select = [&](int direction, std::size_t place) {
    const auto position = [&](int cell) { return std::pair(centres[cell][direction], cell); };
    std::ranges::nth_element(cells, cells.begin() + static_cast<std::ptrdiff_t>(place), {}, position);
    return position(cells[place]).first;
  };
  mesh::Point<dim> spreads;
  for (int d = 0; d < dim; ++d) {
    spreads[d] = select(d, 3 * cells.size() / 4);
    spreads[d] -= select(d, cells.size() / 4);
  }
  int widest = 0;
  spreads.maxCoeff(&widest);
  const int half = ranks / 2;
  const std::size_t cut = cells.size() * half / ranks;
  select(widest, cut);
  bisect(centres, cells.first(cut), first_rank, half, owners);
  bisect(centres, cells.subspan(cut), first_rank + half, ranks - half, owners);
}

std::vector<int> all_up_to(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

template <int dim>
std::vector<int> cell_owners(const mesh::Mesh<dim>& mesh, const Ranks& ranks, int cells_in_row) {
  const int parts = mesh.cell_count() / std::max(cells_in_row, 1);
  if (parts < ranks.count() && !ranks.is_alone()) {
    throw BadInput("", fmt::format("a mesh of this run divides among {} ranks at most. Start fewer than {}",
                                   parts, ranks.count()));
  }
  std::vector<int> owners(mesh.cells.size());
  std::vector<int> cells = all_up_to(mesh.cell_count());
  if (cells_in_row > 0) {
    std::ranges::transform(cells, owners.begin(), [&](int cell) {
      return static_cast<int>(std::int64_t{cell / cells_in_row} * ranks.count() / parts);
    });
  } else {
    std::vector<mesh::Point<dim>> centres(cells.size());
    std::ranges::transform(cells, centres.begin(), [&](int cell) { return mesh.centre(cell); });
    bisect(centres, std::span(cells), 0, ranks.count(), owners);
  }

  return owners;
}

}  // namespace

IndexSet::IndexSet(const Ranks& ranks, std::vector<int> numbers, const std::vector<int>& owners)
    : ranks_(ranks), total_(std::ssize(owners)), numbers_(std::move(numbers)) {
  for (const int number : numbers_) {
    is_owned_.push_back(owners[number] == ranks.index());
  }
}

int IndexSet::place_of(int number) const {
  if (ranks_.is_alone()) {
    return number;
  }
  const auto found = std::ranges::lower_bound(numbers_, number);
  return found != numbers_.end() && *found == number ? static_cast<int>(found - numbers_.begin()) : -1;
}

Vector IndexSet::relevant(Vector whole) const {
  return ranks_.is_alone() ? std::move(whole) : Vector(whole(numbers_));
}

Matrix IndexSet::relevant_columns(Matrix whole) const {
  return ranks_.is_alone() || whole.size() == 0 ? std::move(whole) : Matrix(whole(Eigen::all, numbers_));
}

Vector IndexSet::whole(Vector local) const {
  return ranks_.is_alone() ? std::move(local) : Vector(whole_columns(local.transpose()).transpose());
}

// Only one rank adds to each value, so the sum is exact.
Matrix IndexSet::whole_columns(Matrix local) const {
  if (ranks_.is_alone()) {
    return local;
  }
  Matrix all = Matrix::Zero(local.rows(), total_);
  for (int place = 0; place < size(); ++place) {
    if (is_owned_[place]) {
      std::copy_n(&local(0, place), local.rows(), &all(0, numbers_[place]));
    }
  }
  ranks_.add_up(values_of(all));
  return all;
}

Vector IndexSet::at(const Vector& local, std::span<const int> numbers) const {
  Vector values(numbers.size());
  std::ranges::transform(numbers, values.begin(), [&](int number) {
    const int place = place_of(number);
    return place >= 0 && is_owned_[place] ? local[place] : 0;
  });
  ranks_.add_up(values_of(values));
  return values;
}

void IndexSet::resize(Vector& values, bool to_whole) const {
  if (values.size() > 0) {
    values = to_whole ? whole(std::move(values)) : relevant(std::move(values));
  }
}

void IndexSet::resize(Matrix& columns, bool to_whole) const {
  columns = to_whole ? whole_columns(std::move(columns)) : relevant_columns(std::move(columns));
}

template <int dim>
Partition::Partition(const mesh::Mesh<dim>& mesh, const Ranks& ranks, int cells_in_row)
    : Partition(mesh, ranks, cell_owners(mesh, ranks, cells_in_row)) {}

template <int dim>
Partition::Partition(const mesh::Mesh<dim>& mesh, const Ranks& ranks, const std::vector<int>& owners)
    : node_owners(mesh.nodes.size(), ranks.count() - 1) {
  std::vector<int> own_cells;
  std::vector<bool> is_relevant(mesh.nodes.size(), ranks.is_alone());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const bool is_own = owners[cell] == ranks.index();
    if (is_own) {
      own_cells.push_back(cell);
    }
    for (const int node : mesh.cells[cell]) {
      node_owners[node] = std::min(node_owners[node], owners[cell]);
      is_relevant[node] = is_relevant[node] || is_own;
    }
  }
  std::vector<int> own_nodes = all_up_to(mesh.node_count());
  std::erase_if(own_nodes,
                [&](int node) { return !is_relevant[node] && node_owners[node] != ranks.index(); });
  cells = IndexSet(ranks, std::move(own_cells), owners);
  nodes = IndexSet(ranks, std::move(own_nodes), node_owners);
}

template Partition::Partition(const mesh::Mesh<2>&, const Ranks&, int);
template Partition::Partition(const mesh::Mesh<3>&, const Ranks&, int);

}  // namespace tribodamage::solver
