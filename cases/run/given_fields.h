#pragma once

#include "cases/input/case/case.h"

namespace tribodamage::cases {

/// Reads the fields that a case takes from another solver, if any, into its body. Throws BadInput.
void load_given_fields(Case& given);

}  // namespace tribodamage::cases
