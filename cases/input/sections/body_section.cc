#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

constexpr auto body_key_table = std::to_array<Key>({
    {.path = "bodies",
     .kind = Kind::named_tables,
     .required = true,
     .description = "One body, or two in contact. They touch at the origin, and a lone body lies below it."},
    {.path = "bodies.NAME.material",
     .kind = Kind::text,
     .required = true,
     .description = "The name of a material."},
    {.path = "bodies.NAME.shape",
     .kind = Kind::choice,
     .choices = "block cylinder sphere pin",
     .description =
         "Required unless there is a `mesh` or `fields`. A cylinder lies across x, in plane strain or 3D. A "
         "sphere or a pin is for the axisymmetric or 3D model. A cylinder or a sphere is a half, with its "
         "flat face away from the origin. A pin stands on its end, as the upper body."},
    {.path = "bodies.NAME.length",
     .unit = "m",
     .range = body_sizes,
     .description = "Along x. Required for a block, unless it is axisymmetric."},
    {.path = "bodies.NAME.height",
     .unit = "m",
     .range = body_sizes,
     .description = "Along the normal. Required for a block or a pin."},
    {.path = "bodies.NAME.width",
     .unit = "m",
     .range = body_sizes,
     .description = "Along y. Required for a block or a cylinder in 3D."},
    {.path = "bodies.NAME.radius",
     .unit = "m",
     .range = body_sizes,
     .description = "Required for a cylinder, a sphere, a pin, or an axisymmetric block."},
    {.path = "bodies.NAME.crown_radius",
     .unit = "m",
     .range = body_sizes,
     .description =
         "Of the profile of a cylinder in 3D, which makes it a crowned roller. If absent, that is straight."},
    {.path = "bodies.NAME.edge_radius",
     .unit = "m",
     .range = body_sizes,
     .description =
         "Rounds the edge of the working face of a pin, or of an upper block in 2D. If absent, it is sharp."},
    {.path = "bodies.NAME.temperature",
     .unit = "K",
     .range = temperatures,
     .variables = "t cycle cycle_time x y z",
     .description =
         "The bulk temperature, or the ambient one if absent. With heat, held faces and entering material "
         "have it; without, the whole body. `cycle_time` needs static or reciprocating motion, without "
         "heat."},
    {.path = "bodies.NAME.bulk_stress",
     .unit = "Pa",
     .variables = "t cycle cycle_time",
     .description =
         "A uniform stress along x on top of the contact's, as in a fretting fatigue specimen. Its strain "
         "adds to the slip. For a block in static or reciprocating contact."},
    {.path = "bodies.NAME.cooling",
     .unit = "W/K",
     .range = positive,
     .description =
         "For a passing body with heat: what its bulk loses per kelvin above `temperature`, outside "
         "the part that is meshed. With it, the body comes round warmed by the heat it has taken."},
    {.path = "bodies.NAME.heat_capacity",
     .unit = "J/K",
     .range = positive,
     .description = "Of that bulk, in transient heat. If absent, it is that of the whole disc, or of a track "
                    "speed × period long."},
});

/// Of a shape whose other sizes are known. Says whether they are sound.
bool read_roundings(const Section& section, mesh::Shape& shape) {
  using mesh::ShapeKind;
  if (shape.kind != ShapeKind::cylinder || !shape.is_solid()) {
    section.refuse("crown_radius", "it belongs to a cylinder in 3D; remove it");
  } else if (section.store("crown_radius", shape.crown_radius)) {
    // The ends keep half the radius or more.
    const double half = shape.width / 2;
    const double least = std::max(1.2 * half, half * half / shape.radius + shape.radius / 4);
    if (shape.crown_radius < least) {
      section.refuse(
          "crown_radius",
          fmt::format("it leaves the roller no ends; give at least {:.4g} m, or less width", least));
    }
  }
  if (shape.is_round() || (shape.is_solid() && shape.kind != ShapeKind::pin)) {
    section.refuse("edge_radius", "it belongs to a pin, or to a block in 2D; remove it");
  } else if (const double most = std::min(shape.half_length(), 0.9 * shape.height);
             section.store("edge_radius", shape.edge_radius) && shape.edge_radius > most) {
    section.refuse("edge_radius", fmt::format("it does not fit the body; give at most {:.4g} m", most));
  }
  return !section.doubts("crown_radius") && !section.doubts("edge_radius");
}

/// The keys that give the sizes of a kind of body.
std::vector<std::string> size_keys(const mesh::Shape& shape) {
  using mesh::ShapeKind;
  if (shape.is_round()) {
    return shape.kind == ShapeKind::cylinder && shape.is_solid() ? std::vector<std::string>{"radius", "width"}
                                                                 : std::vector<std::string>{"radius"};
  }
  if (shape.kind == ShapeKind::pin || shape.geometry == mesh::Geometry::axisymmetric) {
    return {"radius", "height"};
  }
  return shape.is_solid() ? std::vector<std::string>{"length", "height", "width"}
                          : std::vector<std::string>{"length", "height"};
}

