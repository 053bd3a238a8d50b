#pragma once

#include <functional>
#include <string_view>

namespace tribodamage::cases {

/// Runs a program's work, reports its failure on standard error, and returns the exit status.
int exit_status_of(const std::function<void()>& work);

/// To standard output. Throws WriteFailure.
void print_result(std::string_view text);

}  // namespace tribodamage::cases
