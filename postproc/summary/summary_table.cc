#include "postproc/summary/summary_table.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include <fmt/core.h>

#include "postproc/summary/summary_names.h"
#include "postproc/text/printable.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

/// All text passes through here, and so through `printable`.
class Table {
 public:
  void heading(std::string_view title) {
    text_ += fmt::format("{}{}\n", text_.empty() ? "" : "\n", printable(title));
    parts_.push_back({.heading = std::string(title)});
  }
  void row(std::string_view label, std::string_view value) {
    text_ += fmt::format("  {:<24}  {}\n", printable(label), printable(value));
    parts_.back().rows.push_back({std::string(label), std::string(value)});
  }
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::vector<Page::Table>& parts() const { return parts_; }

 private:
  std::string text_;
  std::vector<Page::Table> parts_;
};

std::string body_title(const solver::Body& body) {
  return fmt::format("Body {} ({}{})", body.name, body.base_material().name,
                     body.base_material().illustrative ? ", illustrative" : "");
}

void add_contact(Table& table, const solver::ContactSummary& contact, bool is_transient) {
  table.heading(is_transient ? "Contact, at its hottest" : "Contact, before any wear");
  table.row("half-width", readable::length(contact.half_width));
  table.row("peak pressure", readable::stress(contact.peak_pressure));
  if (contact.stick_half_width > 0) {
    table.row("stick half-width", readable::length(contact.stick_half_width));
  }
  if (contact.friction_energy_per_cycle > 0) {
    table.row("friction energy a cycle", readable::energy(contact.friction_energy_per_cycle));
    if (std::isfinite(contact.heat_share_to_lower)) {
      table.row("heat to the lower body", readable::percent(contact.heat_share_to_lower));
    }
  }
}

void add_life(Table& table, const solver::HotSpotLife& life, double period) {
  table.row("hot-spot life, mean", cycles_and_time(life.mean, period));
  if (!std::isfinite(life.mean)) {
    return;
  }
  table.row("  B10", cycles_and_time(life.b10, period));
  table.row("  B50", cycles_and_time(life.b50, period));
  table.row("  hot spot", at_depth(life.depth));
  table.row("  estimated mesh error", readable::percent(life.error_estimate));
  std::string sensitivity = readable::number(life.stress_sensitivity, 3);
  if (life.stress_sensitivity > 0) {
    // The rate is exponential in the stress.
    sensitivity += fmt::format(" (1 % more stress, {} less life)",
                               readable::percent(-std::expm1(-0.01 * life.stress_sensitivity)));
  }
  table.row("  stress sensitivity", sensitivity);
}

void add_crack(Table& table, const solver::CrackSummary& crack, double period) {
  if (crack.mode == solver::CrackMode::none) {
    table.row("crack", "none");
    return;
  }
  table.row("first crack",
            fmt::format("{}, after {}", crack_mode_name(crack.mode), cycles_and_time(crack.cycle, period)));
  table.row("  origin", at_depth(crack.origin_depth));
  table.row("  length", std::isfinite(crack.length) ? readable::length(crack.length) : "the whole body");
}

void add_body(Table& table, const solver::Body& given, const solver::BodySummary& body, double period) {
  table.heading(body_title(given));
  table.row("peak von Mises stress",
            fmt::format("{} {}", readable::stress(body.peak_von_mises), at_depth(body.peak_von_mises_depth)));
  table.row("peak temperature rise", readable::temperature_rise(body.peak_temperature_rise));
  if (body.life) {
    add_life(table, *body.life, period);
    if (body.part_life) {
      table.row("part life, B10", cycles_and_time(body.part_life->b10, period));
      table.row("  B50", cycles_and_time(body.part_life->b50, period));
    }
    add_crack(table, body.crack, period);
  }
  if (const auto& drawn = body.realisations) {
    table.row("realisations, B10", cycles_and_time(drawn->b10, period));
    table.row("  B50", cycles_and_time(drawn->b50, period));
    table.row("  cracked by the end", readable::percent(drawn->cracked_share));
    table.row("  pits in each, mean", readable::number(drawn->mean_pits, 3));
  }
  if (given.material.wear || body.wear.max_depth > 0) {
    table.row("wear volume", readable::volume(body.wear.volume));
    table.row("  greatest depth", readable::length(body.wear.max_depth));
    table.row("  half-width of the scar", readable::length(body.wear.half_width));
  }
  if (body.surface_layer) {
    table.row("surface layer worn out",
              fmt::format("probability {} on the worst face",
                          readable::number(body.surface_layer->failure_probability)));
    table.row("  share of the scar", readable::percent(body.surface_layer->worn_area_fraction));
  }
}

void add_probe(Table& table, const solver::ProbeSummary& probe) {
  table.heading(fmt::format("Probe {}, at the end", probe.name));
  const bool is_plane = probe.stress[4] == 0 && probe.stress[5] == 0;
  for (std::size_t i = 0; i < (is_plane ? 4 : stress_components.size()); ++i) {
    table.row(fmt::format("stress {}", stress_components[i]), readable::stress(probe.stress[i]));
  }
  table.row("temperature", readable::temperature(probe.temperature));
  if (probe.exposure > 0 && !probe.state_probabilities.empty()) {
    table.row("exposure", readable::number(probe.exposure));
    table.row("failure probability", readable::number(probe.state_probabilities.back()));
  }
}

