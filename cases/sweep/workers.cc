#include "cases/sweep/workers.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <list>
#include <system_error>
#include <utility>

#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cases/cli/command/signals.h"

namespace tribodamage::cases {
namespace {

/// To the peer of a socket. Says whether all was taken.
bool send_all(int socket, const void* bytes, std::size_t size) {
  for (const char* next = static_cast<const char*>(bytes); size > 0;) {
    const ssize_t sent = send(socket, next, size, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) {
      return false;
    }
    next += std::max<ssize_t>(sent, 0);
    size -= std::max<ssize_t>(sent, 0);
  }
  return true;
}

/// The life of a worker. No exception may take it back into its parent's code.
[[noreturn]] void serve(int socket, pid_t parent, const Jobs& jobs) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  die_of_stop_signals();
  // It must not hold the folder's lock, or another worker's socket.
  socket = dup2(socket, STDERR_FILENO + 1);
  closefrom(STDERR_FILENO + 2);
  std::size_t job = 0;
  while (getppid() == parent && recv(socket, &job, sizeof job, MSG_WAITALL) == ssize_t{sizeof job}) {
    const std::string line = jobs.work(job) + '\n';
    send_all(socket, line.data(), line.size());
  }
  _exit(0);
}

class Worker {
 public:
  explicit Worker(const Jobs& jobs) {
    std::array<int, 2> ends{};
    const pid_t parent = getpid();
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0) {
      process_ = fork();
    }
    if (process_ < 0) {
      throw std::system_error(errno, std::generic_category(), "cannot start a worker; lower --threads");
    }
    if (process_ == 0) {
      serve(ends[1], parent, jobs);
    }
    close(ends[1]);
    socket_ = ends[0];
  }
  ~Worker() {
    if (process_ > 0) {
      kill(process_, SIGKILL);
      waitpid(process_, nullptr, 0);
    }
    close(socket_);
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  [[nodiscard]] int socket() const { return socket_; }

  /// Takes the next job of its group, or else of the next new one, or else of the largest.
  bool take_job(std::vector<std::deque<std::size_t>>& groups, std::size_t& begun) {
    const bool stays = group_ != nullptr && !group_->empty();
    const bool helps = !stays && begun == groups.size();
    if (!stays) {
      group_ =
          helps ? &*std::ranges::max_element(groups, {}, &std::deque<std::size_t>::size) : &groups[begun++];
    }
    if (group_->empty()) {
      return false;
    }
    job_ = group_->front();
    group_->pop_front();
    send_all(socket_, &job_, sizeof job_);  // a worker that has died shows when it is read
    return true;
  }

  enum class News : std::uint8_t { none, answered, died };

  /// Only when there is something to read.
  News listen(const Jobs& jobs) {
    std::array<char, 1U << 16U> block{};
    const ssize_t size = read(socket_, block.data(), block.size());
    if (size == 0 || (size < 0 && errno != EINTR)) {
      jobs.on_crash(job_, cause_of_death());
      return News::died;
    }
    line_.append(block.data(), std::max<ssize_t>(size, 0));
    if (!line_.ends_with('\n')) {
      return News::none;
    }
    line_.pop_back();
    jobs.on_answer(job_, std::exchange(line_, {}));
    return News::answered;
  }

 private:
  std::string cause_of_death() {
    int status = 0;
    waitpid(std::exchange(process_, -1), &status, 0);
    if (!WIFSIGNALED(status)) {
      return fmt::format("its process ended with the status {}", WEXITSTATUS(status));
    }
    return fmt::format("its process ended by signal {} ({}){}", WTERMSIG(status), strsignal(WTERMSIG(status)),
                       WTERMSIG(status) == SIGKILL ? ", perhaps for want of memory" : "");
  }

  pid_t process_ = -1;
  int socket_ = -1;
  std::deque<std::size_t>* group_ = nullptr;
  std::size_t job_ = 0;
  std::string line_;
};

}  // namespace

void do_in_workers(Jobs jobs, std::size_t workers) {
  constexpr int milliseconds_between_calls = 100;
  std::erase_if(jobs.groups, [](const auto& group) { return group.empty(); });
  std::size_t begun = 0;
  std::list<Worker> busy;
  const auto has_jobs = [&] {
    return std::ranges::any_of(jobs.groups, [](const auto& group) { return !group.empty(); });
  };
  while (!busy.empty() || has_jobs()) {
    while (busy.size() < workers && has_jobs()) {
      busy.emplace_back(jobs).take_job(jobs.groups, begun);
    }
    std::vector<pollfd> sockets;
    for (const Worker& worker : busy) {
      sockets.push_back({.fd = worker.socket(), .events = POLLIN});
    }
    poll(sockets.data(), sockets.size(), milliseconds_between_calls);
    jobs.on_waiting();
    auto worker = busy.begin();
    for (const pollfd& socket : sockets) {
      const Worker::News news = socket.revents == 0 ? Worker::News::none : worker->listen(jobs);
      const bool goes_on = news == Worker::News::none ||
                           (news == Worker::News::answered && worker->take_job(jobs.groups, begun));
      worker = goes_on ? std::next(worker) : busy.erase(worker);
    }
  }
}

}  // namespace tribodamage::cases
