#include "cases/api/child_process.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <new>
#include <system_error>

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "materials/base/failure.h"
#include "solver/linalg/library_threads.h"

namespace tribodamage::cases {
namespace {

using nlohmann::json;
using Bytes = std::vector<std::uint8_t>;

json answer_of(const std::function<postproc::SummaryValues()>& run) {
  try {
    const postproc::SummaryValues values = run();
    return {{"kind", "values"}, {"numbers", values.numbers}, {"warnings", values.warning_codes}};
  } catch (const BadInput& fault) {
    return {{"kind", "bad input"}, {"message", fault.what()}, {"key", fault.key()}};
  } catch (const NoConvergence& fault) {
    return {{"kind", "no convergence"}, {"message", fault.what()}};
  } catch (const WriteFailure& fault) {
    return {{"kind", "write failure"}, {"message", fault.what()}};
  } catch (const std::bad_alloc&) {
    return {{"kind", "out of memory"}};
  } catch (const std::exception& fault) {
    return {{"kind", "other"}, {"message", fault.what()}};
  }
}

postproc::SummaryValues values_of(const json& answer) {
  const std::string kind = answer.at("kind");
  const std::string message = answer.value("message", "");
  if (kind == "values") {
    return {answer.at("numbers").get<std::map<std::string, double>>(),
            answer.at("warnings").get<std::vector<std::string>>()};
  }
  if (kind == "bad input") {
    throw BadInput(answer.at("key"), message);
  }
  if (kind == "no convergence") {
    throw NoConvergence(message);
  }
  if (kind == "write failure") {
    throw WriteFailure(message);
  }
  if (kind == "out of memory") {
    throw std::bad_alloc();
  }
  throw std::runtime_error(message);
}

void flush_output() {
  std::cout.flush();
  std::clog.flush();
  std::fflush(nullptr);
}

/// No exception may take the child back into the caller's code, and none of the caller's handlers may run in
/// it.
// NOLINTNEXTLINE(bugprone-exception-escape): one that did would end the child
[[noreturn]] void be_child(pid_t parent, int pipe,
                           const std::function<postproc::SummaryValues()>& run) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) {
    _exit(1);
  }
  for (int signal = 1; signal < NSIG; ++signal) {
    if (struct sigaction action{}; sigaction(signal, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) {
      std::signal(signal, SIG_DFL);
    }
  }
  const solver::SerialOpenMp serial;  // the threads of the caller's team are not copied
  const Bytes answer = json::to_cbor(answer_of(run));
  flush_output();
  for (std::size_t sent = 0; sent < answer.size();) {
    const ssize_t size = write(pipe, &answer[sent], answer.size() - sent);
    if (size < 0 && errno != EINTR) {
      _exit(1);
    }
    sent += std::max<ssize_t>(size, 0);
  }
  _exit(0);
}

Bytes read_to_end(int pipe) {
  Bytes bytes;
  std::array<std::uint8_t, 4096> block{};
  for (ssize_t size = 1; size > 0 || (size < 0 && errno == EINTR);) {
    size = read(pipe, block.data(), block.size());
    bytes.insert(bytes.end(), block.begin(), block.begin() + std::max<ssize_t>(size, 0));
  }
  return bytes;
}

}  // namespace

postproc::SummaryValues in_child_process(const std::function<postproc::SummaryValues()>& run) {
  flush_output();  // or both processes would write what is waiting
  std::array ends{-1, -1};
  const pid_t parent = getpid();
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  const int error = errno;
  if (child == 0) {
    be_child(parent, ends[1], run);
  }
  close(ends[1]);
  const Bytes bytes = child > 0 ? read_to_end(ends[0]) : Bytes();
  close(ends[0]);
  if (child < 0) {
    throw std::system_error(error, std::generic_category(),
                            "cannot start a process for the iterative solver");
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  const json answer = json::from_cbor(bytes, true, false);
  if (answer.is_discarded()) {
    throw std::runtime_error(std::string("the iterative solver's process has ended early") +
                             (WIFSIGNALED(status) ? std::string(": ") + strsignal(WTERMSIG(status)) : ""));
  }
  return values_of(answer);
}

}  // namespace tribodamage::cases
