#pragma once

#include <functional>

#include "postproc/summary/summary_json.h"

namespace tribodamage::cases {

/// Does a run in a forked copy of this process, which has the caller's laws and may start MPI for itself.
/// The run's failure is thrown here. If the child dies, it throws std::runtime_error.
postproc::SummaryValues in_child_process(const std::function<postproc::SummaryValues()>& run);

}  // namespace tribodamage::cases
