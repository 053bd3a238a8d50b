#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"

namespace tribodamage::cases {
namespace {

using mesh::Face;

constexpr auto boundary_key_table = std::to_array<Key>({
    {.path = "boundaries",
     .kind = Kind::table_list,
     .description = "Conditions on one face. Entries for the same face add up. In a pair, the held face "
                    "takes thermal conditions, and a `fix` in place of its clamping, and the working surface "
                    "only convection."},
    {.path = "boundaries.body", .kind = Kind::text, .required = true, .description = "The name of a body."},
    {.path = "boundaries.on",
     .kind = Kind::text,
     .required = true,
     .description = "`left`, `right`, `bottom`, `top`, and in 3D `front` (at −y) and `back`; or a surface of "
                    "the mesh. A round body has only a bottom and a top."},
    {.path = "boundaries.fix",
     .kind = Kind::choices,
     .choices = "x y z",
     .description = "The directions in which the face cannot move. A face fixed in all counts as held. A "
                    "lone body must be fixed against moving and turning."},
    {.path = "boundaries.pressure",
     .unit = "Pa",
     .variables = "t cycle cycle_time x y z",
     .description = "Positive into the body. `cycle_time` needs static or reciprocating motion."},
    {.path = "boundaries.temperature",
     .unit = "K",
     .range = temperatures,
     .variables = "t cycle x y z",
     .description = "Excludes a heat flux and convection on the face."},
    {.path = "boundaries.heat_flux",
     .unit = "W/m^2",
     .variables = "t cycle x y z",
     .description = "Positive into the body."},
    {.path = "boundaries.convection",
     .unit = "W/(m^2 K)",
     .range = not_negative,
     .variables = "x y z",
     .description = "To the ambient temperature."},
});

constexpr std::array conditions{"fix", "pressure", "temperature", "heat_flux", "convection"};
constexpr std::array thermal_conditions{"temperature", "heat_flux", "convection"};

/// The entries for one face, merged.
struct FaceEntries {
  solver::Boundary boundary;
  std::map<std::string_view, Section> given;  ///< the entry that gives each condition

