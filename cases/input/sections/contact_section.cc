#include <array>
#include <numbers>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"

namespace tribodamage::cases {
namespace {

constexpr auto contact_key_table = std::to_array<Key>({
    {.path = "contact",
     .kind = Kind::table,
     .description = "Required for two bodies. Each is held on the face opposite its working surface."},
    {.path = "contact.upper",
     .kind = Kind::text,
     .required = true,
     .description = "The body above the origin, which carries the load."},
    {.path = "contact.lower",
     .kind = Kind::text,
     .required = true,
     .description = "The body below the origin, which moves to +x in sliding."},
    {.path = "contact.normal_load",
     .unit = "N",
     .range = positive,
     .may_touch_zero = true,
     .variables = "t cycle cycle_time",
     .description =
         "The total, on the upper body, which is first lowered until it touches. A formula or a table "
         "may reach zero. `cycle_time` needs static or reciprocating motion. Without it or an "
         "approach, meshes begin where they are, and an overlap is an interference."},
    {.path = "contact.approach",
     .unit = "m",
     .variables = "t cycle cycle_time",
     .description = "In place of that load: how far the upper body's holder moves on from first touching."},
    {.path = "contact.friction",
     .range = {.least = 0, .most = 2},
     .required = true,
     .variables = "t cycle x T p v wear_depth",
     .description = "Coulomb's coefficient."},
    {.path = "contact.force_x",
     .unit = "N",
     .variables = "t cycle cycle_time",
     .description = "On the upper body's holder, which is then free to move along x. Zero only frees it."},
    {.path = "contact.force_y",
     .unit = "N",
     .variables = "t cycle cycle_time",
     .description = "The same along y, in 3D."},
    {.path = "contact.torque_x",
     .unit = "N m",
     .variables = "t cycle cycle_time",
     .description = "The same about x, in 3D."},
    {.path = "contact.torque_y",
     .unit = "N m",
     .variables = "t cycle cycle_time",
     .description = "The same about y, in 3D or about the axis of an axisymmetric model."},
    {.path = "contact.torque_z",
     .unit = "N m",
     .variables = "t cycle cycle_time",
     .description = "The same about z, in 3D or plane strain."},
    {.path = "contact.shift_x",
     .unit = "m",
     .variables = "t cycle cycle_time",
     .description = "In place of `force_x`: how far the holder is moved."},
    {.path = "contact.shift_y",
     .unit = "m",
     .variables = "t cycle cycle_time",
     .description = "In place of `force_y`."},
    {.path = "contact.turn_x",
     .variables = "t cycle cycle_time",
     .description = "In place of `torque_x`: by how many degrees the holder is turned."},
    {.path = "contact.turn_y", .variables = "t cycle cycle_time", .description = "In place of `torque_y`."},
    {.path = "contact.turn_z", .variables = "t cycle cycle_time", .description = "In place of `torque_z`."},
    {.path = "contact.centre",
     .kind = Kind::numbers,
     .unit = "m",
     .description = "The point about which the holder turns, and torques are taken. If absent, the middle of "
                    "the upper body's held surface, or of that body if it has none."},
});

void read_holder(CaseBuilder& builder, const Section& section, solver::Contact& contact) {
  const bool knows_geometry = !builder.diagnostics().doubts("model.geometry");
  for (int motion = 0; motion < solver::rigid_motions; ++motion) {
    const std::string load = fmt::format("{}_{}", motion < 3 ? "force" : "torque", "xyz"[motion % 3]);
    const std::string move = fmt::format("{}_{}", motion < 3 ? "shift" : "turn", "xyz"[motion % 3]);
    if (motion == 2) {
      continue;
    }
    if (knows_geometry && !solver::is_holder_motion(builder.geometry, motion)) {
      for (const std::string& key : {load, move}) {
        section.refuse(
            key, motion == 1 ? "y is the normal of a 2D model; give normal_load or approach"
                             : R"(this model has no such motion; remove it, or set model.geometry = "3d")");
      }
    }
    if (section.has(load)) {
      section.refuse(move, fmt::format("it follows from {}; give only one of them", load));
    }
    solver::HolderMotion& given = contact.holder[motion];
    section.store(load, given.load);
    if (section.store(move, given.displacement) && motion >= 3) {
      given.displacement = given.displacement->times(std::numbers::pi / 180);
    }
    given.key = section.path_of(given.load ? load : move);
  }
  const std::size_t dimension = builder.geometry == mesh::Geometry::three_dimensional ? 3 : 2;
  if (std::vector<double> centre; section.store("centre", centre) && knows_geometry) {
    if (builder.geometry == mesh::Geometry::axisymmetric) {
      section.refuse("centre", "an axisymmetric body turns about its axis; remove it");
    } else if (centre.size() != dimension) {
      section.refuse("centre", fmt::format("give {} lengths, one for each axis", dimension));
    } else {
      std::ranges::copy(centre, contact.centre.begin());
      builder.has_centre = true;
    }
  }
}

void read_pair(CaseBuilder& builder, const Section& section) {
  auto& contact = builder.problem.contact.emplace();
  const bool upper_known = section.store_reference("upper", "bodies", builder.body_names(), contact.upper);
  const bool lower_known = section.store_reference("lower", "bodies", builder.body_names(), contact.lower);
  if (upper_known && lower_known && contact.upper == contact.lower) {
    section.refuse("lower", "it is also the upper body; name the other one");
  }
  section.store("normal_load", contact.normal_load);
  if (section.has("normal_load")) {
    section.refuse("approach", "it follows from the normal load; give only one of them");
  }
  if (!section.has("approach") &&
      std::ranges::none_of(builder.bodies, [](const auto& body) { return body.section.has("mesh"); })) {
    section.require("normal_load", "to press built-in bodies together, unless an approach is given");
  }
  section.store("approach", contact.approach);
  contact.is_pressed = section.has("normal_load") || section.has("approach");
  section.store("friction", contact.friction);
  read_holder(builder, section, contact);
  if (builder.is_pair()) {
    builder.problem.bodies[contact.upper].shape.is_upper = true;
  }
}

void check_body_count(CaseBuilder& builder) {
  const std::size_t count = builder.bodies.size();
  if (count == 0 || count > 2) {
    builder.diagnostics().conflict(
        "bodies", fmt::format("there are {} bodies; give one, or two with a [contact]", count));
  } else if (count == 2) {
    builder.root.require("contact", "for two bodies");
  }
  for (auto& body : builder.bodies) {
    body.shape_known = body.shape_known && (builder.is_lone_body() || builder.is_pair());
  }
}

}  // namespace

std::span<const Key> contact_keys() {
  return contact_key_table;
}

void read_contact(CaseBuilder& builder) {
  if (const auto section = builder.root.table("contact")) {
    read_pair(builder, *section);
  }
  check_body_count(builder);
  read_part_surfaces(builder);
}

}  // namespace tribodamage::cases
