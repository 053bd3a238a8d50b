#include <algorithm>

#include "cases/input/rules/rules.h"

namespace tribodamage::cases {
namespace {

/// How heat can leave one body.
struct Outlets {
  bool bulk = false;       ///< a held face or entering material, at the bulk temperature
  bool own = false;        ///< a boundary with a temperature or convection
  bool open_face = false;  ///< a face on which heat.convection acts
};

bool convects(const std::optional<materials::Quantity>& convection) {
  return convection && !convection->is_zero();
}

Outlets outlets_of(const CaseBuilder& builder, std::size_t index) {
  const auto& body = builder.problem.bodies[index];
  Outlets outlets{.bulk = builder.is_passing_block(index)};
  for (const mesh::Face face : body.shape.faces()) {
    const auto found = std::ranges::find(body.boundaries, face, &solver::Boundary::face);
    const solver::Boundary given = found == body.boundaries.end() ? solver::Boundary{} : *found;
    const bool is_crossed =
        builder.is_passing_block(index) && (face == mesh::Face::left || face == mesh::Face::right);
    if (given.temperature || given.heat_flux || given.convection) {
      outlets.own = outlets.own || given.temperature || convects(given.convection);
    } else if ((builder.is_pair() && face == body.shape.far_face() && given.fix == std::array<bool, 3>{}) ||
               (given.fix[0] && given.fix[1] && (given.fix[2] || !body.shape.is_solid()))) {
      outlets.bulk = true;
    } else if (!is_crossed && face != mesh::Face::mirror) {
      outlets.open_face = true;
    }
  }
  return outlets;
}

bool has_duty_temperature(const CaseBuilder& builder) {
  return std::ranges::any_of(builder.problem.duty,
                             [](const auto& block) { return block.temperature.has_value(); });
}

/// Something that is not in doubt heats or cools a body.
bool has_heat_source(const CaseBuilder& builder) {
  const auto& contact = builder.problem.contact;
  if (contact && (frets(builder) || !builder.moves_by(solver::MotionKind::stationary)) &&
      !builder.diagnostics().doubts("motion.kind") && builder.has_friction()) {
    return true;
  }
  if (has_duty_temperature(builder)) {
    return true;
  }
  const bool boundaries_known = !builder.diagnostics().doubts_part_of("boundaries");
  return std::ranges::any_of(builder.problem.bodies, [&](const solver::Body& body) {
    return body.temperature ||
           (boundaries_known && std::ranges::any_of(body.boundaries, [](const auto& boundary) {
              return boundary.temperature || boundary.heat_flux;
            }));
  });
}

void check_sinks(const CaseBuilder& builder) {
  Diagnostics& diagnostics = builder.diagnostics();
  if (diagnostics.doubts_part_of("boundaries") ||
      diagnostics.doubts_any({"heat.convection", "motion.kind"}) || builder.bodies.empty() ||
      !std::ranges::all_of(builder.bodies, &CaseBuilder::BodyEntry::shape_known)) {
    return;
  }
  bool any_open_face = false;
  for (std::size_t index = 0; index < builder.bodies.size(); ++index) {
    const Section& section = builder.bodies[index].section;
    const Outlets outlets = outlets_of(builder, index);
    any_open_face = any_open_face || outlets.open_face;
    if (!outlets.bulk && section.has("temperature")) {
      section.refuse(
          "temperature",
          "with heat enabled it acts only on a held face or entering material, and the body has neither; "
          "give a boundary this temperature, or set heat.enabled = false");
    } else if (!outlets.bulk && has_duty_temperature(builder)) {
      diagnostics.conflict(
          "duty",
          "with heat enabled a block's temperature acts only on a held face or entering material, and \"" +
              section.name() + "\" has neither; set heat.enabled = false");
    } else if (!builder.problem.heat.is_transient && !outlets.bulk && !outlets.own &&
               !(outlets.open_face && convects(builder.problem.heat.convection))) {
      diagnostics.conflict(section.path(),
                           "heat cannot leave this body, so it has no steady temperature; give a face a "
                           "temperature or convection");
    }
  }
  if (builder.problem.heat.convection && !any_open_face) {
    diagnostics.conflict(
        "heat.convection",
        "it cannot act, as every face is held or has a thermal condition of its own; remove it");
  }
}

void check_cooling(const CaseBuilder& builder, std::size_t index, bool heat_flows) {
  const Section& section = builder.bodies[index].section;
  const solver::Body& body = builder.problem.bodies[index];
  if (builder.diagnostics().doubts_any({"motion.kind", "heat.enabled", "heat.mode"}) ||
      !builder.bodies[index].shape_known) {
    return;
  }
  if (!section.has("cooling") || !builder.problem.heat.is_transient) {
    section.refuse("heat_capacity",
                   R"(it needs the body's cooling, and heat.mode = "transient"; add them, or remove it)");
  }
  const auto is_given = [](const solver::Boundary& boundary) { return boundary.temperature.has_value(); };
  if (!builder.passes(index)) {
    section.refuse(
        "cooling",
        "only a body that passes through the contact comes round again; cool this one by convection");
  } else if (!heat_flows) {
    section.refuse("cooling", "no heat flows in this case; enable heat and give some friction, or remove it");
  } else if (!outlets_of(builder, index).bulk || std::ranges::any_of(body.boundaries, is_given)) {
    section.refuse("cooling",
                   "it needs a held face or entering material at the bulk temperature, and no face of given "
                   "temperature; remove it, or those boundaries");
  } else if (body.temperature && (body.temperature->depends_on(materials::Variable::x) ||
                                  body.temperature->depends_on(materials::Variable::y))) {
    section.refuse("cooling", "the bulk has one temperature; leave x and y out of the body's");
  }
}

void turn_heat_off(CaseBuilder& builder) {
  auto& heat = builder.problem.heat;
  auto unused = builder.convection_keys;
  for (const auto& [given, key] : {std::pair{heat.share_to_lower.has_value(), "heat.share_to_lower"},
                                   std::pair{heat.conductance.has_value(), "heat.conductance"},
                                   std::pair{heat.convection.has_value(), "heat.convection"},
                                   std::pair{heat.is_transient, "heat.mode"}}) {
    if (given) {
      unused.emplace_back(key);
    }
  }
  for (const auto& key : unused) {
    builder.diagnostics().warn_unused(key, "it has no effect, as nothing heats or cools a body");
  }
  heat = {.enabled = false};
}

void require_properties(const CaseBuilder& builder, std::size_t index, const std::optional<Section>& material,
                        bool heat_flows) {
  if (!material || builder.bodies[index].section.has("fields")) {
    return;
  }
  material->require("youngs_modulus", "for stress");
  material->require("poissons_ratio", "for stress");
  if (heat_flows) {
    material->require("conductivity", "as heat flows, unless heat.enabled = false");
  }
  if (heat_flows && (builder.passes(index) || builder.problem.heat.is_transient ||
                     builder.moves_by(solver::MotionKind::reciprocating))) {
    for (const auto* property : {"density", "specific_heat"}) {
      material->require(property, builder.passes(index) ? "as the passing body carries heat away"
                                                        : "as the temperature changes in time");
    }
  }
  if (heat_flows || builder.problem.bodies[index].temperature || has_duty_temperature(builder)) {
    material->require("thermal_expansion", "as the temperature can differ from the ambient one");
  }
}

}  // namespace

void settle_heat_and_properties(CaseBuilder& builder) {
  const bool heat_flows = !builder.fields && builder.heat_is(true) && has_heat_source(builder);
  if (heat_flows) {
    check_sinks(builder);
  } else {
    turn_heat_off(builder);
  }
  for (std::size_t index = 0; index < builder.bodies.size(); ++index) {
    check_cooling(builder, index, heat_flows);
    require_properties(builder, index, builder.bodies[index].material, heat_flows);
    for (const Section& material : builder.bodies[index].inner_materials) {
      require_properties(builder, index, material, heat_flows);
    }
  }
}

}  // namespace tribodamage::cases