void add_materials(Table& table, const solver::Problem& problem) {
  table.heading("Materials");
  for (const materials::Material* material : materials_in_use(problem)) {
    const std::string source = material->source.empty() ? "no source given" : material->source;
    if (material->illustrative) {
      table.row(material->name, "illustrative: these constants describe no real material");
      table.row("", source);
    } else {
      table.row(material->name, source);
    }
  }
}

std::string solver_on_ranks(bool is_iterative, int ranks) {
  return fmt::format("{}{}", solver_name(is_iterative), ranks > 1 ? fmt::format(" on {} ranks", ranks) : "");
}

void add_cost(Table& table, const solver::Cost& cost) {
  table.heading(fmt::format("Computed in {}: {} unknowns, {} of the cycles solved, {} of memory",
                            readable::duration(cost.seconds), cost.unknowns, cost.cycles_solved,
                            readable::memory(cost.peak_memory)));
  if (cost.is_iterative) {
    table.row("solver",
              fmt::format("{}, {} iterations", solver_on_ranks(true, cost.ranks), cost.linear_iterations));
  }
  std::vector<std::pair<std::string, double>> phases(cost.phase_seconds.begin(), cost.phase_seconds.end());
  std::ranges::sort(phases, std::greater(), &std::pair<std::string, double>::second);
  for (const auto& [phase, seconds] : phases) {
    table.row(phase, fmt::format("{:.3f} s", seconds));
  }
}

Table results_table(const solver::Problem& problem, const solver::Summary& summary) {
  Table table;
  table.heading(fmt::format("Ran {} cycle{} ({})", summary.cycles, summary.cycles == 1 ? "" : "s",
                            readable::duration(summary.time)));
  if (summary.contact) {
    add_contact(table, *summary.contact, problem.heat.is_transient);
  }
  for (std::size_t index = 0; index < summary.bodies.size(); ++index) {
    add_body(table, problem.bodies.at(index), summary.bodies[index], common_period(problem));
  }
  for (const solver::ProbeSummary& probe : summary.probes) {
    add_probe(table, probe);
  }
  add_materials(table, problem);
  return table;
}

}  // namespace

double common_period(const solver::Problem& problem) {
  const double period = problem.duty.empty() ? problem.motion.period : problem.duty.front().motion.period;
  const auto has_it = [&](const solver::DutyBlock& block) { return block.motion.period == period; };
  return std::ranges::all_of(problem.duty, has_it) ? period : 0;
}

std::string cycles_and_time(double cycles, double period) {
  if (!std::isfinite(cycles)) {
    return readable::number(cycles);
  }
  if (period == 0) {
    return readable::number(cycles, 3) + " cycles";
  }
  return fmt::format("{} cycles ({})", readable::number(cycles, 3), readable::duration(cycles * period));
}

std::string at_depth(double depth) {
  if (!std::isfinite(depth)) {
    return "at no defined depth";
  }
  return depth == 0 ? "at the surface" : fmt::format("at a depth of {}", readable::length(depth));
}

std::vector<Page::Table> summary_tables(const solver::Problem& problem, const solver::Summary& summary) {
  return results_table(problem, summary).parts();
}

std::string summary_table(const solver::Problem& problem, const solver::Summary& summary) {
  Table table = results_table(problem, summary);
  add_cost(table, summary.cost);
  return table.text();
}

std::string summary_table(const solver::Problem& problem, const solver::Preview& preview) {
  Table table;
  for (std::size_t index = 0; index < preview.bodies.size(); ++index) {
    const solver::Preview::BodyMesh& mesh = preview.bodies[index];
    table.heading(body_title(problem.bodies.at(index)));
    table.row("mesh", fmt::format("{} cells, {} unknowns", mesh.cells, mesh.unknowns));
    table.row("smallest cell", readable::length(mesh.smallest_cell));
  }
  table.heading("Estimates");
  if (preview.hertz) {
    table.row("Hertz half-width", readable::length(preview.hertz->half_width));
    table.row("Hertz peak pressure", readable::stress(preview.hertz->peak_pressure));
  }
  if (preview.peclet_number) {
    table.row("Péclet number", readable::number(*preview.peclet_number, 3));
  }
  table.row("solver", fmt::format("{}, as {}", solver_on_ranks(preview.is_iterative, preview.ranks),
                                  preview.solver_reason));
  table.row("memory", readable::memory(preview.expected_memory));
  add_materials(table, problem);
  return table.text();
}

std::string warnings_text(const std::vector<solver::Warning>& warnings) {
  std::string text;
  for (const solver::Warning& warning : warnings) {
    text += fmt::format("warning [{}]: {}\n", printable(warning.code), printable(warning.message));
  }
  return text;
}

}  // namespace tribodamage::postproc
