#include "postproc/folder/vtk_compression.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::postproc {

VtkCompression vtk_compression() {
  constexpr const char* variable = "TRIBODAMAGE_VTK_COMPRESSION";
  constexpr std::array<std::string_view, 3> names{"zlib", "lz4", "none"};
  const char* const given = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): no thread sets it
  if (given == nullptr || *given == '\0') {
    return VtkCompression::zlib;
  }
  const auto* const found = std::ranges::find(names, lower_case(given));
  if (found == names.end()) {
    throw BadInput("", fmt::format(R"({}="{}": it must be zlib, lz4 or none)", variable, abridged(given)));
  }
  return static_cast<VtkCompression>(found - names.begin());
}

}  // namespace tribodamage::postproc
