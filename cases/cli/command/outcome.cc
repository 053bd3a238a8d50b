#include "cases/cli/command/outcome.h"

#include <exception>
#include <iostream>
#include <new>
#include <string>

#include <sys/resource.h>

#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "materials/base/text.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

Outcome report(int status, std::string_view label, std::string_view message) {
  Outcome outcome{status};
  for (const auto line : split(message, '\n')) {
    outcome.report.append(label).append(postproc::printable(line)) += '\n';
  }
  return outcome;
}

std::string out_of_memory() {
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    return "out of memory, as ulimit -v allows " + std::to_string(limit.rlim_cur / limits::mebibyte) +
           " MiB of addresses, of which the libraries take over 500 MiB and each thread about 150 MiB; raise "
           "that limit, or lower --threads or mesh.refinement";
  }
  return "out of memory; lower mesh.refinement or damage.states, or free some memory";
}

}  // namespace

Outcome outcome_of(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const BadInput& failure) {
    return report(2, "error: ", failure.what());
  } catch (const NoConvergence& failure) {
    return report(3, "no convergence: ", failure.what());
  } catch (const WriteFailure& failure) {
    return report(4, "error: ", failure.what());
  } catch (const Interrupted&) {
    return report(130, "", "interrupted");
  } catch (const std::bad_alloc&) {
    return report(1, "error: ", out_of_memory());
  } catch (const std::exception& failure) {
    return report(1, "unexpected failure: ", failure.what());
  } catch (...) {
    return report(1, "unexpected failure: ", "an exception of unknown type");
  }
}

int exit_status_of(const std::function<void()>& work) {
  const Outcome outcome = outcome_of(work);
  std::cerr << outcome.report;
  return outcome.status;
}

void print_result(std::string_view text) {
  if (!(std::cout << text << std::flush)) {
    throw WriteFailure("standard output cannot be written");
  }
}

}  // namespace tribodamage::cases
