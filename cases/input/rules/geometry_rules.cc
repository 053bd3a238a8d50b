#include <algorithm>

#include <fmt/core.h>

#include "cases/input/rules/rules.h"
#include "mesh/shapes/imported_track.h"
#include "solver/problem/faces.h"

namespace tribodamage::cases {
namespace {

using materials::Variable;
using mesh::Geometry;
using solver::MotionKind;

void refuse_if(const CaseBuilder& builder, bool condition, const std::string& key, std::string_view what,
               std::string_view remedy) {
  if (condition && !builder.diagnostics().doubts(key)) {
    builder.diagnostics().conflict(key, fmt::format("{} is not supported by this version; {}", what, remedy));
  }
}

/// Gives a part that moves its track, and refuses one that needs a track and has none.
void find_track(CaseBuilder& builder, std::size_t index) {
  const solver::Body& body = builder.problem.bodies[index];
  const CaseBuilder::BodyEntry& entry = builder.bodies[index];
  const bool shifts = builder.moves_by(MotionKind::reciprocating) && !body.shape.is_upper;
  if (!entry.part || !(shifts || builder.passes(index)) ||
      !entry.part->faces.contains(body.shape.near_face()) ||
      entry.part->faces.at(body.shape.near_face()).empty()) {
    return;
  }
  const auto& track = entry.part->track = mesh::find_track(*entry.part, body.shape.is_upper);
  const bool takes_damage = solver::has_kinetics(body);
  const bool takes_anything =
      takes_damage || solver::wears(body) || (builder.heat_is(true) && builder.has_friction());
  if (!track && (takes_anything || !builder.moves_by(MotionKind::sliding))) {
    entry.section.refuse(
        "working_surface",
        fmt::format(
            "it moves along itself, so it must be straight along x, or round about an axis along {}, to "
            "1e-4 of its size. Name only such a surface, turn the mesh, or make it the upper body of a slide "
            "or a reciprocation",
            body.shape.is_solid() ? 'y' : 'z'));
  }
  if (!track) {
    return;
  }
  if (body.shape.is_upper && track->curvature == 0) {
    entry.section.refuse("working_surface",
                         "it is straight, and the upper body must be round to roll; change the motion");
  }
  const solver::MotionSettings& motion = builder.problem.motion;
  refuse_if(builder, takes_damage && !(shifts && motion.tangential_load) && !mesh::is_layered(*entry.part),
            entry.section.path_of("regions"),
            "damage in a moving mesh whose materials change along or across its surface",
            "make the regions layers of even thickness, or leave out the kinetics");
  const double pass = (track->arcs[1] - track->arcs[0]) / motion.speed;
  if (!shifts && !body.shape.is_upper && (takes_damage || solver::wears(body)) &&
      motion.period < 0.99 * pass && !builder.diagnostics().doubts_any({"motion.speed", "motion.period"})) {
    builder.diagnostics().conflict(
        "motion.period",
        fmt::format("it is shorter than one pass of the lower body; give {:.6g} s or more", pass));
  }
}

void check_pair(const CaseBuilder& builder, const solver::Contact& contact) {
  const bool turns = builder.moves_by(MotionKind::turning);
  refuse_if(builder,
            builder.geometry == Geometry::axisymmetric && !builder.moves_by(MotionKind::stationary) && !turns,
            "motion.kind", "motion along x in an axisymmetric model",
            R"(set model.geometry = "3d", or turn about the axis with kind = "turning")");
  refuse_if(builder, turns && builder.geometry != Geometry::axisymmetric, "motion.kind",
            "turning about the normal, unless the model is axisymmetric,",
            R"(set model.geometry = "axisymmetric". A shaft that turns in its bush is kind = "sliding")");
  for (const solver::HolderMotion& motion : contact.holder) {
    if (turns && motion.is_given()) {
      builder.diagnostics().conflict(motion.key, "the bodies already turn on each other; remove it");
    }
  }
  const mesh::Shape& above = builder.problem.bodies[contact.upper].shape;
  const mesh::Shape& below = builder.problem.bodies[contact.lower].shape;
  if (above.kind != mesh::ShapeKind::pin || !builder.bodies[contact.upper].shape_known ||
      !builder.bodies[contact.lower].shape_known) {
    return;
  }
  const Section& section = builder.bodies[contact.lower].section;
  refuse_if(builder, below.is_round(), section.path_of("shape"), "a round body under a pin",
            "use a block or a mesh");
  for (const auto& [key, size] : {std::pair("length", below.length), {"width", below.width}}) {
    if (below.kind == mesh::ShapeKind::block && size < 1.2 * above.length) {
      section.refuse(
          key, fmt::format("the block must reach past the pin; give at least {:.4g} m", 1.2 * above.length));
    }
  }
}

void check_materials(const CaseBuilder& builder, std::size_t index) {
  const solver::Body& body = builder.problem.bodies[index];
  const CaseBuilder::BodyEntry& entry = builder.bodies[index];
  const int wearing = solver::wearing_materials(body);
  for (int number = 1; const Section& material : entry.inner_materials) {
    const auto wears_elsewhere = [&](const CaseBuilder::BodyEntry& any) {
      return any.material && any.material->path() == material.path();
    };
    if (number >= wearing && material.has("wear") && std::ranges::none_of(builder.bodies, wears_elsewhere)) {
      builder.diagnostics().warn_unused(
          material.path_of("wear"),
          "it has no effect, as the run ends when the coating above has worn through; see wears_through");
    }
    ++number;
  }
  const auto is_restored = [&](int number) {
    return number < body.material_count() && body.material_at(number).restoration_rate;
  };
  for (int number = 0; number < wearing && wearing > 1 && solver::wears(body); ++number) {
    refuse_if(builder, is_restored(number), entry.section.path_of(body.shape.imported ? "regions" : "layers"),
              "restoration of a body that wears in several materials", "remove the restoration");
  }
}

void check_body(const CaseBuilder& builder, std::size_t index) {
  const solver::Body& body = builder.problem.bodies[index];
  const CaseBuilder::BodyEntry& entry = builder.bodies[index];
  const std::string& path = entry.section.path();
  const bool is_simple = solver::follows_wear(body);
  const std::string other =
      fmt::format(R"(in "{}", which is no uncoated built-in body in plane strain,)", body.name);
  const bool takes_damage = solver::has_kinetics(body);
  refuse_if(builder, !is_simple && takes_damage && builder.problem.damage.removes_material,
            "damage.removes_material", "removal " + other, "set it to false");
  refuse_if(builder, !is_simple && takes_damage && builder.problem.damage.realisations > 0,
            "damage.realisations", "drawing grains " + other, "remove it");
  const bool is_coated = !body.interfaces.empty();
  refuse_if(
      builder,
      body.bulk_stress && builder.is_pair() && (is_coated || builder.geometry == Geometry::axisymmetric),
      path + ".bulk_stress", "a bulk stress in a coated or an axisymmetric body", "remove it");
  refuse_if(builder, is_coated && body.shape.imported, path + ".layers", "a coating on a mesh",
            "mesh it as a region with its own material");
  refuse_if(builder,
            is_coated && builder.moves_by(MotionKind::reciprocating) && body.shape.is_plane() &&
                body.shape.is_round() && !body.shape.is_upper,
            path + ".layers", "a coated cylinder as the lower body of a reciprocation",
            "make it the upper one");
  refuse_if(builder, body.roughness && (builder.is_lone_body() || builder.passes(index)), path + ".roughness",
            "roughness on a lone body, or on a body that passes", "remove it, or put it on the other body");
  if (builder.is_lone_body() || (builder.is_pair() && !body.shape.is_upper)) {
    refuse_if(builder, body.shape.kind == mesh::ShapeKind::pin, path + ".shape",
              "a pin that is not the upper body of a pair", "use a block");
    refuse_if(builder, body.shape.edge_radius > 0, path + ".edge_radius",
              "a rounded edge that is not on the upper body of a pair", "remove it");
  }
  check_materials(builder, index);
  refuse_if(builder,
            body.shape.imported && !solver::is_adapted(builder.problem, body) &&
                builder.problem.mesh.refinement != 1,
            "mesh.refinement", "refining an imported mesh that has given fields, or mesh.adapt = false,",
            "remove it, and mesh the part more finely");
}

}  // namespace

void settle_geometry(CaseBuilder& builder, std::span<const materials::Quantity> functions) {
  solver::Problem& problem = builder.problem;
  if (builder.diagnostics().doubts("model.geometry")) {
    return;
  }
  const bool is_solid = builder.geometry == Geometry::three_dimensional;
  for (const materials::Quantity& quantity : functions) {
    if (!is_solid && quantity.depends_on(Variable::z)) {
      builder.diagnostics().conflict(quantity.key(), "a 2D model has no z; use x and y");
    }
  }
  for (std::size_t index = 0; index < builder.bodies.size(); ++index) {
    check_body(builder, index);
  }
  if (!builder.is_pair()) {
    return;
  }
  check_pair(builder, *problem.contact);
  find_track(builder, 0);
  find_track(builder, 1);
  if (problem.mesh.fine_half_width && problem.bodies[0].shape.imported && problem.bodies[1].shape.imported) {
    builder.diagnostics().conflict("mesh.fine_half_width", "both bodies bring their own mesh; remove it");
  }
  const auto is_even = [](const solver::Body& body) {
    return !body.shape.imported && !body.roughness &&
           std::ranges::none_of(body.boundaries, [](const solver::Boundary& boundary) {
             return boundary.face == mesh::Face::front || boundary.face == mesh::Face::back;
           });
  };
  const auto& holder = problem.contact->holder;
  const bool is_held_evenly = !holder[1].is_given() && !holder[3].is_given() && !holder[5].is_given();
  if (is_solid && is_held_evenly && std::ranges::all_of(problem.bodies, is_even) &&
      std::ranges::none_of(
          functions, [](const materials::Quantity& quantity) { return quantity.depends_on(Variable::y); })) {
    problem.bodies[0].shape.is_halved = problem.bodies[1].shape.is_halved = true;
    problem.thickness = 2;
  }
}

}  // namespace tribodamage::cases
