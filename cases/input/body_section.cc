#include <array>

#include "cases/input/sections.h"

namespace tribodamage::cases {
namespace {

constexpr std::string_view use_a_shape = "give the body a shape, block or cylinder";

constexpr auto keys = std::to_array<Key>({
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
     .required = true,
     .choices = "block cylinder",
     .planned_choices = "sphere",
     .instead = "use a cylinder, which makes a line contact",
     .description = "A cylinder is a half, with its flat face away from the origin."},
    {.path = "bodies.NAME.length",
     .unit = "m",
     .range = body_sizes,
     .description = "Along x. Required for a block."},
    {.path = "bodies.NAME.height",
     .unit = "m",
     .range = body_sizes,
     .description = "Along y. Required for a block."},
    {.path = "bodies.NAME.radius",
     .unit = "m",
     .range = body_sizes,
     .description = "Required for a cylinder."},
    {.path = "bodies.NAME.temperature",
     .unit = "K",
     .range = temperatures,
     .variables = "t cycle cycle_time x y",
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
    {.path = "bodies.NAME.width",
     .kind = Kind::planned,
     .instead = "give the extent out of the plane as model.thickness"},
    {.path = "bodies.NAME.mesh", .kind = Kind::planned, .replaces = "shape", .instead = use_a_shape},
    {.path = "bodies.NAME.length_unit", .kind = Kind::planned, .instead = use_a_shape},
    {.path = "bodies.NAME.region", .kind = Kind::planned, .instead = use_a_shape},
    {.path = "bodies.NAME.working_surface", .kind = Kind::planned, .instead = use_a_shape},
    {.path = "bodies.NAME.held_surface", .kind = Kind::planned, .instead = use_a_shape},
    {.path = "bodies.NAME.fields",
     .kind = Kind::planned,
     .replaces = "shape",
     .instead = "give the body a shape and loads, so that its fields are solved here"},
    {.path = "bodies.NAME.layers", .kind = Kind::planned, .instead = "make the whole body of one material"},
});

/// Says whether the kind and all the sizes are known.
bool read_shape(const Section& section, mesh::Shape& shape) {
  const bool kind_known = section.store("shape", shape.kind);
  if (kind_known && !section.findings().doubts("model.geometry")) {
    if (shape.kind == mesh::ShapeKind::block) {
      section.require("length", "for a block");
      section.require("height", "for a block");
      section.refuse("radius", "a block has no radius; remove it, or make the shape a cylinder");
    } else {
      section.require("radius", "for a cylinder");
      section.refuse("length",
                     "a cylinder has only a radius, and its axial length is model.thickness; remove it");
      section.refuse("height", "a cylinder has only a radius; remove it, or make the shape a block");
    }
  }
  section.store("length", shape.length);
  section.store("height", shape.height);
  section.store("radius", shape.radius);
  return kind_known && shape.half_length() > 0 && shape.full_depth() > 0;
}

}  // namespace

std::span<const Key> body_keys() {
  return keys;
}

void read_bodies(Draft& draft) {
  std::vector<std::string> material_names;
  material_names.reserve(draft.materials.size());
  for (const auto& entry : draft.materials) {
    material_names.push_back(entry.material.name);
  }
  for (const Section& section : draft.root.entries("bodies")) {
    solver::Body body{.name = section.name()};
    Draft::BodyEntry entry{.section = section, .shape_known = read_shape(section, body.shape)};
    if (std::size_t index = 0; section.store_reference("material", "materials", material_names, index)) {
      body.material = draft.materials[index].material;
      entry.material = draft.materials[index].section;
    }
    section.store("temperature", body.temperature);
    section.store("bulk_stress", body.bulk_stress);
    section.store("cooling", body.cooling);
    section.store("heat_capacity", body.heat_capacity);
    draft.problem.bodies.push_back(body);
    draft.bodies.push_back(entry);
  }
}

}  // namespace tribodamage::cases
