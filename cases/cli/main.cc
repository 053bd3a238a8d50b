// The light program. It answers and refuses at once, and becomes the solver only for a valid case.

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include <unistd.h>

#include "cases/cli/analyses/analyses.h"
#include "cases/cli/command/command_line.h"
#include "cases/cli/command/init.h"
#include "cases/cli/command/launch.h"
#include "cases/cli/command/outcome.h"
#include "cases/cli/command/signals.h"
#include "cases/cli/inspect/inspect.h"
#include "cases/input/case/case.h"
#include "cases/sweep/checks.h"
#include "mesh/import/read_mesh.h"
#include "postproc/folder/folder_lock.h"
#include "postproc/folder/output_folder.h"
#include "postproc/folder/vtk_compression.h"

namespace tribodamage::cases {
namespace {

/// The solver's libraries read these as they load.
void tune_libraries() {
  // NOLINTBEGIN(concurrency-mt-unsafe): there is one thread

  setenv("OPENBLAS_NUM_THREADS", "1", 1);                 // the solver's own threads use the cores
  setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1", 0);  // fewer page faults
  // NOLINTEND(concurrency-mt-unsafe)
}

[[noreturn]] void become_solver(char** argv) {
  const auto solver = std::filesystem::read_symlink("/proc/self/exe").replace_filename("tribodamage-solver");
  require_room_for_solver();
  tune_libraries();
  hold_stop_signals();  // loading its libraries takes a moment
  execv(solver.c_str(), argv);
  const int error = errno;
  throw std::system_error(error, std::generic_category(),
                          "cannot start " + solver.string() + ", which must lie beside this program");
}

void dispatch(int argc, char** argv) {
  if (is_launched_on_ranks(argc, argv)) {
    become_solver(argv);  // only there can the ranks agree on one message
  }
  if (is_spare_rank()) {
    return;
  }
  const Options options = parse_command_line(argc, argv);
  if (options.command == Command::print) {
    print_result(options.text);
    return;
  }
  if (options.command == Command::init) {
    init(options.example, options.out);
    return;
  }
  if (options.command == Command::fit || options.command == Command::reliability) {
    analyse(options);
    return;
  }
  if (options.command == Command::inspect) {
    if (needs_vtk(options.inspect.file)) {
      become_solver(argv);
    }
    inspect(options);
    return;
  }
  postproc::mute_lock_warning();
  try {
    check_sweep(read_case(options.case_file, options.settings), options);
  } catch (const mesh::NeedsLibrary&) {
    leave_checks_to_solver();
  }
  postproc::vtk_compression();  // refuses a wrong one before the solve
  if (options.out && options.command != Command::sweep) {
    postproc::OutputFolder::verify(*options.out, options.force || options.resume);
  }
  become_solver(argv);
}

}  // namespace
}  // namespace tribodamage::cases

int main(int argc, char** argv) {
  return tribodamage::cases::exit_status_of([&] { tribodamage::cases::dispatch(argc, argv); });
}
