#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "materials/laws/stress_measure.h"

// What a run reports, in SI, with lives in cycles. What is infinite or undefined is not finite here.
namespace tribodamage::solver {

struct Warning {
  std::string code;
  std::string message;
};

/// Of the first settled cycle, before any wear.
struct ContactSummary {
  double half_width = 0;
  double peak_pressure = 0;
  double stick_half_width = 0;
  double friction_energy_per_cycle = 0;
  double heat_share_to_lower = 0;
  double tangential_load = 0;  ///< its greatest size
  double slide_roll_ratio = 0;
  // The greatest of each through the cycle.
  double normal_load = 0;
  double approach = 0;
  double torque = 0;  ///< its size, about Contact::centre
};

struct HotSpotLife {
  double mean = 0;
  double b10 = 0;
  double b50 = 0;
  double depth = 0;
  double stress_sensitivity = 0;  ///< d ln rate / d ln stress
  double error_estimate = 0;      ///< relative
};

struct PartLife {
  double b10 = 0;
  double b50 = 0;
};

struct WearSummary {
  double volume = 0;
  double max_depth = 0;
  double half_width = 0;
};

struct SurfaceLayerSummary {
  double failure_probability = 0;
  double worn_area_fraction = 0;
};

/// The values are those of the `mode` array of the cracks.
enum class CrackMode : std::uint8_t { none, surface, pitting, delamination };

struct CrackSummary {
  CrackMode mode = CrackMode::none;
  double cycle = 0;
  double origin_depth = 0;
  double length = 0;
};

struct RealisationsSummary {
  double b10 = 0;  ///< of their first failures
  double b50 = 0;
  double cracked_share = 0;  ///< by the end of the run
  double mean_pits = 0;
  double complete_until = 0;  ///< from this cycle on, cracks were left out for their number
};

struct BodySummary {
  std::string name;
  double peak_von_mises = 0;
  double peak_von_mises_depth = 0;
  double peak_temperature_rise = 0;
  std::optional<HotSpotLife> life;    ///< absent without kinetics
  std::optional<PartLife> part_life;  ///< absent without a reference volume
  WearSummary wear;
  std::optional<SurfaceLayerSummary> surface_layer;
  CrackSummary crack;  ///< the first
  std::optional<RealisationsSummary> realisations;
};

struct ProbeSummary {
  std::string name;
  materials::Stress stress{};
  double temperature = 0;
  double exposure = 0;
  std::vector<double> state_probabilities;
};

struct Cost {
  double seconds = 0;
  std::int64_t unknowns = 0;  ///< of the reported resolution
  std::int64_t cycles_solved = 0;
  std::int64_t steps = 0;
  std::int64_t rejected_steps = 0;
  std::int64_t contact_iterations = 0;
  std::int64_t resolutions = 0;  ///< meshes solved, the coarse ones included
  std::int64_t matrices = 0;     ///< sparse matrices of one resolution
  std::int64_t factorisations = 0;
  bool is_iterative = false;
  std::int64_t linear_iterations = 0;  ///< of the iterative solver, on the bodies' matrices
  int ranks = 1;                       ///< that have shared the work
  double peak_memory = 0;              ///< bytes, of all ranks together
  std::map<std::string, double> phase_seconds;
};

struct Summary {
  double cycles = 0;
  double time = 0;
  std::vector<Warning> warnings;
  Cost cost;
  std::optional<ContactSummary> contact;
  std::vector<BodySummary> bodies;  ///< in the order of Problem::bodies, which the `body` arrays count from 0
  std::vector<ProbeSummary> probes;
};

/// What can be said of a case without solving it.
struct Preview {
  struct BodyMesh {
    std::string name;
    std::int64_t cells = 0;
    std::int64_t unknowns = 0;
    double smallest_cell = 0;
  };
  struct Hertz {
    double half_width = 0;
    double peak_pressure = 0;
  };
  std::vector<BodyMesh> bodies;
  std::optional<Hertz> hertz;  ///< absent for one body, or two flat ones
  std::optional<double> peclet_number;
  bool is_iterative = false;
  std::string solver_reason;   ///< for that choice, as a clause
  int ranks = 1;               ///< that would share the work
  double expected_memory = 0;  ///< bytes, of all of them together
};

}  // namespace tribodamage::solver
