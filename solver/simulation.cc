#include "solver/simulation.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <mutex>
#include <stdexcept>

#include <fmt/format.h>
#include <sys/resource.h>

#include "materials/base/memory.h"
#include "solver/cycle/members.h"
#include "solver/linalg/library_threads.h"
#include "solver/parallel/tasks.h"
#include "solver/results/body_results.h"
#include "solver/results/frame_builder.h"
#include "solver/results/life_tables.h"
#include "solver/results/random_results.h"
#include "solver/results/records.h"
#include "solver/results/warnings.h"
#include "solver/run/agreeing_observer.h"
#include "solver/run/coarse_run.h"

namespace tribodamage::solver {
namespace {

/// A part of the progress bar.
struct Activity {
  Observer& observer;
  std::string_view name;
  double begin = 0;
  double end = 0;

  void report(double fraction) const { observer.on_progress(name, std::lerp(begin, end, fraction)); }
  /// Steps lengthen as the surfaces wear in, so the work goes more nearly as the root of the cycles.
  void report(double cycle, const Problem& problem) const { report(std::sqrt(cycle / problem.run.cycles)); }
};

/// The frames' meshes, for the realisations to draw on. They differ only in their points.
void serialise_volumes(Archive& archive, std::vector<Frame>& volumes) {
  volumes.resize(archive.size(volumes.size()));
  for (Frame& frame : volumes) {
    if (Grid& grid = frame.volume; &frame == &volumes.front()) {
      archive("shape", grid.shape)("offsets", grid.offsets)("connectivity", grid.connectivity);
    } else if (archive.loads()) {
      grid = volumes.front().volume;
    }
    archive("cycle", frame.cycle)("points", frame.volume.points);
  }
}

/// The Bernoulli chain takes at most one step a cycle.
template <int dim>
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
template <int dim>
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

template <int dim>
Summary summarise(const Evolution<dim>& evolution, const FrameBuilder<dim>& frames,
                  const std::vector<BodyResults>& coarse,
                  const std::vector<std::optional<RealisationsSummary>>& drawn) {
  const Model<dim>& model = evolution.model();
  const Problem& problem = model.problem();
  Summary summary{.cycles = evolution.now().cycle,
                  .time = moment(evolution.now().cycle, problem.motion).time};
  if (const ContactPair* pair = model.pair()) {
    summary.contact = summarise_contact(pair->interface(), evolution.described().solved, problem);
  }
  std::vector<BodyResults> fine = find_body_results(evolution);
  for (std::size_t body = 0; body < fine.size(); ++body) {
    BodySummary& found = fine[body].summary;
    if (found.life) {
      found.life->error_estimate = coarse.empty() ? std::numeric_limits<double>::quiet_NaN()
                                                  : life_error_estimate(fine[body], coarse[body]);
    }
    if (const auto volumes = reference_volumes(problem, body); !volumes.empty()) {
      found.part_life = model.context().meter.time(
          "chains", [&] { return part_life(damage_to_come(evolution, body).damage(), volumes); });
    }
    if (!frames.cracks(body).empty()) {
      found.crack = frames.cracks(body).front().summary;
    }
    found.realisations = drawn[body];
    summary.bodies.push_back(found);
  }
  summary.probes = read_probes(evolution);
  summary.warnings = collect_warnings(evolution, fine, coarse.empty() ? fine : coarse);
  return summary;
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

template <int dim>
Summary simulate_in(const Problem& problem, Observer& observer, int threads, std::vector<Array> checkpoint,
                    const Ranks& ranks) {
  const SingleThreadedLibraries single_threaded;
  Meter meter;
  const std::vector<Regime> regimes = regimes_of(problem);
  MeshPlan plan(problem, regimes);
  const Context context{problem, regimes, plan, meter, threads, ranks};
  Checkpoints checkpoints(observer, std::move(checkpoint));
  const Activity sizing{observer, "solving on the coarse mesh", 0, 0.15};
  // Given fields have no second resolution.
  CoarseResults<dim> coarse =
      has_given_fields(problem.bodies.front())
          ? CoarseResults<dim>()
          : run_coarse<dim>(context, plan, checkpoints, [&](double cycle) { sizing.report(cycle, problem); });
  checkpoints.pause([&] {
    observer.on_progress(problem.is_iterative() ? "assembling" : "assembling and factorising", 0.15);
  });
  const Activity cycling{observer, "running the cycles", 0.4, problem.damage.realisations > 0 ? 0.6 : 0.97};
  const bool starts = !checkpoints.holds(fine_part);
  std::unique_ptr<Evolution<dim>> made = std::move(coarse.fine);
  if (!made) {
    const std::int64_t coarse_factorisations = meter.cost().factorisations;
    Model<dim> model(context, problem.mesh.refinement);
    coarse.matrices = meter.cost().factorisations - coarse_factorisations;
    checkpoints.pause([&] { cycling.report(0); });
    const auto make = [&](Archive* stored) {
      made = std::make_unique<Evolution<dim>>(std::move(model), problem.run.tolerance, problem.run.frames,
                                              stored);
    };
    starts ? make(nullptr) : checkpoints.take(fine_part, [&](Archive& archive) { make(&archive); });
  }
  Evolution<dim>& evolution = *made;
  const bool draws = problem.damage.realisations > 0;
  FrameBuilder<dim> frames(evolution, observer.wants_fields() || draws);  // realisations draw on the frames
  std::vector<Frame> volumes;
  const auto serialise_frames = [&](Archive& archive) {
    frames.serialise(archive);
    archive.within("volumes", [&] { serialise_volumes(archive, volumes); });
  };
  if (starts) {
    refuse_bernoulli_overflow(evolution);
    observer.on_step(history_row(evolution));
    report_tables(evolution, observer);
  } else {
    checkpoints.take(frames_part, serialise_frames);
  }
  checkpoints.follow(fine_part, [&](Archive& archive) { evolution.serialise(archive); });
  checkpoints.follow(frames_part, serialise_frames);

  const auto pause = [&] { checkpoints.pause([&] { cycling.report(evolution.now().cycle, problem); }); };
  const auto after_step = [&] {
    refuse_bernoulli_overflow(evolution);
    observer.on_step(history_row(evolution));
    pause();
  };
  pause();
  while (evolution.can_advance()) {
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

  checkpoints.pause([&] { observer.on_progress("working out the lives", cycling.end); });
  std::vector<std::optional<RealisationsSummary>> drawn(problem.bodies.size());
  if constexpr (dim == 2) {
    if (draws) {
      const Activity drawing{observer, "drawing the realisations", cycling.end, 0.99};
      drawn = meter.time("realisations", [&] {
        return report_realisations(evolution, volumes, observer, [&](double fraction) {
          checkpoints.pause([&] { drawing.report(fraction); });
        });
      });
    }
  }
  Summary summary = summarise(evolution, frames, coarse.bodies, drawn);
  meter.time("output", [&] {
    show_cycle(frames, evolution.now().solved, observer, threads);
    report_particles(evolution, observer);
    report_lives(evolution, observer);
    observer.on_state(state_arrays(evolution));
    checkpoints.offer(Occasion::end);
  });
  summary.cost = meter.cost();
  summary.cost.matrices = coarse.matrices;
  summary.cost.peak_memory = ranks.sum(peak_memory());
  summary.cost.is_iterative = problem.is_iterative();
  summary.cost.ranks = ranks.count();
  for (std::size_t body = 0; body < problem.bodies.size(); ++body) {
    summary.cost.unknowns += unknowns_of(problem, *evolution.model().meshed(body).discretisation);
  }
  return summary;
}

/// The problem names its solver.
Summary simulate_placed(const Problem& problem, Observer& observer, int threads,
                        std::vector<Array> checkpoint, const Ranks& ranks) {
  if (!problem.is_iterative() && !ranks.is_alone()) {
    throw std::logic_error("only the iterative solver runs on several ranks");
  }
  // PETSc and MPI take one thread at a time.
  static std::mutex petsc_mutex;
  const auto lock = problem.is_iterative() ? std::unique_lock(petsc_mutex) : std::unique_lock<std::mutex>();
  threads = problem.is_iterative() ? 1 : threads;

  AgreeingObserver agreeing(observer, ranks);
  copy_from_first(ranks, checkpoint);
  const auto run = problem.bodies.front().shape.is_solid() ? simulate_in<3> : simulate_in<2>;
  try {
    return run(problem, agreeing, threads, std::move(checkpoint), ranks);
  } catch (const CannotContinue& reason) {
    observer.on_restart(reason.what());
    return run(problem, agreeing, threads, {}, ranks);
  }
}

}  // namespace

Summary simulate(const Problem& problem, Observer& observer, int threads, std::vector<Array> checkpoint,
                 const Placement& placement) {
  const Ranks& ranks = placement.ranks;
  const bool is_solid = problem.bodies.front().shape.is_solid();
  const bool is_chosen = is_solid && problem.run.solver == SolverKind::automatic;
  // The preview has refusals of its own for a part.
  const bool needs_preview =
      !placement.is_iterative && (is_chosen || std::ranges::any_of(problem.bodies, [](const Body& body) {
                                    return body.shape.imported != nullptr;
                                  }));
  const bool is_iterative = needs_preview
                                ? preview(problem, ranks).is_iterative
                                : placement.is_iterative.value_or(is_solid && problem.is_iterative());
  Problem placed = problem;
  placed.run.solver = is_iterative ? SolverKind::iterative : SolverKind::direct;
  try {
    return simulate_placed(placed, observer, threads, std::move(checkpoint), ranks);
  } catch (const NoConvergence&) {
    // A case that the direct solver can solve must not fail for a choice that was made for speed.
    placed.run.solver = SolverKind::direct;
    if (!is_iterative || !is_chosen || !ranks.is_alone() ||
        preview(placed).expected_memory > usable_memory()) {
      throw;
    }
    observer.on_restart("the iterative solver has found no solution, and the direct one may");
    return simulate_placed(placed, observer, threads, {}, ranks);
  }
}

}  // namespace tribodamage::solver
