#pragma once

#include <optional>
#include <string>
#include <vector>

#include "materials/chains/life.h"
#include "postproc/pages/report.h"
#include "postproc/reliability/layer_chain.h"
#include "postproc/reliability/redundancy.h"
#include "postproc/reliability/renewal.h"
#include "postproc/reliability/state_graph.h"

namespace tribodamage::postproc {

/// A life that a finished run hands over.
struct RunLife {
  std::string key;  ///< of the model, that names it
  std::string folder;
  std::string body;
  std::string kind;      ///< hot_spot, part or surface_layer
  materials::Life life;  ///< s
  double run_time = 0;   ///< s
  double reached = 1;    ///< the last probability that the run gives; `life` is scaled to end at 1
  bool illustrative = false;
  std::vector<std::string> warning_codes;
};

struct FleetRenewal {
  Renewal renewal;
  std::string unit;  ///< of the lives: "s", "m", or empty for a count
  std::vector<double> at;
  int fleet = 1;
  double confidence = 0;
};

struct Spares {
  double failure_rate = 0;              ///< of one part, 1/s
  std::optional<materials::Life> life;  ///< if it is not exponential; the rate is 1 / mean
  double period = 0;
  int fleet = 1;
  double confidence = 0;
};

/// All that one model file asks for.
struct ReliabilityModel {
  std::optional<StateGraph> state_graph;
  std::optional<Redundancy> redundancy;
  std::optional<FleetRenewal> renewal;
  std::optional<Spares> spares;
  std::optional<LayerChain> surface_layer;
  std::vector<RunLife> run_lives;
};

/// Each solves one part of a model. The part must outlive the report.
void report_on(const StateGraph& given, Report& report);
void report_on(const Redundancy& system, Report& report);
void report_on(const FleetRenewal& given, Report& report);
void report_on(const Spares& spares, Report& report);
void report_on(const LayerChain& chain, Report& report);
void report_on(const std::vector<RunLife>& lives, Report& report);

}  // namespace tribodamage::postproc
