#pragma once

#include <optional>
#include <string_view>

namespace tribodamage::cases {

struct Conversion {
  double scale = 1;
  double offset = 0;  ///< of a temperature scale

  double operator()(double value) const { return (value * scale) + offset; }
};

/// From a unit as people type it to `si_unit`, which is empty for a pure number. Returns nothing if the
/// dimensions differ, and throws BadInput if `unit` cannot be read. "K" alone is an absolute temperature.
std::optional<Conversion> conversion(std::string_view unit, std::string_view si_unit);

/// Whether `text` can be read as a unit of any dimension.
bool is_unit(std::string_view text);

/// "210 GPa" in `si_unit`. With `or_per_atom`, `si_unit` is per mole, and a unit without the mole is taken
/// as per atom. Throws BadInput.
double in_si(std::string_view text, std::string_view si_unit, bool or_per_atom = false);

}  // namespace tribodamage::cases
