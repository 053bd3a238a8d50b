#pragma once

#include <array>
#include <string_view>

namespace tribodamage::cases {

struct HelpExample {
  std::string_view command;
  std::string_view line;  ///< after "tribodamage COMMAND", with the files of `init`'s examples
};

inline constexpr auto help_examples = std::to_array<HelpExample>({
    {"init", ""},
    {"init", "sliding-pad"},
    {"init", "fretting --out my-study"},
    {"run", "sliding-pad.toml"},
    {"run", "sliding-pad.toml --set 'contact.normal_load=3 kN' --out lighter.out"},
    {"run", "sliding-pad.toml --set run.cycles=3000 --resume"},
    {"check", "sliding-pad.toml --set mesh.refinement=2"},
    {"sweep", "load-speed-map.toml"},
    {"sweep", "load-speed-map.toml --resume"},
    {"inspect", "journal.msh"},
    {"inspect", "profile.csv"},
    {"fit", "life lives.csv"},
    {"fit kinetics", "rupture.csv --material steel --volume '500 mm^3' --out kinetics.out"},
    {"fit life", "lives.csv --out life.out"},
    {"fit wear", "wear.csv --material steel --speed '0.5 m/s' --out wear.out"},
    {"fit trend", "ring-gap.csv --law power --limit '1.2 mm' --out trend.out"},
    {"reliability", "standby-pair.toml --set redundancy.standby=hot --out hot.out"},
    {"keys", "> keys.md"},
    {"schema", "> case.schema.json"},
    {"materials", "| grep bronze"},
});

}  // namespace tribodamage::cases
