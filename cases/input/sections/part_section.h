#pragma once

#include <filesystem>
#include <string>

#include "cases/input/units/units.h"
#include "mesh/import/field_choice.h"
#include "mesh/shapes/imported_body.h"

namespace tribodamage::cases {

/// Where a body's given fields are. Only the solver's executable can read them.
struct FieldSource {
  std::string key;  ///< "bodies.NAME.fields"
  std::filesystem::path file;
  mesh::FieldChoice choice;
  Conversion length_unit;
  Conversion stress_unit;
  Conversion temperature_unit;
};

/// Makes `shape` a part with that mesh, which is in metres. Throws BadInput if it does not suit the geometry.
void become_part(mesh::Shape& shape, const std::shared_ptr<mesh::ImportedBody>& part);

struct CaseBuilder;

/// Once the boundaries are read, as they say which pieces are held.
void warn_of_tied_pieces(const CaseBuilder& builder);

}  // namespace tribodamage::cases
