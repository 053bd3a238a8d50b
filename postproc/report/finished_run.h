#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "postproc/pages/page.h"
#include "postproc/report/results_reader.h"
#include "postproc/report/section.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

namespace tribodamage::postproc {

/// What a run's report is made from, and where in the model to look.
struct FinishedRun {
  /// The last two must outlive this.
  FinishedRun(const std::filesystem::path& results, const solver::Problem& given,
              const solver::Summary& found);
  FinishedRun(const FinishedRun&) = delete;
  FinishedRun& operator=(const FinishedRun&) = delete;

  [[nodiscard]] bool is_solid() const { return problem.bodies.front().shape.is_solid(); }
  [[nodiscard]] bool is_halved() const { return problem.bodies.front().shape.is_halved; }
  [[nodiscard]] bool is_axisymmetric() const { return problem.geometry() == mesh::Geometry::axisymmetric; }
  /// Whether the body's material goes through the contact once a cycle, and so is the same all along.
  [[nodiscard]] bool passes(std::size_t body) const;
  /// The plane of the maps, moved to hold a cell's middle.
  [[nodiscard]] Plane plane_through(std::size_t cell) const;

  const solver::Problem& problem;
  const solver::Summary& summary;
  ResultsReader stored;
  std::vector<std::string> frames;  ///< their paths
  StoredGrid volume;                ///< of the last frame
  StoredGrid surface;
  StoredGrid cracks;
  std::vector<std::optional<std::size_t>> hot_cells;  ///< of each body, the most exposed; none without damage
  Place centre{};                                     ///< of the contact, or else of the worst cell
  Box window;                                         ///< round it, within the meshed bodies
  Plane plane;
};

/// A unit for lengths up to that many metres.
struct LengthUnit {
  explicit LengthUnit(double largest);
  [[nodiscard]] std::string label(const std::string& quantity) const { return quantity + " [" + name + "]"; }

  double size = 1e-9;
  std::string name = "nm";
};

/// At most `most` of `count` things, evenly spread, and the last among them.
std::vector<std::size_t> some_of(std::size_t count, std::size_t most);

/// "1500 cycles", with every digit up to a million.
std::string cycles_text(double cycles);

// Each has a file of its name, and adds what applies to the case.
void add_answers(const FinishedRun& run, Page& page);
void add_contact_plots(const FinishedRun& run, Page& page);
void add_field_maps(const FinishedRun& run, Page& page);
void add_damage_plots(const FinishedRun& run, Page& page);
void add_wear_plots(const FinishedRun& run, Page& page);

}  // namespace tribodamage::postproc
