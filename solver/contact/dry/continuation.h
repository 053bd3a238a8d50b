#pragma once

#include <optional>

#include "solver/contact/dry/active_set.h"

namespace tribodamage::solver {

/// The active-set method from a guess, with or without friction across x.
///
/// Friction can make that cycle. It then goes on by the proximal point method: each point gets a spring about
/// its last traction, which uncouples the points while it is soft, and is stiffened until the plain method
/// takes over. The solution has no trace of the springs.
std::optional<Tractions> solve_from(const ContactEquations& equations, const Tractions& guess);

}  // namespace tribodamage::solver
