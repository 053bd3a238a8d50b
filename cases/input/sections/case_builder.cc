#include "cases/input/sections/case_builder.h"

#include <algorithm>

namespace tribodamage::cases {

std::vector<std::string> Draft::body_names() const {
  std::vector<std::string> names;
  names.reserve(problem.bodies.size());
  for (const auto& body : problem.bodies) {
    names.push_back(body.name);
  }
  return names;
}

bool Draft::is_lone_body() const {
  return bodies.size() == 1 && !root.has("contact") && !findings().doubts_any({"bodies", "contact"});
}

bool Draft::is_pair() const {
  return bodies.size() == 2 && problem.contact && !findings().doubts_any({"contact.upper", "contact.lower"});
}

bool Draft::moves_by(solver::MotionKind kind) const {
  return problem.motion.kind == kind && !findings().doubts("motion.kind");
}

bool Draft::passes(std::size_t body) const {
  return problem.contact && is_pair() &&
         (moves_by(solver::MotionKind::rolling) ||
          (moves_by(solver::MotionKind::sliding) && problem.contact->lower == body));
}

bool Draft::is_passing_block(std::size_t body) const {
  return passes(body) && bodies[body].shape_known &&
         problem.bodies[body].shape.kind == mesh::ShapeKind::block;
}

bool Draft::has_friction() const {
  return problem.contact && (!problem.contact->friction.is_zero() ||
                             std::ranges::any_of(problem.duty, [](const solver::DutyBlock& block) {
                               return block.friction && !block.friction->is_zero();
                             }));
}

bool Draft::heat_is(bool enabled) const {
  return problem.heat.enabled == enabled && !findings().doubts("heat.enabled");
}

}  // namespace tribodamage::cases