/// Says whether the kind and all the sizes are known.
bool read_shape(const Section& section, mesh::Shape& shape) {
  using mesh::ShapeKind;
  section.require("shape", "unless the body has a mesh or fields");
  const bool is_plane = shape.geometry == mesh::Geometry::plane_strain;
  bool known = section.store("shape", shape.kind) && !section.diagnostics().doubts("model.geometry");
  const char* noun =
      std::array{"block", "cylinder", "sphere", "pin"}.at(static_cast<std::size_t>(shape.kind));
  if (known && is_plane && (shape.kind == ShapeKind::sphere || shape.kind == ShapeKind::pin)) {
    section.refuse(
        "shape",
        fmt::format(R"(a {} needs model.geometry = "axisymmetric" or "3d"; change that, or use a {})", noun,
                    shape.is_round() ? "cylinder" : "block"));
    known = false;
  } else if (known && !is_plane && !shape.is_solid() && shape.kind == ShapeKind::cylinder) {
    section.refuse("shape",
                   "a cylinder lies on its side, so it is not axisymmetric; use a pin, a block or a sphere");
    known = false;
  }
  const std::vector<std::string> sizes = size_keys(shape);
  for (const auto& [key, size] : {std::pair("length", &shape.length),
                                  {"height", &shape.height},
                                  {"width", &shape.width},
                                  {"radius", &shape.radius}}) {
    if (known && std::ranges::count(sizes, key) > 0) {
      section.require(key, fmt::format("for a {}", noun));
    } else if (known) {
      section.refuse(key,
                     fmt::format("a {} has only a {} here{}; remove it", noun, listed(sizes, "and"),
                                 is_plane ? ", and its extent out of the plane is model.thickness" : ""));
    }
    section.store(key, *size);
  }
  if (!shape.is_round() && sizes.front() == "radius") {
    shape.length = 2 * std::exchange(shape.radius, 0);
    shape.width = shape.is_solid() ? shape.length : 0;
    shape.kind = shape.is_solid() ? shape.kind : ShapeKind::block;
  }
  known = known && shape.half_length() > 0 && shape.full_depth() > 0 &&
          (shape.kind == ShapeKind::sphere || !shape.is_solid() || shape.width > 0);
  if (!known) {
    double unused = 0;  // only their own faults are wanted
    section.store("crown_radius", unused);
    section.store("edge_radius", unused);
  }
  return known && read_roundings(section, shape);
}

const CaseBuilder::MaterialEntry* material_named(const CaseBuilder& builder, const Section& section) {
  std::vector<std::string> names;
  names.reserve(builder.materials.size());
  for (const auto& entry : builder.materials) {
    names.push_back(entry.material.name);
  }
  std::size_t index = 0;
  return section.store_reference("material", "materials", names, index) ? &builder.materials[index] : nullptr;
}

void read_form(CaseBuilder& builder, CaseBuilder::BodyEntry& entry, solver::Body& body) {
  const Section& section = entry.section;
  const auto fields = section.table("fields");
  if (section.has("mesh") || section.has("fields")) {
    for (const char* key : {"shape", "length", "height", "width", "radius", "crown_radius", "edge_radius"}) {
      section.refuse(key, "the body takes its form from a file; remove one of them");
    }
  }
  if (!section.has("mesh") || fields) {
    for (const char* key :
         {"length_unit", "region", "working_surface", "held_surface", "rotation", "translation", "regions"}) {
      section.refuse(key, "it belongs to a body with a mesh; remove it");
    }
  }
  if (fields) {
    section.refuse("mesh", "the fields bring their own mesh; remove it");
    if (fields->has("temperature")) {
      section.refuse("temperature", "the fields give the temperature; remove one of them");
    }
    if (builder.root.has("contact") || builder.root.has("duty")) {
      section.refuse("fields", "given fields are for a lone body, with no contact or duty; remove those");
    }
    builder.fields = read_field_source(*fields, body);
  } else if (section.has("mesh")) {
    read_part(builder, entry, body);
  } else if (!section.has("fields") && !section.doubts("mesh")) {
    entry.shape_known = read_shape(section, body.shape);
  }
}

}  // namespace

std::span<const Key> body_keys() {
  return body_key_table;
}

bool add_inner_material(const CaseBuilder& builder, const Section& section, CaseBuilder::BodyEntry& entry,
                        solver::Body& body) {
  const CaseBuilder::MaterialEntry* named = material_named(builder, section);
  if (named != nullptr) {
    body.inner_materials.push_back(named->material);
    entry.inner_materials.push_back(named->section);
  }
  return named != nullptr;
}

Conversion unit_in(const Section& section, std::string_view key, std::string_view si_unit) {
  Conversion found;
  section.use_text(key, [&](const std::string& unit) {
    const auto known = conversion(unit, si_unit);
    if (!known) {
      throw BadInput("", fmt::format("it has the wrong dimension; give a unit such as {}", si_unit));
    }
    found = *known;
  });
  return found;
}

void read_bodies(CaseBuilder& builder) {
  for (const Section& section : builder.root.entries("bodies")) {
    solver::Body body{.name = section.name(), .shape = {.geometry = builder.geometry}};
    CaseBuilder::BodyEntry entry{.section = section};
    if (const CaseBuilder::MaterialEntry* named = material_named(builder, section)) {
      body.material = named->material;
      entry.material = named->section;
    }
    read_form(builder, entry, body);
    read_layers(builder, entry, body);
    if (const auto roughness = section.table("roughness")) {
      read_roughness(*roughness, builder.bodies.size(), body);
    }
    section.store("temperature", body.temperature);
    section.store("bulk_stress", body.bulk_stress);
    section.store("cooling", body.cooling);
    section.store("heat_capacity", body.heat_capacity);
    builder.problem.bodies.push_back(body);
    builder.bodies.push_back(entry);
  }
}

}  // namespace tribodamage::cases
