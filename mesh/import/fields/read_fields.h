#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "mesh/import/imported.h"
#include "mesh/import/result_frames.h"

namespace tribodamage::mesh {

/// A name that the file has both on points and on cells is written "points:NAME" or "cells:NAME".
struct FieldChoice {
  std::vector<std::string> stress;  ///< one array, or several scalar arrays that are its components
  /// Their order, such as "xx", "yy", "zz", "xy", with "-" to skip one. Needed if the file does not settle
  /// it.
  std::vector<std::string> components;
  std::string temperature;  ///< may be empty
};

/// Reads a .vtu, .pvd, Exodus or CalculiX result. Throws BadInput, with the key "stress", "temperature" or
/// "components" where that choice is at fault, and an empty key otherwise.
ImportedFields read_fields(const std::filesystem::path& file, const FieldChoice& choice);

/// All that such a file holds.
ImportedMesh read_frames(const std::filesystem::path& file, const FrameVisitor& visit);

}  // namespace tribodamage::mesh