  void refuse(std::string_view condition, std::string_view message) const {
    if (const auto found = given.find(condition); found != given.end()) {
      found->second.refuse(condition, message);
    }
  }
};

void store_conditions(const Section& section, solver::Boundary& boundary) {
  std::vector<std::size_t> directions;
  section.store("fix", directions);
  for (const std::size_t direction : directions) {
    boundary.fix.at(direction) = true;
  }
  section.store("pressure", boundary.pressure);
  section.store("temperature", boundary.temperature);
  section.store("heat_flux", boundary.heat_flux);
  section.store("convection", boundary.convection);
}

void merge(const Section& section, FaceEntries& face) {
  store_conditions(section, face.boundary);
  for (const auto* condition : conditions) {
    if (!section.has(condition)) {
      continue;
    }
    if (const auto [earlier, is_new] = face.given.emplace(condition, section); !is_new) {
      section.refuse(condition,
                     fmt::format("{} gives it for the same face; give it once", earlier->second.path()));
    }
  }
}

void check_place_in_pair(const CaseBuilder& builder, std::size_t body, const FaceEntries& face) {
  const auto& shape = builder.problem.bodies[body].shape;
  if (face.boundary.face == shape.far_face()) {
    face.refuse("pressure",
                "in a pair this face is already held, and carries contact.normal_load; remove it");
    if (face.given.contains("fix") && !face.boundary.fix[shape.normal_axis()]) {
      face.refuse("fix",
                  fmt::format("in a pair this face is already held, and carries contact.normal_load. To "
                              "let it slide, as a mirror plane does, fix {} alone",
                              "xyz"[shape.normal_axis()]));
    }
  } else if (face.boundary.face == shape.near_face()) {
    for (const auto* condition : {"fix", "pressure", "temperature", "heat_flux"}) {
      face.refuse(condition, "this face is the working surface, which takes only convection; remove it");
    }
  } else if (builder.is_passing_block(body) &&
             (face.boundary.face == Face::left || face.boundary.face == Face::right)) {
    for (const auto* condition : thermal_conditions) {
      face.refuse(condition,
                  "material enters and leaves a passing block at its left and right faces; remove it, and "
                  "give the body a temperature if it enters warm");
    }
  }
  if (const int normal = shape.normal_axis();
      shape.is_upper && face.boundary.fix[normal] && face.boundary.face != shape.far_face()) {
    face.refuse("fix",
                fmt::format("the upper body must move in {0} to carry the load; remove {0}", "xyz"[normal]));
  }
}

void check_contradictions(const mesh::Shape& shape, const FaceEntries& face) {
  const auto& boundary = face.boundary;
  if (boundary.temperature && !face.given.at("temperature").doubts("temperature")) {
    for (const auto* condition : {"heat_flux", "convection"}) {
      face.refuse(condition,
                  "the face also has a temperature, which leaves it no effect; remove one of them");
    }
  }
  const std::size_t last = shape.is_solid() ? 2 : 1;
  const bool is_side = boundary.face == Face::left || boundary.face == Face::right;
  const bool is_front = boundary.face == Face::front || boundary.face == Face::back;
  const bool is_curved = shape.imported || (shape.is_round() && boundary.face == shape.near_face()) ||
                         (shape.kind == mesh::ShapeKind::pin && is_side);
  const bool normal_fixed = is_curved ? boundary.fix[0] && boundary.fix[1] && boundary.fix[last]
                                      : boundary.fix.at(is_side    ? 0
                                                        : is_front ? 1
                                                                   : last);
  if (!shape.is_solid() && boundary.fix[2]) {
    face.refuse("fix", "a 2D model has no z to fix; leave it out");
  }
  if (normal_fixed && face.given.contains("fix") && !face.given.at("fix").doubts("fix")) {
    face.refuse("pressure",
                "the face is fixed along its normal, so a pressure cannot act; remove one of them");
  }
}

/// Says whether the entry's body and face are known.
bool read_place(const CaseBuilder& builder, const Section& section, std::size_t& body, Face& face) {
  const bool body_known = section.store_reference("body", "bodies", builder.body_names(), body);
  if (body_known && builder.bodies[body].section.has("fields")) {
    section.refuse("body", "its fields are given, so no condition can act on it; remove this boundary");
  }
  if (!body_known || !builder.bodies[body].shape_known) {
    section.use_text("on", [](const std::string&) {});
    return false;
  }
  if (const auto& part = builder.bodies[body].part) {
    face = Face::named;
    return store_surface(section, "on", *part, face);
  }
  return section.use_text("on", [&](const std::string& name) {
    const std::vector<std::string> all{"left", "right", "bottom", "top", "front", "back"};
    const std::vector<Face> faces = builder.problem.bodies[body].shape.faces();
    face = static_cast<Face>(std::ranges::find(all, name) - all.begin());
    if (face == Face::mirror || std::ranges::count(faces, face) == 0) {
      std::vector<std::string> own;
      for (const Face other : faces) {
        if (other != Face::mirror) {
          own.push_back(all.at(static_cast<std::size_t>(other)));
        }
      }
      throw BadInput("", "the body has no such face; " + suggestion(name, own));
    }
  });
}

}  // namespace

std::span<const Key> boundary_keys() {
  return boundary_key_table;
}

void read_boundaries(CaseBuilder& builder) {
  std::map<std::pair<std::size_t, Face>, FaceEntries> faces;
  for (const Section& section : builder.root.entries("boundaries")) {
    if (std::ranges::none_of(conditions, [&](const auto* key) { return section.has(key); }) &&
        !builder.diagnostics().doubts_part_of(section.path())) {
      builder.diagnostics().reject(
          section.path(),
          "it sets nothing; give fix, pressure, temperature, heat_flux or convection, or remove it");
    }
    if (builder.heat_is(false)) {
      for (const auto* condition : thermal_conditions) {
        section.refuse(condition, "it cannot act, as heat.enabled is false; remove it, or enable heat");
      }
    }
    std::size_t body = 0;
    solver::Boundary boundary;
    if (read_place(builder, section, body, boundary.face)) {
      merge(section,
            faces.try_emplace({body, boundary.face}, FaceEntries{.boundary = boundary}).first->second);
    } else {
      store_conditions(section, boundary);  // only to report their faults
    }
  }
  if (builder.is_lone_body() && builder.bodies.front().part &&
      builder.bodies.front().section.has("held_surface")) {
    const Face held = builder.problem.bodies.front().shape.far_face();
    faces.try_emplace({0, held}, FaceEntries{.boundary = {held}}).first->second.boundary.fix = {
        true, true, builder.geometry == mesh::Geometry::three_dimensional};
  }
  for (const auto& [place, face] : faces) {
    auto& body = builder.problem.bodies[place.first];
    if (builder.is_pair()) {
      check_place_in_pair(builder, place.first, face);
    }
    check_contradictions(body.shape, face);
    body.boundaries.push_back(face.boundary);
    if (const auto entry = face.given.find("convection"); entry != face.given.end()) {
      builder.convection_keys.push_back(entry->second.path_of("convection"));
    }
  }
}

}  // namespace tribodamage::cases
