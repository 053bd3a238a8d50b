#include "cases/input/sections/case_builder.h"

#include <algorithm>

namespace tribodamage::cases {

std::vector<std::string> CaseBuilder::body_names() const {
  std::vector<std::string> names;
  names.reserve(problem.bodies.size());
  for (const auto& body : problem.bodies) {
    names.push_back(body.name);
  }
  return names;
}

bool CaseBuilder::is_lone_body() const {
  return bodies.size() == 1 && !root.has("contact") && !diagnostics().doubts_any({"bodies", "contact"});
}

bool CaseBuilder::is_pair() const {
  return bodies.size() == 2 && problem.contact &&
         !diagnostics().doubts_any({"contact.upper", "contact.lower"});
}

bool CaseBuilder::moves_by(solver::MotionKind kind) const {
  return problem.motion.kind == kind && !diagnostics().doubts("motion.kind");
}

bool CaseBuilder::passes(std::size_t body) const {
  return problem.contact && is_pair() &&
         (moves_by(solver::MotionKind::rolling) ||
          (moves_by(solver::MotionKind::sliding) && problem.contact->lower == body));
}

bool CaseBuilder::is_passing_block(std::size_t body) const {
  return passes(body) && bodies[body].shape_known &&
         problem.bodies[body].shape.kind == mesh::ShapeKind::block;
}

bool CaseBuilder::has_friction() const {
  return problem.contact && (!problem.contact->friction.is_zero() ||
                             std::ranges::any_of(problem.duty, [](const solver::DutyBlock& block) {
                               return block.friction && !block.friction->is_zero();
                             }));
}

bool CaseBuilder::heat_is(bool enabled) const {
  return problem.heat.enabled == enabled && !diagnostics().doubts("heat.enabled");
}

}  // namespace tribodamage::cases
