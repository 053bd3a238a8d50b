#pragma once

#include <array>
#include <string_view>

namespace tribodamage::cases {

/// The subcommands of `fit`, with what each does.
inline constexpr std::array<std::array<std::string_view, 2>, 4> fit_kinds{{
    {"kinetics", "U and γ, from stress-rupture or fatigue tests"},
    {"life", "The states K, from the scatter of lives at one load"},
    {"wear", "The wear coefficient, and its running-in"},
    {"trend", "The trend of a wear parameter, and when it reaches a limit"},
}};

struct FitOption {
  std::string_view name;
  std::string_view fits;  ///< that take it, separated by spaces
  std::string_view value;
  std::string_view description;
};

inline constexpr auto fit_options = std::to_array<FitOption>({
    {"columns", "kinetics life wear trend", "NAME:UNIT,…",
     "The columns in the file's order, if the header lacks them"},
    {"material", "kinetics wear", "NAME", "The material in fitted.toml (default: the file's name)"},
    {"source", "kinetics wear", "TEXT", "Where the data come from"},
    {"attempt-time", "kinetics", "TIME|free", "τ₀ (default: 1e-13 s)"},
    {"volume", "kinetics", "VOLUME",
     "The stressed volume of a specimen, without which there is no part life"},
    {"temperature", "kinetics", "TEMPERATURE", "Of every test, if there is no such column"},
    {"waveform", "kinetics", "sine|triangle|square", "Of fatigue tests. Without it the stress is constant"},
    {"ratio", "kinetics", "R", "The least stress over the greatest, if there is no such column"},
    {"frequency", "kinetics", "FREQUENCY", "For lives in cycles, if there is no such column"},
    {"stress-measure", "kinetics", "NAME",
     "As damage.stress_measure; it matters for R < 0 (default: von_mises)"},
    {"law", "wear trend", "NAME", "archard (default) or energy; for a trend, polynomial (default) or power"},
    {"load", "wear", "FORCE", "The normal load, if there is no such column"},
    {"friction", "wear", "NUMBER", "The coefficient for the energy law, if there is no such column"},
    {"speed", "wear", "SPEED", "Of sliding. It turns times into distances, and the running-in into a time"},
    {"density", "wear", "DENSITY", "For a column of mass lost"},
    {"area", "wear", "AREA", "That wears, for a column of depth or gauge"},
    {"running-in", "wear", "auto|always|never", "Whether to fit it (default: if it is significant)"},
    {"scatter", "wear", "constant|relative", "Errors of one size (default), or in proportion to the wear"},
    {"degree", "trend", "N", "Of the polynomial, from 1 (default) to 6"},
    {"limit", "trend", "VALUE", "Of the wear parameter, with its unit"},
    {"period", "trend", "TIME|DISTANCE", "Of a load cycle, so that fitted.toml runs a case up to the limit"},
});

}  // namespace tribodamage::cases
