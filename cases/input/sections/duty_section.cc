#include <array>

#include "cases/input/sections/sections.h"

namespace tribodamage::cases {
namespace {

using solver::MotionKind;

constexpr auto duty_key_table = std::to_array<Key>({
    {.path = "duty",
     .kind = Kind::table_list,
     .description = "A block of cycles. The blocks run in order, and again until `run.cycles`. What a block "
                    "leaves out is as in the rest of the case."},
    {.path = "duty.cycles",
     .kind = Kind::whole,
     .range = {.least = 1, .most = 1e15},
     .required = true,
     .description = "How long the block lasts."},
    {.path = "duty.normal_load",
     .unit = "N",
     .range = not_negative,
     .variables = "t cycle cycle_time",
     .description = "In place of the contact's."},
    {.path = "duty.friction",
     .range = {.least = 0, .most = 2},
     .variables = "t cycle x T p v wear_depth",
     .description = "In place of the contact's."},
    {.path = "duty.speed",
     .unit = "m/s",
     .range = positive,
     .description =
         "In sliding and rolling. The way round stays `motion.speed` × `motion.period`, so a faster "
         "cycle is shorter."},
    {.path = "duty.frequency", .unit = "Hz", .range = positive, .description = "In reciprocating motion."},
    {.path = "duty.amplitude",
     .unit = "m",
     .range = positive,
     .description = "In reciprocating motion that has an amplitude."},
    {.path = "duty.temperature",
     .unit = "K",
     .range = temperatures,
     .variables = "t cycle",
     .description = "In place of every body's own. The ambient temperature stays."},
});

void read_block_motion(const CaseBuilder& builder, const Section& section, solver::MotionSettings& motion) {
  if (double speed = 0; section.store("speed", speed)) {
    motion.period *= motion.speed / speed;
    motion.speed = speed;
  }
  if (double frequency = 1; section.store("frequency", frequency)) {
    motion.period = 1 / frequency;
  }
  section.store("amplitude", motion.amplitude);
  if (builder.diagnostics().doubts("motion.kind")) {
    return;
  }
  if (motion.kind != MotionKind::sliding && motion.kind != MotionKind::rolling) {
    section.refuse("speed", "it belongs to sliding or rolling; remove it");
  }
  if (motion.kind != MotionKind::reciprocating) {
    section.refuse("frequency", "it belongs to reciprocating motion; remove it");
    section.refuse("amplitude", "it belongs to reciprocating motion; remove it");
  } else if (motion.stroke_speed) {
    section.refuse("frequency",
                   "motion.speed is given over one period; remove this, or give motion.amplitude");
  }
  const auto& contact = builder.problem.contact;
  if (motion.period != builder.problem.motion.period && !section.has("normal_load") && contact &&
      contact->normal_load.varies_in_cycle()) {
    section.refuse("frequency",
                   "contact.normal_load follows cycle_time, in seconds of the other period; give this block "
                   "a normal_load of its own");
  }
  if (motion.stroke_speed || motion.tangential_load) {
    section.refuse("amplitude",
                   "the motion has no amplitude to replace; remove it, or give motion.amplitude");
  }
}

}  // namespace

std::span<const Key> duty_keys() {
  return duty_key_table;
}

void read_duty(CaseBuilder& builder) {
  for (const Section& section : builder.root.entries("duty")) {
    solver::DutyBlock block{.motion = builder.problem.motion};
    section.store("cycles", block.cycles);
    if (builder.is_lone_body()) {
      section.refuse("normal_load", "it needs two bodies and a [contact]; remove it");
      section.refuse("friction", "it needs two bodies and a [contact]; remove it");
    }
    if (const auto& contact = builder.problem.contact;
        contact && (contact->approach || !contact->is_pressed)) {
      section.refuse("normal_load", "it replaces contact.normal_load, which the case lacks; give that too");
    }
    section.store("normal_load", block.normal_load);
    section.store("friction", block.friction);
    section.store("temperature", block.temperature);
    read_block_motion(builder, section, block.motion);
    builder.problem.duty.push_back(block);
  }
}

}  // namespace tribodamage::cases
