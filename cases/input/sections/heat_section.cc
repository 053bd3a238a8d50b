#include <array>

#include "cases/input/sections/sections.h"

namespace tribodamage::cases {
namespace {

constexpr auto heat_key_table = std::to_array<Key>({
    {.path = "heat",
     .kind = Kind::table,
     .description = "Unless told otherwise, held faces and entering material are at the body's bulk "
                    "temperature, and other faces are insulated."},
    {.path = "heat.enabled",
     .kind = Kind::flag,
     .fallback = "true",
     .description = "If false, each body stays at its own or the ambient temperature, and the other keys "
                    "here give a warning."},
    {.path = "heat.mode",
     .kind = Kind::choice,
     .fallback = R"("steady")",
     .choices = "steady transient",
     .description =
         "Steady heat has settled to the loads of the moment, and is periodic in a reciprocating pair. "
         "Transient heat starts from the ambient temperature."},
    {.path = "heat.share_to_lower",
     .range = zero_to_one,
     .variables = "t cycle x",
     .description = "The part of the friction heat that is released in the lower body. If absent, it is "
                    "computed. Needs a motion."},
    {.path = "heat.conductance",
     .unit = "W/(m^2 K)",
     .range = positive,
     .variables = "t cycle x p T",
     .description = "Across the contact. Without it or a share, the two surfaces have equal temperatures. "
                    "Needs a contact."},
    {.path = "heat.convection",
     .unit = "W/(m^2 K)",
     .range = not_negative,
     .variables = "x y",
     .description = "To the ambient temperature, on every face that is neither held nor given a thermal "
                    "condition of its own."},
});

}  // namespace

std::span<const Key> heat_keys() {
  return heat_key_table;
}

void read_heat(CaseBuilder& builder) {
  const Section section = builder.root.table_or_defaults("heat");
  auto& heat = builder.problem.heat;
  section.store("enabled", heat.enabled);
  if (std::size_t mode = 0; heat.enabled || section.has("mode")) {
    heat.is_transient = section.store("mode", mode) && mode == 1;
  }
  section.store("share_to_lower", heat.share_to_lower);
  section.store("conductance", heat.conductance);
  section.store("convection", heat.convection);

  if (builder.heat_is(false)) {
    for (const auto* key : {"mode", "share_to_lower", "conductance", "convection"}) {
      if (section.has(key)) {
        builder.diagnostics().warn_unused(section.path_of(key), "it has no effect, as heat.enabled is false");
      }
    }
    heat = {.enabled = false};
  } else if (builder.heat_is(true) && builder.is_lone_body()) {
    section.refuse("share_to_lower", "it needs two bodies and a [contact]; remove it");
    section.refuse("conductance", "it needs two bodies and a [contact]; remove it");
  }
}

}  // namespace tribodamage::cases
