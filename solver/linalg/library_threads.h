#pragma once

namespace tribodamage::solver {

/// Threads have one owner, the solver. Those of BLAS and deal.II only compete with it on these matrices.
void keep_libraries_on_one_thread();

}  // namespace tribodamage::solver
