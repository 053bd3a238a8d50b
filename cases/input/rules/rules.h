#pragma once

#include <span>

#include "cases/input/sections/case_builder.h"

// Rules that need the whole case. Each keeps quiet if a value that it needs is in doubt.

namespace tribodamage::cases {

/// Refuses what a geometry, a mesh or a coating cannot do, and halves a solid pair that is even in y.
void settle_geometry(CaseBuilder& builder, std::span<const materials::Quantity> functions);

/// Gives the upper body its centre, and frees one that nothing holds or presses.
void settle_loading(CaseBuilder& builder);

/// Whether a static contact slips in every cycle, as a load on it varies within that.
bool frets(const CaseBuilder& builder);

/// A lone body can neither move nor turn.
void check_support(const CaseBuilder& builder);

/// What varies within a cycle, and what wears, suits the motion.
void check_against_motion(const CaseBuilder& builder);

/// Formulas of time alone stay in range from the start of the run to its end.
void check_over_run(const CaseBuilder& builder, std::span<const materials::Quantity> functions);

/// Turns heat off if nothing heats or cools, and otherwise checks that each body has a steady temperature.
/// Then requires the properties that the case uses.
void settle_heat_and_properties(CaseBuilder& builder);

}  // namespace tribodamage::cases
