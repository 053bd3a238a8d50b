#include <algorithm>

#include <fmt/core.h>

#include "cases/input/rules.h"
#include "solver/faces.h"

namespace tribodamage::cases {
namespace {

using materials::Variable;
using mesh::Geometry;
using solver::MotionKind;

void refuse_if(const Draft& draft, bool condition, const std::string& key, std::string_view what,
               std::string_view remedy) {
  if (condition && !draft.findings().doubts(key)) {
    draft.findings().conflict(key, fmt::format("{} is not supported by this version; {}", what, remedy));
  }
}

void check_motion(const Draft& draft) {
  const solver::Problem& problem = draft.problem;
  const bool is_plane = problem.bodies[0].shape.is_plane() && problem.bodies[1].shape.is_plane();
  const bool slides = draft.moves_by(MotionKind::sliding);
  const solver::Body& track = problem.bodies[problem.contact->lower];
  const std::string track_path = draft.bodies[problem.contact->lower].section.path();
  refuse_if(draft,
            !is_plane && (draft.moves_by(MotionKind::rolling) || draft.moves_by(MotionKind::reciprocating)),
            "motion.kind", "rolling or reciprocation of anything but built-in bodies in plane strain",
            "use static or sliding motion");
  refuse_if(draft, slides && draft.geometry == Geometry::axisymmetric, "motion.kind",
            "sliding in an axisymmetric model", R"(set model.geometry = "3d")");
  refuse_if(draft, track.shape.is_solid() && draft.moves_by(MotionKind::stationary) && draft.has_friction(),
            "contact.friction", "friction in a static 3D contact",
            "set it to 0, or use an axisymmetric model");
  refuse_if(draft, slides && track.shape.is_solid() && track.shape.is_round(), track_path + ".shape",
            "a sphere that passes", "make it the upper body");
  refuse_if(draft, slides && track.shape.is_solid() && !track.shape.part && solver::wears(track),
            track_path + ".material", "wear of a passing body in 3D",
            "give it a material without a wear law");
  refuse_if(draft,
            slides && track.shape.part &&
                (solver::wears(track) || solver::has_kinetics(track) ||
                 (draft.heat_is(true) && draft.has_friction())),
            track_path + ".mesh", "heat, damage or wear in a mesh that passes through the contact",
            "set heat.enabled = false and leave out its kinetics and wear, or give it a shape");
}

void check_body(const Draft& draft, std::size_t index) {
  const solver::Body& body = draft.problem.bodies[index];
  const Draft::BodyEntry& entry = draft.bodies[index];
  const std::string& path = entry.section.path();
  const bool is_simple = solver::follows_wear(body);
  const std::string other =
      fmt::format(R"(in "{}", which is no uncoated built-in body in plane strain,)", body.name);
  const bool takes_damage = solver::has_kinetics(body);
  refuse_if(draft, !is_simple && takes_damage && draft.problem.damage.removes_material,
            "damage.removes_material", "removal " + other, "set it to false");
  refuse_if(draft, !is_simple && takes_damage && draft.problem.damage.realisations > 0, "damage.realisations",
            "drawing grains " + other, "remove it");
  refuse_if(
      draft,
      body.bulk_stress && draft.is_pair() && !std::ranges::all_of(draft.problem.bodies, solver::follows_wear),
      path + ".bulk_stress", "a bulk stress with a coating, a mesh, or outside plane strain", "remove it");
  const bool is_coated = !body.interfaces.empty();
  const bool reciprocates = draft.moves_by(MotionKind::reciprocating);
  refuse_if(draft, is_coated && (body.shape.is_solid() || body.shape.part), path + ".layers",
            "a coating in 3D or on a mesh", "mesh it as a region with its own material");
  refuse_if(draft, is_coated && reciprocates && draft.heat_is(true), path + ".layers",
            "heat in a coated body that reciprocates", "set heat.enabled = false");
  refuse_if(draft, is_coated && reciprocates && body.shape.is_round() && !body.shape.is_upper,
            path + ".layers", "a coated cylinder as the lower body of a reciprocation",
            "make it the upper one");
  refuse_if(draft, body.roughness && (draft.is_lone_body() || body.shape.part || draft.passes(index)),
            path + ".roughness", "roughness on a lone body, a mesh, or a body that passes", "remove it");
  const bool inner_wears = std::ranges::any_of(
      body.inner_materials, [](const auto& material) { return material.wear.has_value(); });
  refuse_if(draft, entry.section.has("regions") && (inner_wears || solver::wears(body)), path + ".regions",
            "wear of a mesh with several materials", "remove the wear laws");
  for (const Section& material : entry.inner_materials) {
    const auto is_outermost = [&](const Draft::BodyEntry& any) {
      return any.material && any.material->path() == material.path();
    };
    if (is_coated && material.has("wear") && std::ranges::none_of(draft.bodies, is_outermost)) {
      draft.findings().warn_unused(
          material.path_of("wear"),
          "it has no effect, as the run ends when the outer coating has worn through");
    }
  }
  refuse_if(draft, body.shape.part && draft.problem.mesh.refinement != 1, "mesh.refinement",
            "refining an imported mesh", "remove it, and mesh the part more finely");
}

}  // namespace

void settle_geometry(Draft& draft, std::span<const materials::Quantity> functions) {
  solver::Problem& problem = draft.problem;
  if (draft.findings().doubts("model.geometry")) {
    return;
  }
  const bool is_solid = draft.geometry == Geometry::three_dimensional;
  for (const materials::Quantity& quantity : functions) {
    if (!is_solid && quantity.depends_on(Variable::z)) {
      draft.findings().conflict(quantity.key(), "a 2D model has no z; use x and y");
    }
  }
  for (std::size_t index = 0; index < draft.bodies.size(); ++index) {
    check_body(draft, index);
  }
  if (!draft.is_pair()) {
    return;
  }
  check_motion(draft);
  if (problem.mesh.fine_half_width && problem.bodies[0].shape.part && problem.bodies[1].shape.part) {
    draft.findings().conflict("mesh.fine_half_width", "both bodies bring their own mesh; remove it");
  }
  const auto is_even = [](const solver::Body& body) {
    return !body.shape.part && !body.roughness &&
           std::ranges::none_of(body.boundaries, [](const solver::Boundary& boundary) {
             return boundary.face == mesh::Face::front || boundary.face == mesh::Face::back;
           });
  };
  if (is_solid && std::ranges::all_of(problem.bodies, is_even) &&
      std::ranges::none_of(
          functions, [](const materials::Quantity& quantity) { return quantity.depends_on(Variable::y); })) {
    problem.bodies[0].shape.is_halved = problem.bodies[1].shape.is_halved = true;
    problem.thickness = 2;
  }
}

}  // namespace tribodamage::cases
