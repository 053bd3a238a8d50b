#include "solver/linalg/library_threads.h"

#include <cblas.h>
#include <deal.II/base/multithread_info.h>

/// Stands in for libgomp's entry, and runs an OpenMP region on the calling thread. CHOLMOD opens one for each
/// small block, and even for a team of one libgomp makes a system call there: a third of a factorisation.
extern "C" void GOMP_parallel(  // NOLINT(readability-identifier-naming): libgomp's name
    void (*region)(void*), void* data, unsigned int /*threads*/, unsigned int /*flags*/) {
  region(data);
}

namespace tribodamage::solver {

void keep_libraries_on_one_thread() {
  openblas_set_num_threads(1);
  dealii::MultithreadInfo::set_thread_limit(1);
}

}  // namespace tribodamage::solver
