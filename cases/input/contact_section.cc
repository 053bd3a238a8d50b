#include <array>

#include <fmt/core.h>

#include "cases/input/sections.h"

namespace tribodamage::cases {
namespace {

using solver::MotionKind;

constexpr std::string_view use_sliding = "use static or sliding motion, with a period";

constexpr auto keys = std::to_array<Key>({
    {.path = "contact",
     .kind = Kind::table,
     .description = "Required for two bodies. Each is held on the face opposite its working surface."},
    {.path = "contact.upper",
     .kind = Kind::text,
     .required = true,
     .description = "The body above the origin, which carries the load."},
    {.path = "contact.lower",
     .kind = Kind::text,
     .required = true,
     .description = "The body below the origin, which moves to +x in sliding."},
    {.path = "contact.normal_load",
     .unit = "N",
     .range = positive,
     .may_touch_zero = true,
     .required = true,
     .variables = "t cycle cycle_time",
     .description = "The total over the thickness. A formula or a table may reach zero. `cycle_time` needs "
                    "static motion."},
    {.path = "contact.friction",
     .range = {.least = 0, .most = 2},
     .required = true,
     .variables = "t cycle x T p v wear_depth",
     .description = "Coulomb's coefficient."},

    {.path = "motion", .kind = Kind::table, .required = true, .description = "What one cycle is."},
    {.path = "motion.kind",
     .kind = Kind::choice,
     .required = true,
     .choices = "static sliding",
     .planned_choices = "rolling reciprocating",
     .instead = use_sliding,
     .description = "Sliding needs a contact."},
    {.path = "motion.period",
     .unit = "s",
     .range = positive,
     .description = "One load cycle. In sliding it is the time between two passes of a point of the lower "
                    "body, so no shorter than one pass. Required."},
    {.path = "motion.speed",
     .unit = "m/s",
     .range = positive,
     .description = "Of the lower surface. Required for sliding."},
    {.path = "motion.tangential_load", .kind = Kind::planned, .instead = use_sliding},
    {.path = "motion.slide_roll_ratio", .kind = Kind::planned, .instead = use_sliding},
    {.path = "motion.frequency", .kind = Kind::planned, .replaces = "period", .instead = use_sliding},
    {.path = "motion.amplitude", .kind = Kind::planned, .instead = use_sliding},
    {.path = "motion.waveform", .kind = Kind::planned, .instead = use_sliding},
});

void read_contact(Draft& draft, const Section& section) {
  auto& contact = draft.problem.contact.emplace();
  const bool upper_known = section.store_reference("upper", "bodies", draft.body_names(), contact.upper);
  const bool lower_known = section.store_reference("lower", "bodies", draft.body_names(), contact.lower);
  if (upper_known && lower_known && contact.upper == contact.lower) {
    section.refuse("lower", "it is also the upper body; name the other one");
  }
  section.store("normal_load", contact.normal_load);
  section.store("friction", contact.friction);
  if (draft.is_pair()) {
    draft.problem.bodies[contact.upper].shape.is_upper = true;
  }
}

void check_body_count(Draft& draft) {
  const std::size_t count = draft.bodies.size();
  if (count == 0 || count > 2) {
    draft.findings().conflict("bodies",
                              fmt::format("there are {} bodies; give one, or two with a [contact]", count));
  } else if (count == 2) {
    draft.root.require("contact", "for two bodies");
  }
  for (auto& body : draft.bodies) {
    body.shape_known = body.shape_known && (draft.is_lone_body() || draft.is_pair());
  }
}

void read_motion(Draft& draft) {
  const Section section = draft.root.table_or_defaults("motion");
  auto& motion = draft.problem.motion;
  if (section.store("kind", motion.kind)) {
    section.require("period", "");
  }
  if (draft.moves_by(MotionKind::stationary)) {
    section.refuse("speed", R"(static motion has no speed; remove it, or set kind = "sliding")");
  } else if (draft.moves_by(MotionKind::sliding) && draft.is_lone_body()) {
    section.refuse("kind", R"(sliding needs two bodies and a [contact]; add them, or set kind = "static")");
  } else if (draft.moves_by(MotionKind::sliding)) {
    section.require("speed", "for sliding");
  }
  section.store("period", motion.period);
  section.store("speed", motion.speed);
}

void check_pass(const Draft& draft, const solver::Contact& contact) {
  Findings& findings = draft.findings();
  const auto& motion = draft.problem.motion;
  const auto& upper = draft.problem.bodies[contact.upper].shape;
  const auto& lower = draft.problem.bodies[contact.lower].shape;
  if (!findings.doubts("motion.speed") && motion.period < lower.pass_length() / motion.speed * (1 - 1e-9)) {
    findings.conflict("motion.period", fmt::format("it is shorter than one pass of the lower body; give at "
                                                   "least {:.10g} s, a higher speed or a smaller body",
                                                   lower.pass_length() / motion.speed));
  }
  const auto& upper_entry = draft.bodies[contact.upper];
  if (upper_entry.shape_known && upper.kind == mesh::ShapeKind::block &&
      lower.kind == mesh::ShapeKind::block && upper.length >= lower.length) {
    findings.conflict(
        upper_entry.section.path_of("length"),
        fmt::format(
            "the upper block must be shorter than the one that slides under it; give less than {:.10g} m",
            lower.length));
  }
}

}  // namespace

std::span<const Key> contact_keys() {
  return keys;
}

void read_contact_and_motion(Draft& draft) {
  if (const auto section = draft.root.table("contact")) {
    read_contact(draft, *section);
  }
  check_body_count(draft);
  read_motion(draft);
  const auto& contact = draft.problem.contact;
  if (contact && draft.passes(contact->lower) && draft.bodies[contact->lower].shape_known) {
    check_pass(draft, *contact);
  }
}

}  // namespace tribodamage::cases
