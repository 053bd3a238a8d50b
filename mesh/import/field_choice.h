#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tribodamage::mesh {

/// A name that the file has both on points and on cells is written "points:NAME" or "cells:NAME".
struct FieldChoice {
  std::vector<std::string> stress;  ///< one array, or several scalar arrays that are its components
  /// Their order, such as "xx", "yy", "zz", "xy", with "-" to skip one. Needed if the file does not settle
  /// it.
  std::vector<std::string> components;
  std::string temperature;  ///< may be empty, as may the rest
  /// Counted from 1: CalculiX's steps, or the frames of another result.
  std::optional<int> from_step;
  std::optional<int> to_step;
  std::string region;
  std::vector<std::string> working_surface;  ///< the names of its parts
  std::optional<bool> merge_points;          ///< if absent, those of VTK's files
};

}  // namespace tribodamage::mesh
