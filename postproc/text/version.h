#pragma once

#include <string_view>

namespace tribodamage::postproc {

/// "0.1.0", as the result files record it.
std::string_view product_version();

}  // namespace tribodamage::postproc
