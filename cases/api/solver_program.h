#pragma once

namespace tribodamage::cases {

/// All of tribodamage-solver, which returns its exit status. Unlike the public interface it takes over the
/// process: its stop signals, its environment and MPI. It is exported for that program alone.
[[gnu::visibility("default")]] int solver_program(int argc, const char* const* argv);

}  // namespace tribodamage::cases
