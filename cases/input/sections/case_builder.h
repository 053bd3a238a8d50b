#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cases/input/schema/section.h"
#include "cases/input/sections/part_section.h"
#include "solver/problem/problem.h"

namespace tribodamage::cases {

/// A case while it is read. A value whose key is in doubt keeps its initial one.
struct CaseBuilder {
  /// What the file says of a material or a body, for the checks that need the whole case.
  struct MaterialEntry {
    Section section;
    materials::Material material;
  };
  struct BodyEntry {
    Section section;
    std::optional<Section> material;
    bool shape_known = false;  ///< its kind and sizes, and whether it is the upper body
    std::vector<Section> inner_materials;
    std::shared_ptr<mesh::ImportedBody> part;  ///< of a body with a mesh, while its surfaces are named
  };

  Section root;
  solver::Problem problem;
  mesh::Geometry geometry = mesh::Geometry::plane_strain;
  std::optional<FieldSource> fields;
  std::vector<MaterialEntry> materials;
  std::vector<BodyEntry> bodies;             ///< as Problem::bodies
  bool has_centre = false;                   ///< the contact gives one
  std::vector<std::string> convection_keys;  ///< of the boundaries

  [[nodiscard]] Diagnostics& diagnostics() const { return root.diagnostics(); }
  [[nodiscard]] std::vector<std::string> body_names() const;
  /// It is certain that there is one body, or that there are two with known roles.
  [[nodiscard]] bool is_lone_body() const;
  [[nodiscard]] bool is_pair() const;
  /// It is certain that the motion is of this kind.
  [[nodiscard]] bool moves_by(solver::MotionKind kind) const;
  /// The body is certain to pass through the contact.
  [[nodiscard]] bool passes(std::size_t body) const;
  [[nodiscard]] bool is_passing_block(std::size_t body) const;
  /// In the contact, or in a block of the duty.
  [[nodiscard]] bool has_friction() const;
  /// It is certain that the case asks for heat, or that it does not.
  [[nodiscard]] bool heat_is(bool enabled) const;
};

}  // namespace tribodamage::cases
