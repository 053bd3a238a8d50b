#pragma once

#include <functional>
#include <vector>

#include "solver/checkpoint/checkpoints.h"
#include "solver/results/body_results.h"

namespace tribodamage::solver {

/// The parts of a checkpoint: the coarse run with the mesh plan, the run that is reported, and what its
/// frames carry from one to the next.
inline constexpr std::string_view coarse_part = "coarse";
inline constexpr std::string_view fine_part = "fine";
inline constexpr std::string_view frames_part = "frames";

template <int dim>
struct CoarseResults {
  std::vector<BodyResults> bodies;
  /// The first cycle of the run that is reported, if that was needed to judge the meshes.
  std::unique_ptr<Evolution<dim>> fine;
  std::int64_t matrices = 0;  ///< of its model
};

/// Runs the case at half the resolution, and again for as long as that shows the mesh plan to be wrong.
/// `report` is told the cycle reached.
///
/// It goes on from the checkpoints, if they hold it, and leaves its last state there. Once they hold a fine
/// run the plan is fixed, and CannotContinue says that it no longer serves.
template <int dim>
CoarseResults<dim> run_coarse(const Context& context, MeshPlan& plan, Checkpoints& checkpoints,
                              const std::function<void(double)>& report);

}  // namespace tribodamage::solver
