#include "solver/linalg/library_threads.h"

#include <mutex>

#include <cblas.h>
#include <deal.II/base/multithread_info.h>

// From libgomp, which CHOLMOD uses. Its header belongs to GCC alone.
extern "C" int omp_get_max_active_levels();
extern "C" void omp_set_max_active_levels(int levels);

namespace tribodamage::solver {
namespace {

struct ThreadCounts {
  std::mutex mutex;
  int holders = 0;
  int blas = 0;
  unsigned int deal = 0;
};

ThreadCounts found;

}  // namespace

SingleThreadedLibraries::SingleThreadedLibraries() {
  const std::scoped_lock lock(found.mutex);
  if (found.holders++ == 0) {
    found.blas = openblas_get_num_threads();
    found.deal = dealii::MultithreadInfo::n_threads();
    openblas_set_num_threads(1);
    dealii::MultithreadInfo::set_thread_limit(1);
  }
}

SingleThreadedLibraries::~SingleThreadedLibraries() {
  const std::scoped_lock lock(found.mutex);
  if (--found.holders == 0) {
    openblas_set_num_threads(found.blas);
    dealii::MultithreadInfo::set_thread_limit(found.deal);
  }
}

SerialOpenMp::SerialOpenMp() : levels_(omp_get_max_active_levels()) {
  omp_set_max_active_levels(0);
}

SerialOpenMp::~SerialOpenMp() {
  omp_set_max_active_levels(levels_);
}

}  // namespace tribodamage::solver
