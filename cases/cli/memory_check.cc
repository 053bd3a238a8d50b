#include "cases/cli/memory_check.h"

#include <string>

#include <fmt/core.h>

#include "materials/failure.h"
#include "mesh/reading/memory.h"
#include "solver/simulation.h"

namespace tribodamage::cases {
namespace {

constexpr std::string_view remedy = "lower mesh.refinement, or coarsen the mesh file";

}  // namespace

void require_memory_for(const solver::Problem& problem) {
  // Merely to mesh the finest 3D bodies takes half a minute, so coarser ones get the chance to settle it.
  solver::Problem coarser = problem;
  for (const double refinement : {2, 4}) {
    if (problem.bodies.front().shape.is_solid() && problem.mesh.refinement >= 1.5 * refinement) {
      coarser.mesh.refinement = refinement;
      require_memory(solver::preview(coarser).expected_memory,
                     fmt::format("even at mesh.refinement = {}, the run", refinement), remedy);
    }
  }
  require_memory(solver::preview(problem).expected_memory, "the run", remedy);
}

std::vector<solver::Warning> memory_warnings(const solver::Preview& preview) {
  try {
    require_memory(preview.expected_memory, "The run", remedy);
    return {};
  } catch (const BadInput& shortage) {
    return {{.code = "too_little_memory", .message = std::string(shortage.what()) + "."}};
  }
}

}  // namespace tribodamage::cases
