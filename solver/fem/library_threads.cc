#include "solver/fem/library_threads.h"

#include <cblas.h>
#include <deal.II/base/multithread_info.h>

namespace tribodamage::solver {

void keep_libraries_on_one_thread() {
  openblas_set_num_threads(1);
  dealii::MultithreadInfo::set_thread_limit(1);
}

}  // namespace tribodamage::solver
