#pragma once

namespace tribodamage::cases {

/// What tribodamage-solver does with these arguments, but it throws its failures and leaves signals alone.
void run_solver_command(int argc, char** argv);

}  // namespace tribodamage::cases
