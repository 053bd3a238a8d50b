#include "cases/run/memory_check.h"

#include <string>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/memory.h"
#include "solver/simulation.h"

namespace tribodamage::cases {
namespace {

constexpr std::string_view remedy = "lower mesh.refinement, or coarsen the mesh file";

double on_this_machine(const solver::Preview& preview, const solver::Ranks& ranks) {
  return preview.expected_memory * (preview.ranks > 1 ? 1.0 * ranks.count_on_machine() / preview.ranks : 1);
}

}  // namespace

solver::Preview require_memory_for(const solver::Problem& problem, const solver::Ranks& ranks) {
  // Merely to mesh the finest 3D bodies takes much memory, so coarser ones get the chance to settle it.
  solver::Problem coarser = problem;
  for (const double refinement : {2, 4}) {
    if (problem.bodies.front().shape.is_solid() && problem.mesh.refinement >= 2 * refinement) {
      coarser.mesh.refinement = refinement;
      require_memory(on_this_machine(solver::preview(coarser, ranks), ranks),
                     fmt::format("even at mesh.refinement = {}, the run", refinement), remedy);
    }
  }
  solver::Preview preview = solver::preview(problem, ranks);
  require_memory(on_this_machine(preview, ranks), "the run", remedy);
  return preview;
}

std::vector<solver::Warning> memory_warnings(const solver::Preview& preview, const solver::Ranks& ranks) {
  try {
    require_memory(on_this_machine(preview, ranks), "The run", remedy);
    return {};
  } catch (const BadInput& shortage) {
    return {{.code = "too_little_memory", .message = std::string(shortage.what()) + "."}};
  }
}

}  // namespace tribodamage::cases
