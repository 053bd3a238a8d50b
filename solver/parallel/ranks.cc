#include "solver/parallel/ranks.h"

#include <algorithm>
#include <chrono>
#include <limits>
#include <numeric>
#include <thread>

#include <mpi.h>

namespace tribodamage::solver {
namespace {

using Seconds = std::chrono::duration<double>;

/// MPI counts in `int`.
constexpr std::size_t longest_message = 1U << 27U;

/// A short wait spins. A long one sleeps, and leaves the core to a rank that works.
bool completes(MPI_Request& request, Seconds patience) {
  const auto start = std::chrono::steady_clock::now();
  for (int done = 0;;) {
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    const Seconds waited = std::chrono::steady_clock::now() - start;
    if (done != 0 || waited > patience) {
      return done != 0;
    }
    if (waited > Seconds(0.02)) {
      std::this_thread::sleep_for(std::min(waited / 50, Seconds(0.01)));
    }
  }
}

template <typename List>
void broadcast(List& list, int from, MPI_Comm ranks) {
  std::uint64_t size = list.size();
  MPI_Bcast(&size, 1, MPI_UINT64_T, from, ranks);
  list.resize(size);
  const std::span<std::byte> bytes = std::as_writable_bytes(std::span(list));
  for (std::size_t done = 0; done < bytes.size(); done += longest_message) {
    MPI_Bcast(&bytes[done], static_cast<int>(std::min(longest_message, bytes.size() - done)), MPI_BYTE, from,
              ranks);
  }
}

std::vector<int> starts_of(const std::vector<int>& counts) {
  std::vector<int> starts(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  return starts;
}

}  // namespace

Ranks Ranks::join(const std::string& command) {
  MPI_Init(nullptr, nullptr);
  int launched = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &launched);
  const std::uint64_t own = std::hash<std::string>()(command);
  std::vector<std::uint64_t> commands(launched);
  MPI_Allgather(&own, 1, MPI_UINT64_T, commands.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
  MPI_Comm alike = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, static_cast<int>(std::ranges::find(commands, own) - commands.begin()), 0,
                 &alike);

  Ranks ranks;
  ranks.communicator_ = MPI_Comm_c2f(alike);
  MPI_Comm_rank(alike, &ranks.index_);
  MPI_Comm_size(alike, &ranks.count_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(alike, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &ranks.count_on_machine_);
  MPI_Comm_free(&machine);
  return ranks;
}

void Ranks::leave() {
  MPI_Finalize();
}

// `agree` and `fail` are the same exchange: it finds the lowest rank that has failed.
void Ranks::agree() const {
  if (is_alone()) {
    return;
  }
  int failed = count_;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, MPI_Comm_f2c(communicator_), &request);
  completes(request, Seconds::max());
  if (failed < count_) {
    throw failure_of(failed, {0, ""});
  }
}

RankFailure Ranks::fail(const RankFailure& own, const std::function<void()>& last_words) const {
  if (is_alone()) {
    return own;
  }
  int failed = index_;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, MPI_Comm_f2c(communicator_), &request);
  // Higher ranks wait longer, so that only one speaks.
  if (!completes(request, Seconds(60 + 2 * index_))) {
    last_words();
    MPI_Abort(MPI_COMM_WORLD, own.status());
  }
  return failure_of(failed, own);
}

RankFailure Ranks::failure_of(int rank, const RankFailure& own) const {
  int status = own.status();
  std::string report = own.what();
  MPI_Bcast(&status, 1, MPI_INT, rank, MPI_Comm_f2c(communicator_));
  broadcast(report, rank, MPI_Comm_f2c(communicator_));
  return {status, report};
}

void Ranks::add_up(std::span<double> values) const {
  agree();
  for (std::size_t done = 0; !is_alone() && done < values.size(); done += longest_message) {
    MPI_Allreduce(MPI_IN_PLACE, &values[done],
                  static_cast<int>(std::min(longest_message, values.size() - done)), MPI_DOUBLE, MPI_SUM,
                  MPI_Comm_f2c(communicator_));
  }
}

double Ranks::sum(double value) const {
  add_up({&value, 1});
  return value;
}

double Ranks::greatest(double value) const {
  if (!is_alone()) {
    agree();
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_Comm_f2c(communicator_));
  }
  return value;
}

void Ranks::from_first(std::string& text) const {
  if (!is_alone()) {
    agree();
    broadcast(text, 0, MPI_Comm_f2c(communicator_));
  }
}

void Ranks::from_first(std::vector<double>& values) const {
  if (!is_alone()) {
    agree();
    broadcast(values, 0, MPI_Comm_f2c(communicator_));
  }
}

void Ranks::all_gather(const void* own, int items, int item_bytes, void* all) const {
  if (is_alone()) {
    std::copy_n(static_cast<const std::byte*>(own), std::int64_t{items} * item_bytes,
                static_cast<std::byte*>(all));
    return;
  }
  MPI_Comm ranks = MPI_Comm_f2c(communicator_);
  std::vector<int> counts(count_);
  agree();
  MPI_Allgather(&items, 1, MPI_INT, counts.data(), 1, MPI_INT, ranks);
  MPI_Datatype item = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(item_bytes, MPI_BYTE, &item);
  MPI_Type_commit(&item);
  MPI_Allgatherv(own, items, item, all, counts.data(), starts_of(counts).data(), item, ranks);
  MPI_Type_free(&item);
}

std::vector<double> Ranks::block_of(std::span<const double> rows, std::span<const std::int64_t> numbers,
                                    std::int64_t total, int columns) const {
  if (is_alone()) {
    return {rows.begin(), rows.end()};
  }
  std::vector<int> sent(count_);
  for (int rank = 0; rank < count_; ++rank) {
    sent[rank] = static_cast<int>(std::ranges::lower_bound(numbers, block_start(total, rank + 1)) -
                                  std::ranges::lower_bound(numbers, block_start(total, rank)));
  }
  MPI_Comm ranks = MPI_Comm_f2c(communicator_);
  std::vector<int> received(count_);
  agree();
  MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, ranks);

  std::vector<std::int64_t> arrived_numbers(std::reduce(received.begin(), received.end()));
  std::vector<double> arrived(arrived_numbers.size() * columns);
  const std::int64_t first = block_start(total, index_);
  std::vector<double> block((block_start(total, index_ + 1) - first) * columns);
  const auto exchange = [&](const void* from, void* to, MPI_Datatype type) {
    MPI_Alltoallv(from, sent.data(), starts_of(sent).data(), type, to, received.data(),
                  starts_of(received).data(), type, ranks);
  };
  agree();
  exchange(numbers.data(), arrived_numbers.data(), MPI_INT64_T);
  MPI_Datatype row = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(columns, MPI_DOUBLE, &row);
  MPI_Type_commit(&row);
  exchange(rows.data(), arrived.data(), row);
  MPI_Type_free(&row);
  for (std::size_t i = 0; i < arrived_numbers.size(); ++i) {
    std::copy_n(&arrived[i * columns], columns, &block[(arrived_numbers[i] - first) * columns]);
  }
  return block;
}

}  // namespace tribodamage::solver
