#pragma once

#include <functional>
#include <string>

#include "solver/parallel/ranks.h"

namespace tribodamage::cases {

/// Joins the ranks that have the same `command`, and runs `work` on each. If it fails on any, it ends on all,
/// the first prints that one failure, and all return its exit status.
int exit_status_on_ranks(const std::string& command, const std::function<void(const solver::Ranks&)>& work);

}  // namespace tribodamage::cases
