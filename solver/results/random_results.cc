#include "solver/results/random_results.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "solver/damage/grains/crack_probability.h"
#include "solver/parallel/tasks.h"
#include "solver/results/body_results.h"
#include "solver/results/frame_builder.h"
#include "solver/results/grid_builder.h"

namespace tribodamage::solver {
namespace {

constexpr std::size_t drawn_patterns = 20;
constexpr std::size_t batch = 32;

RecessionAt recession_of(const ExposureHistory& history, const MeshedBody<2>& meshed) {
  if (history.last().recession.size() == 0) {
    return {};
  }
  return [&history, &meshed, known = -1.0, lost = Vector()](double x, double cycle) mutable {
    if (std::exchange(known, cycle) != cycle) {
      lost = history.recession_at(cycle);
    }
    return lost.size() > 1
               ? std::max(0.0, mesh::stencil_at(meshed.layout.arcs, meshed.body.shape.arc_at(x)).of(lost))
               : lost.sum();
  };
}

/// In plane strain a grain stands for all those behind it.
Grains grains_of(const Problem& problem, std::size_t body) {
  const double size = problem.damage.grain_size;
  const auto& volume = problem.bodies[body].material.kinetics->reference_volume;
  return {size, volume ? size * size * problem.thickness / *volume : 1, problem.damage.seed, body};
}

void report_rows(const Realisation& drawn, std::size_t index, std::size_t body, Observer& observer) {
  const HistoryValue number{"realisation", "1", static_cast<double>(index)};
  const HistoryValue of_body{"body", "1", static_cast<double>(body)};
  observer.on_row(realisations_table,
                  {number,
                   of_body,
                   {"first_failure", "cycles", std::min(drawn.first_failure, longest_life)},
                   {"cracks", "1", static_cast<double>(drawn.cracks.size())},
                   {"pits", "1", static_cast<double>(drawn.pits.size())}});
  for (const Pit& pit : drawn.pits) {
    observer.on_row(pits_table, {number,
                                 {"cycle", "1", pit.cycle},
                                 of_body,
                                 {"x", "m", pit.x},
                                 {"thickness", "m", pit.depth},
                                 {"length", "m", pit.length}});
  }
}

double quantile(std::vector<double> sample, double probability) {
  std::ranges::sort(sample);
  return sample[static_cast<std::size_t>(std::ceil(probability * static_cast<double>(sample.size()))) - 1];
}

struct Drawings {
  std::vector<Frame> volumes;
  std::vector<Grid> patterns;
};

RealisationsSummary draw_body(const Evolution<2>& evolution, std::size_t body, Drawings& drawings,
                              Observer& observer, const std::function<void(double)>& on_progress) {
  const Model<2>& model = evolution.model();
  Problem problem = model.problem();
  problem.run.cycles = evolution.now().cycle;
  const DamageState<2> future = damage_to_come(evolution, body);
  const auto threads = static_cast<std::size_t>(std::min(model.context().threads, 8));
  std::deque<RandomBody> copies;
  while (copies.size() < threads) {
    copies.emplace_back(problem, model.meshed(body), future.damage(), grains_of(problem, body),
                        recession_of(future.damage().history, model.meshed(body)));
  }
  CrackProbability probability(copies.front());
  const auto count = static_cast<std::size_t>(problem.damage.realisations);
  std::vector<double> failures;
  RealisationsSummary summary;
  while (failures.size() < count) {
    std::vector<Realisation> drawn(std::min(batch, count - failures.size()));
    for_each_index(threads, model.context().threads, [&](std::size_t thread) {
      for (std::size_t i = thread; i < drawn.size(); i += threads) {
        drawn[i] = copies[thread].realise(failures.size() + i);
      }
    });
    for (const Realisation& one : drawn) {
      report_rows(one, failures.size(), body, observer);
      if (failures.size() < drawings.patterns.size()) {
        append_cracks(drawings.patterns[failures.size()], body, copies.front().cracks_to_draw(one));
      }
      probability.add(one);
      failures.push_back(one.first_failure);
      summary.cracked_share += one.cracks.empty() ? 0 : 1;
      summary.mean_pits += static_cast<double>(one.pits.size());
    }
    on_progress(static_cast<double>(failures.size()) / static_cast<double>(count));
  }
  for (Frame& frame : drawings.volumes) {
    append_rows(frame.volume.cell_data, {"crack_probability", "1"}, probability.at(frame.cycle));
  }
  return {quantile(failures, 0.1), quantile(failures, 0.5),
          summary.cracked_share / static_cast<double>(count), summary.mean_pits / static_cast<double>(count),
          probability.complete_until()};
}

}  // namespace

std::vector<std::optional<RealisationsSummary>> report_realisations(
    const Evolution<2>& evolution, std::vector<Frame> volumes, Observer& observer,
    const std::function<void(double)>& on_progress) {
  const Model<2>& model = evolution.model();
  const auto count = static_cast<std::size_t>(model.problem().damage.realisations);
  Drawings drawings{std::move(volumes), std::vector<Grid>(std::min(count, drawn_patterns))};
  std::vector<std::optional<RealisationsSummary>> summaries(model.body_count());
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const int cells = model.meshed(body).mesh.cell_count();
    for (Frame& frame : drawings.volumes) {
      append_body_numbers(frame.volume, body, cells);
      if (!evolution.material().damage(body)) {
        append_rows(frame.volume.cell_data, {"crack_probability", "1"}, Vector::Zero(cells));
      }
    }
    if (evolution.material().damage(body)) {
      summaries[body] = draw_body(evolution, body, drawings, observer, [&](double fraction) {
        on_progress((static_cast<double>(body) + fraction) / static_cast<double>(model.body_count()));
      });
    }
  }
  for (const Frame& frame : drawings.volumes) {
    observer.on_drawing(probability_series, frame.cycle, frame.volume);
  }
  for (double number = 0; const Grid& pattern : drawings.patterns) {
    observer.on_drawing(patterns_series, number++, pattern);
  }
  return summaries;
}

}  // namespace tribodamage::solver
