#include "solver/linalg/assembly.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

namespace tribodamage::solver {
namespace {

/// The place of each entry among a cell's DoFs, if each equals one of its own. Otherwise none.
std::vector<int> places_among(const std::vector<int>& dofs, const DofLevel& level,
                              std::span<const int> entries) {
  if (dofs.size() != entries.size()) {
    return {};
  }
  std::vector<int> places(entries.size());
  for (int k = 0; const int entry : entries) {
    const int dof = level.number_at(entry);
    if (dof < 0 || level.spread.valuePtr()[level.spread.outerIndexPtr()[entry]] != 1) {
      return {};
    }
    places[k++] = static_cast<int>(std::ranges::count_if(dofs, [&](int other) { return other < dof; }));
  }
  return places;
}

}  // namespace

const std::vector<int>& Condenser::reinit(std::span<const int> entries) {
  entries_ = entries;
  dofs_.clear();
  for (const int entry : entries) {
    std::ranges::copy(columns_in(level_.spread, entry), std::back_inserter(dofs_));
  }
  std::ranges::sort(dofs_);
  dofs_.erase(std::ranges::unique(dofs_).begin(), dofs_.end());
  return dofs_;
}

void Condenser::times_weights(const Matrix& factor, Matrix& product) const {
  const Eigen::Index fields = factor.cols() / std::ssize(entries_);
  const Eigen::Index run = fields * factor.rows();
  product.setZero(factor.rows(), fields * std::ssize(dofs_));
  for (Eigen::Index k = 0; const int entry : entries_) {
    for (SparseRows::InnerIterator term(level_.spread, entry); term; ++term) {
      const auto place = std::ranges::lower_bound(dofs_, term.index()) - dofs_.begin();
      Vector::Map(product.data() + place * run, run) +=
          term.value() * Vector::Map(factor.data() + k * run, run);
    }
    ++k;
  }
}

const Matrix& Condenser::condensed(const Matrix& local) {
  // Most cells have no constrained entry, so that W only sorts their rows and columns.
  if (const std::vector<int> places = places_among(dofs_, level_, entries_); !places.empty()) {
    const Eigen::Index row_fields = local.rows() / std::ssize(places);
    const Eigen::Index column_fields = local.cols() / std::ssize(places);
    condensed_.resize(local.rows(), local.cols());
    const double* from = local.data();
    for (const int column : places) {
      for (Eigen::Index b = 0; b < column_fields; ++b, from += local.rows()) {
        double* to = &condensed_(0, column_fields * column + b);
        for (Eigen::Index a = 0; a < row_fields; ++a) {
          for (Eigen::Index k = 0; const int row : places) {
            to[row_fields * row + a] = from[row_fields * k++ + a];
          }
        }
      }
    }
    return condensed_;
  }
  turned_ = local.transpose();
  times_weights(turned_, half_done_);
  turned_ = half_done_.transpose();
  times_weights(turned_, condensed_);
  return condensed_;
}

CellList Condenser::dofs_of(const CellList& cells) {
  CellList dofs;
  dofs.reserve(cells.size());
  for (const std::vector<int>& entries : cells) {
    dofs.push_back(reinit(entries));
  }
  return dofs;
}

CellList couplings_of(const CellList& cell_dofs, int count) {
  // The cells at each DoF, one DoF after another.
  std::vector<std::size_t> starts(count + 2, 0);
  for (const std::vector<int>& dofs : cell_dofs) {
    std::ranges::for_each(dofs, [&](int dof) { ++starts[dof + 2]; });
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> cells(starts.back());
  for (int cell = 0; cell < std::ssize(cell_dofs); ++cell) {
    std::ranges::for_each(cell_dofs[cell], [&](int dof) { cells[starts[dof + 1]++] = cell; });
  }
  CellList lists(count);
  std::vector<int> last_seen(count, -1);
  std::vector<int> coupled;
  for (int dof = 0; dof < count; ++dof) {
    coupled.clear();
    for (std::size_t k = starts[dof]; k < starts[dof + 1]; ++k) {
      for (const int other : cell_dofs[cells[k]]) {
        if (std::exchange(last_seen[other], dof) != dof) {
          coupled.push_back(other);
        }
      }
    }
    std::ranges::sort(coupled);
    lists[dof] = coupled;
  }
  return lists;
}

Assembly::Assembly(const DofMap& dofs, const CellList& cells, int row_fields, int column_fields)
    : condenser_(dofs),
      size_(dofs.size()),
      row_fields_(row_fields),
      column_fields_(column_fields),
      sum_(row_fields * size_, column_fields * size_) {
  const CellList couplings = couplings_of(condenser_.dofs_of(cells), size_);
  Eigen::Index entries = 0;
  for (const std::vector<int>& list : couplings) {
    entries += row_fields * column_fields * std::ssize(list);
  }
  sum_.resizeNonZeros(entries);
  std::fill_n(sum_.valuePtr(), entries, 0);
  int* row = sum_.innerIndexPtr();
  for (int column = 0; column < sum_.cols(); ++column) {
    for (int field = 0; field < row_fields; ++field) {
      const int first = field * size_;
      row = std::ranges::transform(couplings[column % size_], row, [=](int dof) { return first + dof; }).out;
    }
    sum_.outerIndexPtr()[column + 1] = static_cast<int>(row - sum_.innerIndexPtr());
  }
}

void Assembly::add(std::span<const int> nodes, const Matrix& local) {
  const std::vector<int>& dofs = condenser_.reinit(nodes);
  const Matrix& condensed = condenser_.condensed(local);
  const int* starts = sum_.outerIndexPtr();
  for (int j = 0; j < std::ssize(dofs); ++j) {
    const int* rows = sum_.innerIndexPtr() + starts[dofs[j]];
    const int couplings = (starts[dofs[j] + 1] - starts[dofs[j]]) / row_fields_;
    for (int i = 0, place = 0; i < std::ssize(dofs); ++i) {
      while (rows[place] != dofs[i]) {
        ++place;
      }
      for (int b = 0; b < column_fields_; ++b) {
        double* values = sum_.valuePtr() + starts[b * size_ + dofs[j]] + place;
        for (int a = 0; a < row_fields_; ++a) {
          values[a * couplings] += condensed(row_fields_ * i + a, column_fields_ * j + b);
        }
      }
    }
  }
}

SparseMatrix Assembly::take() {
  SparseMatrix taken;
  taken.swap(sum_);  // Eigen's sparse matrices do not move
  return taken;
}

}  // namespace tribodamage::solver
