#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "mesh/import/field_choice.h"
#include "mesh/import/imported.h"
#include "mesh/import/result_frames.h"

namespace tribodamage::mesh {

/// One cycle of another solver's fields, on one body.
struct FieldCycle {
  struct Warning {
    std::string code;
    std::string message;
  };

  ImportedFields fields;                          ///< of the chosen steps, ending as they start
  std::vector<std::vector<int>> working_surface;  ///< its facets; empty for the whole boundary
  bool is_wedge = false;  ///< a sector of 2° about y, as CalculiX makes of an axisymmetric model
  std::vector<Warning> warnings;
};

/// Reads a .vtu, .pvtu, .pvd, Exodus or CalculiX result. Throws BadInput, with the name of a member of
/// `choice` as the key where that is at fault, and an empty key otherwise.
FieldCycle read_cycle(const std::filesystem::path& file, const FieldChoice& choice);

/// The chosen frames alone, whether or not they make a cycle.
ImportedFields read_fields(const std::filesystem::path& file, const FieldChoice& choice);

/// All that such a file holds.
ImportedMesh read_frames(const std::filesystem::path& file, const FrameVisitor& visit);

}  // namespace tribodamage::mesh
