#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tribodamage {

/// The known name that `typed` is most likely a slip for, if any is near.
std::optional<std::string> nearest_name(std::string_view typed, const std::vector<std::string>& known);

/// "did you mean friction?", or else "use a, b or c".
std::string suggestion(std::string_view typed, const std::vector<std::string>& known);

}  // namespace tribodamage
