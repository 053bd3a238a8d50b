#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "postproc/sweep/design.h"
#include "postproc/sweep/life_curve.h"
#include "solver/simulation.h"

namespace tribodamage::postproc {

/// What a sweep keeps of one run.
struct SweepPoint {
  enum class Status : std::uint8_t { solved, bad_input, no_convergence, crashed };
  struct Result {
    std::string name;  ///< its path in a run's summary.json
    std::string unit;
    SweepValue value;
  };

  Status status = Status::solved;
  std::string message;  ///< why it failed
  std::vector<Result> results;
  std::vector<solver::Warning> warnings;
  LifeCurve life{.known_until = 0};  ///< to the first failure of any body
  std::string body;                  ///< that is likely to fail first, and how
  std::string mode;
  bool has_life = false;  ///< the case has a way to fail, or a body has worn through
  bool wears_past_run = false;
  bool is_illustrative = false;
  double life_error = 0;  ///< relative, of that body's hot spot

  [[nodiscard]] bool is_solved() const { return status == Status::solved; }
  [[nodiscard]] std::string_view status_name() const;
  /// The greatest result whose name ends so, or NaN.
  [[nodiscard]] double greatest(std::string_view ending) const;

  /// One line, from which `from_json` gives it back exactly.
  [[nodiscard]] std::string json() const;
  /// Nothing if the text is damaged.
  static std::optional<SweepPoint> from_json(std::string_view text);
};

/// The rows of a run's lives table: body, life, cycle and failure probability.
using LifeRows = std::vector<std::vector<solver::HistoryValue>>;

/// `lives` are those that count as failure.
SweepPoint solved_point(const solver::Problem& problem, const solver::Summary& summary, const LifeRows& rows,
                        const std::vector<LifeKind>& lives);

}  // namespace tribodamage::postproc
