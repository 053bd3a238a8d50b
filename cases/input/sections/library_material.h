#pragma once

#include <string>

#include "cases/input/schema/section.h"

namespace tribodamage::cases {

/// Replaces a material's key `library` by the properties that the material lacks, and adds their sources to
/// its own. So a resolved case stays the same if the library changes.
void expand_library_material(const Section& material);

/// The library with its sources, as Markdown.
std::string library_reference();

}  // namespace tribodamage::cases
