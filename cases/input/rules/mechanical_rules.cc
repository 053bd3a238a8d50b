#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "cases/input/rules/rules.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "solver/problem/faces.h"

namespace tribodamage::cases {
namespace {

using materials::Quantity;
using materials::Variable;
using solver::MotionKind;

/// The keys of the loads and temperatures that depend on cycle_time.
std::vector<std::string> keys_varying_in_cycle(const solver::Problem& problem) {
  std::vector<std::string> keys;
  const auto add = [&](const std::optional<Quantity>& quantity) {
    if (quantity && quantity->varies_in_cycle()) {
      keys.push_back(quantity->key());
    }
  };
  if (problem.contact) {
    std::ranges::for_each(solver::holder_loads(*problem.contact), add);
  }
  for (const auto& block : problem.duty) {
    add(block.normal_load);
  }
  for (const auto& body : problem.bodies) {
    add(body.temperature);
    add(body.bulk_stress);
    for (const auto& boundary : body.boundaries) {
      add(boundary.pressure);
    }
  }
  return keys;
}

std::set<std::string> wear_laws_in_use(const CaseBuilder& builder) {
  std::set<std::string> paths;
  for (const auto& body : builder.bodies) {
    if (body.material && body.material->has("wear")) {
      paths.insert(body.material->path_of("wear"));
    }
    for (const Section& region : body.part ? body.inner_materials : std::vector<Section>()) {
      if (region.has("wear")) {
        paths.insert(region.path_of("wear"));
      }
    }
  }
  return paths;
}

void check_static(const CaseBuilder& builder) {
  if (frets(builder)) {
    return;
  }
  for (const auto& path : wear_laws_in_use(builder)) {
    builder.diagnostics().warn_unused(path, "it has no effect, as nothing slides");
  }
  if (builder.problem.heat.share_to_lower && !builder.is_lone_body()) {
    builder.diagnostics().conflict("heat.share_to_lower",
                                   "a static contact makes no friction heat to share; remove it");
  }
}

void check_mechanics_of_body(const CaseBuilder& builder, std::size_t index) {
  const solver::Body& body = builder.problem.bodies[index];
  const CaseBuilder::BodyEntry& entry = builder.bodies[index];
  if (builder.is_lone_body()) {
    entry.section.refuse("bulk_stress",
                         "it is for a body in contact; pull a lone body with a pressure in [[boundaries]]");
  } else if (builder.passes(index) || (entry.shape_known && body.shape.kind != mesh::ShapeKind::block)) {
    entry.section.refuse(
        "bulk_stress",
        "it is not supported by this version in a passing body, or in any but a block; remove it");
  }
  if (builder.is_pair() && builder.moves_by(MotionKind::reciprocating) && !body.shape.is_upper &&
      !builder.heat_is(true) && body.temperature && body.temperature->depends_on(Variable::x)) {
    builder.diagnostics().conflict(
        body.temperature->key(),
        "a temperature that varies along a reciprocating body is not supported by this "
        "version without heat; leave x out");
  }
  if (builder.problem.damage.removes_material && body.material.kinetics && body.material.wear &&
      builder.is_pair() && (builder.problem.surface_layer || body.material.restoration_rate)) {
    builder.diagnostics().conflict(
        "damage.removes_material",
        fmt::format("removal from \"{}\" together with a surface layer or restoration is not supported by "
                    "this version, as those follow the wear law alone; leave one out",
                    body.name));
  }
  if (builder.problem.damage.removes_material && body.material.kinetics && builder.is_lone_body()) {
    builder.diagnostics().conflict("damage.removes_material",
                                   "removal from a lone body is not supported by this version, as no contact "
                                   "follows its surface; set it to false");
  }
}

/// Parts of the run: evenly spread, and closer together near the start, where running-in happens.
std::vector<double> sample_shares(int count) {
  std::vector<double> shares;
  for (int i = 0; i <= count; ++i) {
    shares.push_back(static_cast<double>(i) / count);
    shares.push_back(std::pow(1e-15, static_cast<double>(i) / count));
  }
  std::ranges::sort(shares);
  return shares;
}

void sample(const Quantity& quantity, double cycles, double period) {
  const int count = quantity.varies_over_run() && quantity.varies_in_cycle() ? 120 : 2520;
  const std::vector<double> start{0};
  const auto shares = sample_shares(count);
  for (const double of_run : quantity.varies_over_run() ? shares : start) {
    for (const double of_cycle : quantity.varies_in_cycle() ? shares : start) {
      quantity({.time = of_run * cycles * period, .cycle = of_run * cycles, .cycle_time = of_cycle * period});
    }
  }
}

}  // namespace

bool frets(const CaseBuilder& builder) {
  return builder.problem.contact && builder.moves_by(MotionKind::stationary) &&
         !keys_varying_in_cycle(builder.problem).empty();
}

void check_support(const CaseBuilder& builder) {
  if (!builder.is_lone_body() || !builder.bodies.front().shape_known ||
      !builder.problem.bodies.front().shape.is_plane() ||
      builder.diagnostics().doubts_part_of("boundaries")) {
    return;
  }
  const auto& body = builder.problem.bodies.front();
  // Turning is stopped by fixing x at two heights, or y at two places along x.
  std::array<int, 2> places{};
  for (const auto& boundary : body.boundaries) {
    const bool is_side = boundary.face == mesh::Face::left || boundary.face == mesh::Face::right;
    const bool is_curved =
        body.shape.kind == mesh::ShapeKind::cylinder && boundary.face == body.shape.near_face();
    const std::array<int, 2> offered{is_side || is_curved ? 2 : 1, is_side ? 1 : 2};
    places[0] += boundary.fix[0] ? offered[0] : 0;
    places[1] += boundary.fix[1] ? offered[1] : 0;
  }
  std::vector<std::string> freedoms;
  for (const auto& [is_free, freedom] :
       {std::pair{places[0] == 0, "move in x"}, std::pair{places[1] == 0, "move in y"},
        std::pair{std::max(places[0], places[1]) < 2, "turn"}}) {
    if (is_free) {
      freedoms.emplace_back(freedom);
    }
  }
  if (!freedoms.empty()) {
    builder.diagnostics().conflict(
        builder.bodies.front().section.path(),
        fmt::format(
            R"(the body is free to {}; hold it in [[boundaries]], for example with fix = ["x", "y"] on the bottom)",
            listed(freedoms, "and")));
  }
}

void check_against_motion(const CaseBuilder& builder) {
  Diagnostics& diagnostics = builder.diagnostics();
  const auto varying = keys_varying_in_cycle(builder.problem);
  for (std::size_t body = 0; body < builder.bodies.size(); ++body) {
    check_mechanics_of_body(builder, body);
  }
  if (builder.moves_by(MotionKind::sliding) || builder.moves_by(MotionKind::rolling) ||
      builder.moves_by(MotionKind::turning)) {
    for (const auto& key : varying) {
      diagnostics.conflict(
          key,
          "cycle_time needs static or reciprocating motion, as a steady one is the same all through a cycle; "
          "use t or cycle");
    }
  } else if (builder.moves_by(MotionKind::stationary)) {
    check_static(builder);
  }
  for (const auto& body : builder.problem.bodies) {
    if (builder.heat_is(true) && body.temperature && body.temperature->varies_in_cycle() &&
        !builder.moves_by(MotionKind::sliding) && !builder.moves_by(MotionKind::rolling)) {
      diagnostics.reject(
          body.temperature->key(),
          "with heat it cannot follow cycle_time; use t or cycle, or set heat.enabled = false");
    }
  }
}

void check_over_run(const CaseBuilder& builder, std::span<const Quantity> functions) {
  // Under a duty a formula may apply in some blocks only. The solver samples those before it starts.

  if (builder.diagnostics().doubts_any({"motion.kind", "motion.period", "motion.frequency", "run.cycles"}) ||
      !builder.problem.duty.empty()) {
    return;
  }
  constexpr std::array others{Variable::x,        Variable::y,     Variable::z,         Variable::temperature,
                              Variable::pressure, Variable::speed, Variable::wear_depth};
  for (const Quantity& quantity : functions) {
    try {
      if (quantity.knots().empty() &&
          std::ranges::none_of(others, [&](Variable other) { return quantity.depends_on(other); })) {
        sample(quantity, builder.problem.run.cycles, builder.problem.motion.period);
      }
    } catch (const BadInput& fault) {
      builder.diagnostics().conflict(quantity.key(), fault.what());
    }
  }
}

}  // namespace tribodamage::cases
