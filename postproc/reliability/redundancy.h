#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "materials/chains/life.h"
#include "postproc/reliability/long_run.h"
#include "postproc/reliability/markov_graph.h"

namespace tribodamage::postproc {

enum class Standby : std::uint8_t { hot, warm, cold };

/// Krugly's redundant system: it works while `required` of its like units do. Switching never fails.
struct Redundancy {
  int units = 2;
  int required = 1;
  int crews = 1;
  Standby standby = Standby::hot;
  double failure_rate = 0;              ///< of a unit at work, 1/s
  std::optional<materials::Life> life;  ///< of that unit, if it is not exponential; the rate is 1 / mean
  double warm_failure_rate = 0;
  double repair_rate = 0;  ///< of one crew; 0 for no repair
  bool fails_while_down = true;
  std::vector<double> times;

  /// State j has j failed units. Each state's failure, spare's failure and repair follow one another.
  [[nodiscard]] MarkovGraph graph() const;

  /// ∂ availability / ∂ ln(rate), from the long run of that graph.
  struct LogSensitivities {
    double failure = 0;
    double warm_failure = 0;
    double repair = 0;
  };
  [[nodiscard]] LogSensitivities log_sensitivities(const LongRun& run) const;

  /// With the whole distribution of `life`, unless the standby is warm.
  [[nodiscard]] double survival_without_repair(double time) const;
  /// For constant rates.
  [[nodiscard]] double mean_life_without_repair() const;
};

}  // namespace tribodamage::postproc
