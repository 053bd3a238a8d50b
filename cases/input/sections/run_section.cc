#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"
#include "mesh/shapes/imported_body.h"

namespace tribodamage::cases {
namespace {

constexpr int most_duty_blocks = 1000;

constexpr auto run_key_table = std::to_array<Key>({
    {.path = "probes",
     .kind = Kind::table_list,
     .description = "A point whose stress, temperature and damage are reported."},
    {.path = "probes.name",
     .kind = Kind::text,
     .required = true,
     .description = "Its own, among the probes."},
    {.path = "probes.body", .kind = Kind::text, .required = true, .description = "The name of a body."},
    {.path = "probes.at",
     .kind = Kind::numbers,
     .unit = "m",
     .required = true,
     .description = "x and y, and z in 3D, inside the body or on its boundary."},

    {.path = "mesh",
     .kind = Kind::table,
     .description = "The program sizes the mesh itself. These keys adjust it."},
    {.path = "mesh.refinement",
     .range = {.least = 0.25, .most = 8},
     .fallback = "1",
     .description = "Divides every cell size."},
    {.path = "mesh.fine_half_width",
     .unit = "m",
     .range = body_sizes,
     .description =
         "Of the finely meshed zone about the origin. If absent, it is estimated. Needs a contact."},

    {.path = "mesh.adapt",
     .kind = Kind::flag,
     .description = "Whether your own meshes are smoothed and refined at the contact and the hot spot. If "
                    "absent, they are."},
    {.path = "mesh.tolerance",
     .range = {.least = 1e-3, .most = 1},
     .description =
         "They are refined until the life's estimated error is below this, or below 0.1 if it is absent."},
    {.path = "run", .kind = Kind::table, .description = "How far the simulation goes."},
    {.path = "run.cycles",
     .kind = Kind::whole,
     .range = {.least = 1, .most = 1e15},
     .fallback = "1",
     .description = "`1e9` counts as a whole number. With a duty, the default is once through it."},
    {.path = "run.frames",
     .kind = Kind::whole,
     .range = {.least = 1, .most = 1000},
     .fallback = "10",
     .description = "How many times the fields are written."},
    {.path = "run.tolerance",
     .range = {.least = 1e-5, .most = 0.1},
     .fallback = "0.01",
     .description = "The relative error allowed in a step over cycles."},
    {.path = "run.solver",
     .kind = Kind::choice,
     .choices = "auto direct iterative",
     .description =
         "Factorise the bodies, or use multigrid, which needs 3D and is what several ranks can share. "
         "If absent or `auto`, the program chooses by size, memory and ranks."},
});

void check_position(const CaseBuilder& builder, const Section& section, const solver::Probe& probe) {
  const auto& shape = builder.problem.bodies[probe.body].shape;
  if (builder.bodies[probe.body].shape_known && !shape.imported && !shape.contains(probe.at)) {
    section.refuse(
        "at", fmt::format("it is outside the body, which lies within x = ±{:.10g} m and between {} = 0 and "
                          "{:.10g} m; move it inside",
                          shape.half_length(), shape.is_solid() ? 'z' : 'y',
                          shape.is_upper ? shape.full_depth() : -shape.full_depth()));
  }
}

void read_probes(CaseBuilder& builder) {
  std::set<std::string> names;
  for (const Section& section : builder.root.entries("probes")) {
    solver::Probe probe;
    if (section.store("name", probe.name)) {
      section.check_name(section.path_of("name"), probe.name);
      if (!names.insert(probe.name).second) {
        section.refuse("name", "another probe has this name; give each its own");
      }
    }
    const bool body_known = section.store_reference("body", "bodies", builder.body_names(), probe.body);
    if (std::vector<double> at; section.store("at", at) && !builder.diagnostics().doubts("model.geometry")) {
      if (const bool is_solid = builder.geometry == mesh::Geometry::three_dimensional;
          at.size() != (is_solid ? 3 : 2)) {
        section.refuse("at", is_solid ? R"(it must be three lengths, such as ["0 mm", "0 mm", "-0.1 mm"])"
                                      : R"(it must be two lengths, x and y, such as ["0 mm", "-0.1 mm"])");
      } else if (body_known) {
        probe.at = {at[0], at[1], is_solid ? at[2] : 0};
        check_position(builder, section, probe);
      }
    }
    builder.problem.probes.push_back(probe);
  }
}

void read_solver(CaseBuilder& builder, const Section& run) {
  solver::SolverKind& kind = builder.problem.run.solver;
  if (!run.store("solver", kind) || kind != solver::SolverKind::iterative) {
    return;
  }
  const auto has_fields = [](const solver::Body& body) {
    return body.shape.imported && body.shape.imported->fields;
  };
  if (std::ranges::any_of(builder.problem.bodies, has_fields)) {
    run.refuse("solver", "the body's fields are given, so there is nothing to solve; remove it");
  } else if (builder.geometry != mesh::Geometry::three_dimensional &&
             !builder.diagnostics().doubts("model.geometry")) {
    run.refuse("solver", R"(the iterative solver needs model.geometry = "3d"; remove it, or give "direct")");
  }
}

}  // namespace

std::span<const Key> run_keys() {
  return run_key_table;
}

void read_probes_mesh_and_run(CaseBuilder& builder) {
  read_probes(builder);

  const Section mesh = builder.root.table_or_defaults("mesh");
  if (builder.is_lone_body()) {
    mesh.refuse("fine_half_width", "a lone body has no contact zone; remove it, and use mesh.refinement");
  }
  mesh.store("refinement", builder.problem.mesh.refinement);
  mesh.store("fine_half_width", builder.problem.mesh.fine_half_width);

  mesh.store("adapt", builder.problem.mesh.adapts);
  mesh.store("tolerance", builder.problem.mesh.tolerance);
  if (std::ranges::none_of(builder.bodies, [](const auto& entry) { return entry.section.has("mesh"); })) {
    for (const char* key : {"adapt", "tolerance"}) {
      mesh.refuse(key, "it is for a body with a mesh of your own; remove it");
    }
  } else if (!builder.problem.mesh.adapts) {
    mesh.refuse("tolerance", "nothing is refined, as adapt is false; remove one of them");
  }

  const Section run = builder.root.table_or_defaults("run");
  double duty_cycles = 0;
  for (const solver::DutyBlock& block : builder.problem.duty) {
    duty_cycles += block.cycles;
  }
  if (duty_cycles > 0 && !run.has("cycles")) {
    run.fill_in("cycles", duty_cycles);
  }
  if (run.store("cycles", builder.problem.run.cycles) && duty_cycles > 0 &&
      !builder.diagnostics().doubts_part_of("duty")) {
    const double most =
        std::floor(most_duty_blocks / static_cast<double>(builder.problem.duty.size())) * duty_cycles;
    if (builder.problem.run.cycles > most) {
      run.refuse("cycles", fmt::format("a run may go through {} blocks of its duty; give at most {:.15g} "
                                       "cycles, or make every block longer in proportion",
                                       most_duty_blocks, most));
    }
  }
  run.store("frames", builder.problem.run.frames);
  run.store("tolerance", builder.problem.run.tolerance);
  read_solver(builder, run);
}

}  // namespace tribodamage::cases
