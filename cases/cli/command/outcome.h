#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace tribodamage::cases {

struct Outcome {
  int status = 0;
  std::string report;  ///< of a failure, in whole lines for standard error
};

/// Runs a program's work.
Outcome outcome_of(const std::function<void()>& work);

/// The same, but it prints the report, and returns the exit status.
int exit_status_of(const std::function<void()>& work);

/// To standard output. Throws WriteFailure.
void print_result(std::string_view text);

}  // namespace tribodamage::cases
