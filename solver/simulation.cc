#include "solver/simulation.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <sys/resource.h>

#include "solver/fem/library_threads.h"
#include "solver/results/findings.h"
#include "solver/results/frame_builder.h"
#include "solver/results/life_tables.h"
#include "solver/results/random_results.h"
#include "solver/results/records.h"
#include "solver/results/warnings.h"

namespace tribodamage::solver {
namespace {

constexpr int dim = 2;

/// A part of the progress bar.
struct Activity {
  Observer& observer;
  std::string_view name;
  double begin = 0;
  double end = 0;

  void report(double fraction) const { observer.on_progress(name, std::lerp(begin, end, fraction)); }
  /// Steps lengthen as the surfaces wear in, so the work goes more nearly as the root of the cycles.
  void report(const Evolution<dim>& evolution) const {
    report(std::sqrt(evolution.now().cycle / evolution.model().problem().run.cycles));
  }
};

/// Runs the case at half the resolution, and again for as long as that shows the mesh plan to be wrong.
std::vector<BodyFindings> run_coarse(const Context& context, MeshPlan& plan, const Activity& activity) {
  const Problem& problem = context.problem;
  constexpr int most_corrections = 6;
  constexpr int most_narrowings = 3;
  for (int corrections = 0, narrowings = 0;;) {
    activity.report(0);
    try {
      Evolution<dim> evolution({context, problem.mesh.refinement / 2}, 4 * problem.run.tolerance, 1);
      const Extent first = problem.contact
                               ? widest_contact(evolution.model().pair()->interface(), evolution.now().solved)
                               : Extent{};
      const auto plan_changes = [&] {
        return problem.contact && corrections < most_corrections &&
               plan.correct(first, evolution.extremes().farthest_contact);
      };
      evolution.advance([&] { activity.report(evolution); });
      if (!plan_changes()) {
        return find_body_results(evolution);
      }
      ++corrections;
    } catch (const ContactLeftMesh&) {
      if (!plan.widen()) {
        throw;
      }
    } catch (const ThermoelasticInstability& instability) {
      // A stable hot patch may be narrower than the cells.
      if (++narrowings > most_narrowings) {
        throw;
      }
      plan.narrow(instability.hottest_x());
    }
  }
}

/// The Bernoulli chain takes at most one step a cycle.
void refuse_bernoulli_overflow(const Evolution<dim>& evolution) {
  for (std::size_t body = 0; body < evolution.model().body_count(); ++body) {
    const auto damage = evolution.damage(body);
    if (!damage || damage->chain.kind() != materials::ChainKind::bernoulli) {
      continue;
    }
    const double chance =
        (damage->chain.states() - 1) * damage->grid.peaks().greatest(damage->history.last().rate);
    if (chance > 1) {
      throw BadInput(
          "damage.chain",
          fmt::format("\"bernoulli\" needs a step probability w = (K − 1)·ΔE of at most 1 a cycle, but body "
                      "\"{}\" has w = {:.4g} at cycle {:g}. Use \"poisson\", or a shorter motion.period",
                      evolution.model().problem().bodies[body].name, chance, evolution.now().cycle));
    }
  }
}

/// Of many instants it shows a dozen, the last among them.
void show_cycle(const FrameBuilder<dim>& frames, const SolvedCycle& cycle, Observer& observer, int threads) {
  const std::size_t last = cycle.instants.size() - 1;
  const std::size_t shown = std::clamp<std::size_t>(last, 1, 12);
  const auto instant = [&](std::size_t i) { return (i * last + shown / 2) / shown; };
  Grid grid = frames.fields_grid(instant(1));
  for (std::size_t i = 1; i <= shown; ++i) {
    const Grid present = std::exchange(grid, {});
    for_each_index(i < shown ? 2 : 1, threads, [&](std::size_t task) {
      if (task == 0) {
        observer.on_instant(cycle.instants[instant(i)].when.cycle_time, present);
      } else {
        grid = frames.fields_grid(instant(i + 1));
      }
    });
  }
}

Summary summarise(const Evolution<dim>& evolution, const FrameBuilder<dim>& frames,
                  const std::vector<BodyFindings>& coarse,
                  const std::vector<std::optional<RealisationsSummary>>& drawn) {
  const Model<dim>& model = evolution.model();
  const Problem& problem = model.problem();
  Summary summary{.cycles = evolution.now().cycle,
                  .time = moment(evolution.now().cycle, problem.motion).time};
  if (const ContactPair* pair = model.pair()) {
    summary.contact = summarise_contact(pair->interface(), evolution.described().solved, problem);
  }
  std::vector<BodyFindings> fine = find_body_results(evolution);
  for (std::size_t body = 0; body < fine.size(); ++body) {
    BodySummary& found = fine[body].summary;
    if (found.life) {
      found.life->error_estimate = life_error_estimate(fine[body], coarse[body]);
    }
    const auto& kinetics = problem.bodies[body].material.kinetics;
    if (kinetics && kinetics->reference_volume) {
      const double reference_section = *kinetics->reference_volume / problem.thickness;
      found.part_life = model.context().meter.time(
          "chains", [&] { return part_life(damage_to_come(evolution, body).damage(), reference_section); });
    }
    if (!frames.cracks(body).empty()) {
      found.crack = frames.cracks(body).front().summary;
    }
    found.realisations = drawn[body];
    summary.bodies.push_back(found);
  }
  summary.probes = read_probes(evolution);
  summary.warnings = collect_warnings(evolution, fine, coarse);
  return summary;
}

std::int64_t unknowns_of(const Problem& problem, const mesh::Mesh<dim>& mesh) {
  return static_cast<std::int64_t>(mesh.node_count()) * (dim + (problem.heat.enabled ? 1 : 0));
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

}  // namespace

Preview preview(const Problem& problem) {
  const MeshPlan plan(problem, regimes_of(problem));
  // Measured: the libraries, and a little more than linear growth with the factors.
  Preview result{.hertz = plan.hertz(), .peclet_number = plan.peclet_number(), .expected_memory = 230e6};
  for (std::size_t index = 0; const Body& body : problem.bodies) {
    const mesh::Layout layout = plan.layout(index++, problem.mesh.refinement);
    const mesh::Mesh<dim> mesh = mesh::make_mesh(body.shape, layout);
    result.bodies.push_back({body.name, mesh.cell_count(), unknowns_of(problem, mesh), layout.depths[2]});
    result.expected_memory += 1000 * std::pow(static_cast<double>(unknowns_of(problem, mesh)), 1.1);
  }
  return result;
}

Summary simulate(const Problem& problem, Observer& observer, int threads) {
  keep_libraries_on_one_thread();
  Meter meter;
  const std::vector<Regime> regimes = regimes_of(problem);
  MeshPlan plan(problem, regimes);
  const Context context{problem, regimes, plan, meter, threads};
  const std::vector<BodyFindings> coarse =
      run_coarse(context, plan, {observer, "solving on the coarse mesh", 0, 0.15});

  observer.on_progress("assembling and factorising", 0.15);
  const std::int64_t coarse_factorisations = meter.cost().factorisations;
  Model<dim> model(context, problem.mesh.refinement);
  const std::int64_t matrices = meter.cost().factorisations - coarse_factorisations;

  const Activity cycling{observer, "running the cycles", 0.4, problem.damage.realisations > 0 ? 0.6 : 0.97};
  cycling.report(0);
  Evolution<dim> evolution(std::move(model), problem.run.tolerance, problem.run.frames);
  const auto after_step = [&] {
    refuse_bernoulli_overflow(evolution);
    observer.on_step(history_row(evolution));
    cycling.report(evolution);
  };
  after_step();
  report_tables(evolution, observer);
  FrameBuilder<dim> frames(evolution);
  const bool draws = problem.damage.realisations > 0;
  std::vector<Frame> volumes;
  while (!evolution.has_ended()) {
    evolution.advance(after_step);
    meter.time("output", [&] {
      Frame frame = frames.frame();
      observer.on_frame(frame);
      if (draws) {
        frame.volume.point_data = frame.volume.cell_data = {};
        volumes.push_back({.cycle = frame.cycle, .volume = std::move(frame.volume)});
      }
      report_tables(evolution, observer);
    });
  }

  observer.on_progress("working out the lives", cycling.end);
  std::vector<std::optional<RealisationsSummary>> drawn(problem.bodies.size());
  if (draws) {
    const Activity drawing{observer, "drawing the realisations", cycling.end, 0.99};
    drawn = meter.time("realisations", [&] {
      return report_realisations(evolution, std::move(volumes), observer,
                                 [&](double fraction) { drawing.report(fraction); });
    });
  }
  Summary summary = summarise(evolution, frames, coarse, drawn);
  meter.time("output", [&] {
    show_cycle(frames, evolution.now().solved, observer, threads);
    report_particles(evolution, observer);
    report_lives(evolution, observer);
    observer.on_state(state_arrays(evolution));
  });
  summary.cost = meter.cost();
  summary.cost.matrices = matrices;
  summary.cost.peak_memory = peak_memory();
  for (std::size_t body = 0; body < problem.bodies.size(); ++body) {
    summary.cost.unknowns += unknowns_of(problem, evolution.model().meshed(body).mesh);
  }
  return summary;
}

}  // namespace tribodamage::solver
