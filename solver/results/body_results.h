#pragma once

#include <vector>

#include "solver/evolution/evolution.h"
#include "solver/problem/summary.h"

namespace tribodamage::solver {

/// What one resolution finds for a body. Two resolutions are compared to judge the finer one.
struct BodyResults {
  BodySummary summary;                 ///< without the crack, the part life and the life's error estimate
  double hot_spot_stress = 0;          ///< the greatest that drove the hot spot
  double hot_spot_temperature = 0;     ///< its greatest in the described cycle
  double driving_stress = 0;           ///< the greatest that drove any point
  double temperature_sensitivity = 0;  ///< d ln rate / dT at the hot spot
  double stepping_error = 0;
  double unseen_error = 0;                        ///< of ln life, that both resolutions may share
  const materials::Kinetics* kinetics = nullptr;  ///< at the hot spot
};

/// Of a body with kinetics, if the last cycle repeats.
template <int dim>
DamageState<dim> damage_to_come(const Evolution<dim>& evolution, std::size_t body);

template <int dim>
std::vector<BodyResults> find_body_results(const Evolution<dim>& evolution);

/// As `part_life` takes them. Empty unless every material with kinetics has one.
std::vector<double> reference_volumes(const Problem& problem, std::size_t body);

/// The relative error of the finer life, from the findings at half its resolution.
double life_error_estimate(const BodyResults& fine, const BodyResults& coarse);

ContactSummary summarise_contact(const Interface& interface, const SolvedCycle& cycle,
                                 const Problem& problem);

template <int dim>
std::vector<ProbeSummary> read_probes(const Evolution<dim>& evolution);

}  // namespace tribodamage::solver
