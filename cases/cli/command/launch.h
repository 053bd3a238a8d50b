#pragma once

#include <string>

// What the environment says of mpirun. The light program can ask, as this does not load MPI.
namespace tribodamage::cases {

/// Whether this is a `run` or `check` on several ranks. It is if mpirun was given these very arguments,
/// perhaps behind a wrapper such as `time`. A script that mpirun starts keeps its own runs apart.
/// TRIBODAMAGE_MPI, 1 or 0, overrules that. Throws BadInput for another value of it.
bool is_launched_on_ranks(int argc, const char* const* argv);

/// Whether mpirun has started this very program for all ranks alike, and this is not the first of them.
bool is_spare_rank();

/// Throws BadInput if `ulimit -v` leaves no room to load the solver.
void require_room_for_solver();
/// The light program cannot read a case with an Exodus or MED mesh, and tells the solver that it starts so.
void leave_checks_to_solver();
bool are_checks_left_to_solver();

/// The folder and the arguments.
std::string command_identity(int argc, const char* const* argv);

}  // namespace tribodamage::cases
