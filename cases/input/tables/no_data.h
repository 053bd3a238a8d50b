#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tribodamage::cases {

/// The numbers that stand for points that were not measured. If absent, they are found from the heights.
using NoDataMarkers = std::optional<std::vector<double>>;

/// From "none", or a number such as "-9999". Throws BadInput.
NoDataMarkers no_data_markers(std::string_view text);

/// Turns the markers among `heights`, which are in the file's unit and in the order of their places, into
/// NaN. Returns the first few that it met.
std::vector<double> clear_markers(std::vector<double>& heights, const NoDataMarkers& given);

}  // namespace tribodamage::cases
