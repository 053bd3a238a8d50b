#pragma once

#include <string>
#include <string_view>

namespace tribodamage::cases {

/// Signs as people type them ("·", "²", "deg C", "per") become "*", "^2", "degC" and "/".
std::string plain_unit_signs(std::string_view unit);

/// Where a unit's name stands, which some names need for their meaning.
struct UnitContext {
  bool in_denominator = false;  ///< "W/mK" has no millikelvin
  bool molar = false;           ///< the calorie of "kcal/mol" is the thermochemical one
  bool before_second = false;   ///< "mPa s" is a viscosity, and no slip for MPa
};

/// What UDUNITS must be given for one name, such as "Nm" or "МПа", to mean what people mean by it.
/// Throws BadInput where a slip of letter case is likely.
std::string udunits_spelling(std::string_view name, UnitContext context);

}  // namespace tribodamage::cases
