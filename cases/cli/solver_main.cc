// tribodamage-solver, which the light program starts with its own arguments. It holds the tuning that only
// a process of our own may have.

#include <dlfcn.h>
#include <malloc.h>

#include "cases/api/solver_program.h"

extern "C" int omp_get_max_active_levels();

/// A short cut for the OpenMP regions that solver::SerialOpenMp has confined to one thread, which are
/// CHOLMOD's. It opens one for each small block, and even for a team of one libgomp makes a system call.
extern "C" [[gnu::visibility("default")]] void
GOMP_parallel(  // NOLINT(readability-identifier-naming): libgomp's name
    void (*region)(void*), void* data, unsigned int threads, unsigned int flags) {
  static const auto in_libgomp =
      reinterpret_cast<decltype(&GOMP_parallel)>(dlsym(RTLD_NEXT, "GOMP_parallel"));
  if (omp_get_max_active_levels() == 0) {
    region(data);
  } else {
    in_libgomp(region, data, threads, flags);
  }
}

int main(int argc, char** argv) {
  // Every cycle needs the same large arrays again. Keeping them spares the kernel clearing their pages each
  // time.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  mallopt(M_ARENA_MAX, 1);  // the threads' own arenas would give their pages back
  return tribodamage::cases::solver_program(argc, argv);
}
