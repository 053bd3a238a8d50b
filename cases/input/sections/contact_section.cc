#include <array>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"

namespace tribodamage::cases {
namespace {

constexpr auto contact_key_table = std::to_array<Key>({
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
     .description = "The total. A formula or a table may reach zero. `cycle_time` needs "
                    "static or reciprocating motion."},
    {.path = "contact.friction",
     .range = {.least = 0, .most = 2},
     .required = true,
     .variables = "t cycle x T p v wear_depth",
     .description = "Coulomb's coefficient."},
});

void read_pair(CaseBuilder& builder, const Section& section) {
  auto& contact = builder.problem.contact.emplace();
  const bool upper_known = section.store_reference("upper", "bodies", builder.body_names(), contact.upper);
  const bool lower_known = section.store_reference("lower", "bodies", builder.body_names(), contact.lower);
  if (upper_known && lower_known && contact.upper == contact.lower) {
    section.refuse("lower", "it is also the upper body; name the other one");
  }
  section.store("normal_load", contact.normal_load);
  section.store("friction", contact.friction);
  if (builder.is_pair()) {
    builder.problem.bodies[contact.upper].shape.is_upper = true;
  }
}

void check_body_count(CaseBuilder& builder) {
  const std::size_t count = builder.bodies.size();
  if (count == 0 || count > 2) {
    builder.diagnostics().conflict(
        "bodies", fmt::format("there are {} bodies; give one, or two with a [contact]", count));
  } else if (count == 2) {
    builder.root.require("contact", "for two bodies");
  }
  for (auto& body : builder.bodies) {
    body.shape_known = body.shape_known && (builder.is_lone_body() || builder.is_pair());
  }
}

}  // namespace

std::span<const Key> contact_keys() {
  return contact_key_table;
}

void read_contact(CaseBuilder& builder) {
  if (const auto section = builder.root.table("contact")) {
    read_pair(builder, *section);
  }
  check_body_count(builder);
  read_part_surfaces(builder);
}

}  // namespace tribodamage::cases
