// What can be said of a case before it is solved: its meshes, its memory, and the solver.

#include "solver/run/preview.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "materials/base/memory.h"
#include "mesh/shapes/meshing.h"
#include "solver/cycle/contact_interface.h"
#include "solver/fem/meshed_body.h"
#include "solver/motion/regime.h"
#include "solver/planning/mesh_plan.h"

namespace tribodamage::solver {
namespace {

// The constants are fitted to the runs in docs/performance.md.
constexpr double library_bytes = 230e6;
/// Beyond about this, CHOLMOD cannot count a factor's entries.
constexpr double largest_factor_bytes = 16e9;
/// From here on the iterative solver is the faster, if the contact has few states.
constexpr std::int64_t many_unknowns = 200'000;
constexpr int least_cells_a_rank = 50;

double direct_bytes(const Preview::BodyMesh& body, bool is_solid) {
  return 1000 * std::pow(static_cast<double>(body.unknowns), is_solid ? 1.27 : 1.1);
}

/// Every rank has the libraries and the meshes' description. They share the rest.
double iterative_bytes(std::int64_t unknowns, int ranks) {
  constexpr double shared = 4200;
  constexpr double on_each = 300;
  return ranks * library_bytes + static_cast<double>(unknowns) * (shared + ranks * on_each);
}

/// The direct solver pays once for any number of the contact's states, and the iterative one for each.
bool has_few_contact_states(const Problem& problem, const std::vector<Regime>& regimes) {
  const bool presses_in_steps = problem.contact && problem.motion.kind == MotionKind::stationary &&
                                !problem.contact->friction.is_zero();
  return regimes.size() == 1 && !regimes.front().schedule.varies_over_run() &&
         !regimes.front().schedule.varies_in_cycle() && !presses_in_steps &&
         problem.motion.kind != MotionKind::reciprocating && !problem.heat.is_transient &&
         std::ranges::none_of(problem.bodies, wears);
}

void choose_solver(const Problem& problem, const std::vector<Regime>& regimes, const Ranks& ranks,
                   Preview& preview) {
  const bool is_solid = problem.bodies.front().shape.is_solid();
  std::int64_t unknowns = 0;
  std::int64_t fewest_cells = std::numeric_limits<std::int64_t>::max();
  double direct = library_bytes;
  double largest = 0;
  for (const Preview::BodyMesh& body : preview.bodies) {
    unknowns += body.unknowns;
    fewest_cells = std::min(fewest_cells, body.cells);
    direct += direct_bytes(body, is_solid);
    largest = std::max(largest, direct_bytes(body, is_solid));
  }
  const auto choice = [&]() -> std::pair<bool, std::string> {
    if (!is_solid || has_given_fields(problem.bodies.front())) {
      return {false, is_solid ? "the fields are given" : "the case is in 2D"};
    }
    if (problem.run.solver != SolverKind::automatic) {
      return {problem.is_iterative(), "run.solver asks for it"};
    }
    if (!ranks.is_alone()) {
      const bool divides = fewest_cells >= std::int64_t{least_cells_a_rank} * ranks.count();
      return {divides, divides ? "several ranks share the work" : "a mesh is too small to share"};
    }
    if (largest > largest_factor_bytes ||
        (direct > usable_memory() && direct > iterative_bytes(unknowns, 1))) {
      return {true, fmt::format("the direct solver would need {:.3g} GiB", direct / 0x1p30)};
    }
    if (unknowns > many_unknowns && has_few_contact_states(problem, regimes)) {
      return {true, "it is the faster for so many unknowns and so few states of the contact"};
    }
    return {false, "it fits in memory, and is the faster here"};
  };
  std::tie(preview.is_iterative, preview.solver_reason) = choice();
  preview.ranks = preview.is_iterative ? ranks.count() : 1;
  preview.expected_memory = preview.is_iterative ? iterative_bytes(unknowns, ranks.count()) : direct;
}

template <int dim>
void require_probes_inside(const Problem& problem, std::size_t body, const mesh::Mesh<dim>& mesh) {
  const mesh::Locator<dim> locator(mesh);
  for (std::size_t i = 0; i < problem.probes.size(); ++i) {
    if (problem.probes[i].body != body || !problem.bodies[body].shape.imported) {
      continue;
    }
    const mesh::Point<dim> given(problem.probes[i].at.data());
    const mesh::Location<dim> nearest = locator.nearest(given);
    if (const double distance = (mesh.position(nearest) - given).norm();
        distance > 0.02 * mesh.edges(nearest.cell).norm()) {
      throw BadInput(fmt::format("probes[{}].at", i),
                     fmt::format("it is about {:.3g} m outside the body; move it inside", distance));
    }
  }
}

template <int dim>
Preview preview_in(const Problem& problem, const Ranks& ranks) {
  const std::vector<Regime> regimes = regimes_of(problem);
  const MeshPlan plan(problem, regimes);
  Preview result{.hertz = plan.hertz(), .peclet_number = plan.peclet_number()};
  for (std::size_t index = 0; const Body& body : problem.bodies) {
    const mesh::Layout layout = plan.layout(index++, problem.mesh.refinement);
    const auto discretisation = discretise<dim>(problem, body, layout);
    const mesh::Mesh<dim>& mesh = discretisation->mesh();
    require_probes_inside(problem, index - 1, mesh);
    double smallest = std::numeric_limits<double>::infinity();
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      smallest = std::min(smallest, mesh.edges(cell).colwise().norm().minCoeff());
    }
    result.bodies.push_back({body.name, mesh.cell_count(), unknowns_of(problem, *discretisation), smallest});
  }
  choose_solver(problem, regimes, ranks, result);
  return result;
}

/// At both resolutions of a run.
template <int dim>
void rehearse(const Problem& problem) {
  const std::vector<Regime> regimes = regimes_of(problem);
  const MeshPlan plan(problem, regimes);
  // Generated meshes are made to meet.
  const bool may_not_meet = problem.contact && !std::ranges::all_of(problem.bodies, [](const Body& body) {
                              return mesh::meshing_of(body.shape).is_generated;
                            });
  for (const double refinement : {problem.mesh.refinement / 2, problem.mesh.refinement}) {
    for (const Regime& regime : regimes) {
      std::ignore = regime.schedule.instants(regime.begin(), refinement);
    }
    if (may_not_meet) {
      const auto meshed = [&](std::size_t body) {
        return MeshedBody<dim>(problem, problem.bodies[body], plan.layout(body, refinement));
      };
      std::ignore = interface_between(meshed(problem.contact->upper), meshed(problem.contact->lower),
                                      needs_of(problem, regimes, plan));
    }
  }
}

}  // namespace

Preview preview(const Problem& problem, const Ranks& ranks) {
  return problem.bodies.front().shape.is_solid() ? preview_in<3>(problem, ranks)
                                                 : preview_in<2>(problem, ranks);
}

Preview check(const Problem& problem, const Ranks& ranks) {
  Preview found = preview(problem, ranks);
  problem.geometry() == mesh::Geometry::three_dimensional ? rehearse<3>(problem) : rehearse<2>(problem);
  return found;
}

}  // namespace tribodamage::solver
