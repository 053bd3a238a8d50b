#include <array>
#include <cmath>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"

namespace tribodamage::cases {
namespace {

using solver::MotionKind;

constexpr auto motion_key_table = std::to_array<Key>({
    {.path = "motion", .kind = Kind::table, .required = true, .description = "What one cycle is."},
    {.path = "motion.kind",
     .kind = Kind::choice,
     .required = true,
     .choices = "static sliding rolling reciprocating turning",
     .description =
         "All but static need a contact. Rolling needs a round upper body. In turning, the lower body of "
         "an axisymmetric model turns about its axis, once a period."},
    {.path = "motion.period",
     .unit = "s",
     .range = positive,
     .description =
         "One load cycle. In sliding and rolling it is the time between two passes of a point of the lower "
         "body, so no shorter than one pass. Required, unless the motion reciprocates."},
    {.path = "motion.speed",
     .unit = "m/s",
     .variables = "cycle_time",
     .description =
         "Of the lower surface. A positive constant, required for sliding and rolling. In reciprocating "
         "motion it may stand in for the amplitude, as a formula or a table that averages to zero."},
    {.path = "motion.tangential_load",
     .unit = "N",
     .description =
         "On the upper body along +x, below the friction limit. It is the steady traction in rolling, "
         "where it is zero if absent, and the amplitude of a reciprocation by force."},
    {.path = "motion.slide_roll_ratio",
     .range = {.least = -2, .most = 2, .above_least = true, .below_most = true},
     .description = "In rolling, in place of a tangential load: the lower surface's speed less the upper's, "
                    "over their mean."},
    {.path = "motion.frequency",
     .unit = "Hz",
     .range = positive,
     .description = "Required for reciprocating motion."},
    {.path = "motion.amplitude",
     .unit = "m",
     .range = positive,
     .description =
         "Half the stroke of the lower body's held face, so the bodies' elastic give is part of it."},
    {.path = "motion.waveform",
     .kind = Kind::choice,
     .fallback = R"("sine")",
     .choices = "sine triangle",
     .description = "Of the amplitude or the tangential load. It starts at zero, toward +x."},
});

void refuse_all(const Section& section, std::initializer_list<const char*> refused,
                std::string_view message) {
  for (const char* key : refused) {
    section.refuse(key, message);
  }
}

void read_steady_speed(const Section& section, solver::MotionSettings& motion) {
  section.require("speed", "for sliding and rolling");
  if (materials::Quantity speed; section.store("speed", speed)) {
    if (!speed.is_constant()) {
      section.refuse("speed",
                     "a speed that varies in sliding or rolling is not supported by this version; give a "
                     "constant, or blocks in [[duty]]");
    } else if (motion.speed = speed({}); motion.speed <= 0) {
      section.refuse("speed", "it must be above 0 m/s, as the lower body moves to +x");
    }
  }
}

void read_rolling(CaseBuilder& builder, const Section& section) {
  auto& motion = builder.problem.motion;
  if (section.has("tangential_load")) {
    section.refuse("slide_roll_ratio", "it follows from the tangential load; give only one of them");
  }
  section.store("tangential_load", motion.tangential_load);
  section.store("slide_roll_ratio", motion.slide_roll_ratio);
  if (builder.is_pair()) {
    const std::size_t upper = builder.problem.contact->upper;
    const mesh::Shape& shape = builder.problem.bodies[upper].shape;
    if (builder.bodies[upper].shape_known && !shape.is_round() && !shape.imported) {
      builder.bodies[upper].section.refuse(
          "shape", "the upper body must be a cylinder, a sphere or a round mesh to roll");
    }
  }
}

void read_reciprocating(CaseBuilder& builder, const Section& section) {
  auto& motion = builder.problem.motion;
  section.refuse("period", "reciprocating motion takes a frequency instead; remove it");
  section.require("frequency", "for reciprocating motion");
  if (double frequency = 1; section.store("frequency", frequency)) {
    motion.period = 1 / frequency;
  }
  if (section.has("amplitude")) {
    refuse_all(section, {"tangential_load", "speed"},
               "the amplitude already sets the motion; give only one of them");
  } else if (section.has("tangential_load")) {
    section.refuse("speed", "the tangential load already sets the motion; give only one of them");
  } else if (!section.has("speed")) {
    section.require("amplitude", "for reciprocating motion, unless a tangential_load or a speed is given");
  }
  section.store("amplitude", motion.amplitude);
  if (section.store("tangential_load", motion.tangential_load) && *motion.tangential_load <= 0) {
    section.refuse("tangential_load", "it is an amplitude; give one above 0 N");
  }
  if (section.store("speed", motion.stroke_speed)) {
    section.refuse("waveform", "the speed already gives the motion its shape; remove it");
    if (motion.stroke_speed->is_constant()) {
      section.refuse(
          "speed",
          "a constant speed never turns back; give a formula or a table of cycle_time, or an amplitude");
    }
  } else {
    section.store("waveform", motion.waveform);
  }
}

void check_tangential_load(const CaseBuilder& builder, const solver::Contact& contact) {
  const double load = std::abs(builder.problem.motion.tangential_load.value_or(0));
  const auto has_mesh = [](const solver::Body& body) { return body.shape.imported != nullptr; };
  // A mesh may wrap round the other body, and then its pressure adds up to more than the load.
  if (load == 0 || contact.approach || std::ranges::all_of(builder.problem.bodies, has_mesh) ||
      !contact.is_pressed || !contact.friction.is_constant() || !contact.normal_load.is_constant() ||
      builder.diagnostics().doubts_any(
          {"contact.friction", "contact.normal_load", "motion.tangential_load"})) {
    return;
  }
  if (const double limit = contact.friction({}) * contact.normal_load({}); load >= limit) {
    builder.diagnostics().conflict(
        "motion.tangential_load",
        fmt::format("friction can carry less than {:.6g} N, so the pair would slide without end; "
                    "lower it, or give an amplitude or a slide_roll_ratio instead",
                    limit));
  }
}

void check_pass(const CaseBuilder& builder, const solver::Contact& contact) {
  Diagnostics& diagnostics = builder.diagnostics();
  const auto& motion = builder.problem.motion;
  const auto& upper = builder.problem.bodies[contact.upper].shape;
  const auto& lower = builder.problem.bodies[contact.lower].shape;
  if (builder.passes(contact.lower) && !diagnostics.doubts("motion.speed") &&
      motion.period < lower.pass_length() / motion.speed * (1 - 1e-9)) {
    diagnostics.conflict("motion.period",
                         fmt::format("it is shorter than one pass of the lower body; give at "
                                     "least {:.10g} s, a higher speed or a smaller body",
                                     lower.pass_length() / motion.speed));
  }
  const auto& upper_entry = builder.bodies[contact.upper];
  if (upper_entry.shape_known && upper.kind == mesh::ShapeKind::block &&
      lower.kind == mesh::ShapeKind::block &&
      (builder.passes(contact.lower) ? upper.length >= lower.length : upper.length > lower.length)) {
    diagnostics.conflict(
        upper_entry.section.path_of("length"),
        fmt::format(
            "the upper block must be shorter than the one that slides under it; give less than {:.10g} m",
            lower.length));
  }
}

/// With the kind in doubt, the other keys are read only to report their own faults.
void read_for_faults(const Section& section) {
  for (const char* key : {"period", "frequency", "amplitude", "tangential_load", "slide_roll_ratio"}) {
    double number = 0;
    section.store(key, number);
  }
  materials::Quantity speed;
  section.store("speed", speed);
  std::size_t waveform = 0;
  section.store("waveform", waveform);
}

}  // namespace

std::span<const Key> motion_keys() {
  return motion_key_table;
}

void read_motion(CaseBuilder& builder) {
  const Section section = builder.root.table_or_defaults("motion");
  auto& motion = builder.problem.motion;
  if (section.store("kind", motion.kind) && motion.kind != MotionKind::stationary && builder.is_lone_body()) {
    section.refuse("kind",
                   R"(this motion needs two bodies and a [contact]; add them, or set kind = "static")");
  }
  if (section.doubts("kind")) {
    read_for_faults(section);
    return;
  }
  if (motion.kind == MotionKind::reciprocating) {
    read_reciprocating(builder, section);
  } else {
    section.require("period", "");
    section.store("period", motion.period);
    refuse_all(section, {"frequency", "amplitude", "waveform"},
               R"(it belongs to kind = "reciprocating"; remove it)");
  }
  if (motion.kind == MotionKind::rolling) {
    read_rolling(builder, section);
  } else {
    section.refuse("slide_roll_ratio", R"(it belongs to kind = "rolling"; remove it)");
  }
  if (motion.kind != MotionKind::rolling && motion.kind != MotionKind::reciprocating) {
    section.refuse("tangential_load", "it belongs to rolling or reciprocating motion; remove it");
  }
  if (motion.kind == MotionKind::stationary) {
    section.refuse("speed", R"(static motion has no speed; remove it, or set kind = "sliding")");
  } else if (motion.kind == MotionKind::turning) {
    section.refuse("speed", "the period is the time of one turn, and sets the speed; remove it");
  } else if (motion.kind != MotionKind::reciprocating) {
    read_steady_speed(section, motion);
  }
  if (const auto& contact = builder.problem.contact;
      builder.is_pair() && motion.kind != MotionKind::stationary && motion.kind != MotionKind::turning) {
    check_tangential_load(builder, *contact);
    if (builder.bodies[contact->lower].shape_known && !builder.bodies[contact->lower].part) {
      check_pass(builder, *contact);
    }
  }
}

}  // namespace tribodamage::cases
