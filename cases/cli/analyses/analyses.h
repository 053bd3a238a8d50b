#pragma once

#include "cases/cli/command/command_line.h"

namespace tribodamage::cases {

/// Carries out `fit` or `reliability`, which need no solver.
void analyse(const Options& options);

}  // namespace tribodamage::cases
