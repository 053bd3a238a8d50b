#pragma once

#include <vector>

#include "solver/evolution.h"
#include "solver/summary.h"

namespace tribodamage::solver {

/// What one resolution finds for a body. Two resolutions are compared to judge the finer one.
struct BodyFindings {
  BodySummary summary;                 ///< without the crack, the part life and the life's error estimate
  double hot_spot_stress = 0;          ///< the greatest that drove the hot spot
  double driving_stress = 0;           ///< the greatest that drove any point
  double temperature_sensitivity = 0;  ///< d ln rate / dT at the hot spot
  double stepping_error = 0;
};

/// Of a body with kinetics, if the last cycle repeats.
template <int dim>
DamageState<dim> damage_to_come(const Evolution<dim>& evolution, std::size_t body);

template <int dim>
std::vector<BodyFindings> find_body_results(const Evolution<dim>& evolution);

/// The relative error of the finer life, from the findings at half its resolution.
double life_error_estimate(const BodyFindings& fine, const BodyFindings& coarse);

ContactSummary summarise_contact(const Interface& interface, const SolvedCycle& cycle,
                                 const Problem& problem);

template <int dim>
std::vector<ProbeSummary> read_probes(const Evolution<dim>& evolution);

}  // namespace tribodamage::solver
