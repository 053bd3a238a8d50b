#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace tribodamage::solver {

/// How a run has failed, on one of its ranks.
class RankFailure : public std::runtime_error {
 public:
  RankFailure(int status, const std::string& report) : std::runtime_error(report), status_(status) {}
  [[nodiscard]] int status() const { return status_; }

 private:
  int status_;
};

/// The processes that share a run. All of them must call the exchanges, in the same order. Each of those
/// throws RankFailure if another rank has called `fail` instead.
class Ranks {
 public:
  /// This process alone, without MPI.
  Ranks() = default;
  /// Starts MPI, and joins those of the launcher's processes that have the same `command`.
  static Ranks join(const std::string& command);
  /// Ends what `join` has started, after a success on every rank.
  static void leave();

  [[nodiscard]] int index() const { return index_; }
  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int count_on_machine() const { return count_on_machine_; }
  [[nodiscard]] bool is_first() const { return index_ == 0; }
  [[nodiscard]] bool is_alone() const { return count_ == 1; }
  /// In MPI's Fortran form, which keeps mpi.h out of this header. There is none for a rank that is alone.
  [[nodiscard]] int communicator() const { return communicator_; }

  /// Waits for the others. Call it before a library's own exchanges, which would wait for a failed rank.
  void agree() const;
  /// In place.
  void add_up(std::span<double> values) const;
  [[nodiscard]] double sum(double value) const;
  [[nodiscard]] double greatest(double value) const;
  [[nodiscard]] double least(double value) const { return -greatest(-value); }
  [[nodiscard]] bool any(bool holds) const { return greatest(holds ? 1 : 0) > 0; }
  /// Replaces it by the first rank's.
  void from_first(std::string& text) const;
  void from_first(std::vector<double>& values) const;

  /// The items of all ranks, one rank's after another's.
  template <typename Item>
  requires std::is_trivially_copyable_v<Item>
  [[nodiscard]] std::vector<Item> all_gather(const std::vector<Item>& own) const {
    std::vector<Item> all(static_cast<std::size_t>(sum(static_cast<double>(own.size()))));
    all_gather(own.data(), static_cast<int>(own.size()), sizeof(Item), all.data());
    return all;
  }

  /// A table of `total` rows is cut into equal blocks, one a rank. This is where a rank's block begins.
  [[nodiscard]] std::int64_t block_start(std::int64_t total, int rank) const { return total * rank / count_; }
  /// This rank's block, from the rows that each rank has. Their `numbers` rise.
  [[nodiscard]] std::vector<double> block_of(std::span<const double> rows,
                                             std::span<const std::int64_t> numbers, std::int64_t total,
                                             int columns) const;

  /// Ends the others' next exchange, and returns the failure of the lowest rank that has one. If they do not
  /// come to an exchange, it calls `last_words` and aborts them.
  [[nodiscard]] RankFailure fail(const RankFailure& own, const std::function<void()>& last_words) const;

 private:
  void all_gather(const void* own, int items, int item_bytes, void* all) const;
  [[nodiscard]] RankFailure failure_of(int rank, const RankFailure& own) const;

  int communicator_ = -1;
  int index_ = 0;
  int count_ = 1;
  int count_on_machine_ = 1;
};

}  // namespace tribodamage::solver
