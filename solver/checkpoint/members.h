#pragma once

#include "solver/damage/cracks/cracks.h"
#include "solver/evolution/evolution.h"
#include "solver/checkpoint/archive.h"

/// Keeps all the members of `value`, in the order of their declaration. It stops compiling when the struct
/// gains a member, so that none is lost from a checkpoint.
#define KEEP_MEMBERS(...)      \
  auto& [__VA_ARGS__] = value; \
  archive.each(#__VA_ARGS__, __VA_ARGS__)

// How an Archive keeps the plain structs of a run's state.
namespace tribodamage::solver {

inline void keep(Archive& archive, mesh::ContactZone& value) {
  KEEP_MEMBERS(centre, half_width, fine_reach, reach, first_layer, sharp_points, sharp_cell, turning_points,
               largest_cell, elongation, pin_radius);
}

inline void keep(Archive& archive, Extent& value) {
  KEEP_MEMBERS(begin, end, length, points);
}

inline void keep(Archive& archive, Conditions& value) {
  KEEP_MEMBERS(time, cycle, cycle_time, position, temperature, pressure, speed, wear_depth);
}

inline void keep(Archive& archive, Tractions& value) {
  KEEP_MEMBERS(status, pressure, shear, gap, slip, approach, shift, iterations, cross_shear, cross_slip);
}

inline void keep(Archive& archive, PartitionRule& value) {
  KEEP_MEMBERS(share_to_lower, conductance);
}

inline void keep(Archive& archive, ContactState& value) {
  KEEP_MEMBERS(tractions, friction, partition, offset, slip_speed, heat_flux, temperature_rise, friction_heat,
               thermal_gain);
}

inline void keep(Archive& archive, Instant& value) {
  KEEP_MEMBERS(when, contact, travel, material_shift);
}

inline void keep(Archive& archive, CycleWarming& value) {
  KEEP_MEMBERS(instants, mean);
}

/// Only the present cycle needs its periodic temperature, and that needs the model: see Evolution::keep.
inline void keep(Archive& /*archive*/, PeriodicTemperature& /*value*/) {}

inline void keep(Archive& archive, SolvedCycle& value) {
  KEEP_MEMBERS(instants, wear, slip, friction_energy, settled, warming, flash_left_out, periodic);
}

inline void keep(Archive& archive, CycleExposure& value) {
  KEEP_MEMBERS(exposure, sensitivity, peak_stress, peak_temperature, ageing);
}

inline void keep(Archive& archive, BodyCycle& value) {
  KEEP_MEMBERS(material, peak_von_mises, peak_temperature);
}

inline void keep(Archive& archive, BodyCondition& value) {
  KEEP_MEMBERS(recession, rise);
}

inline void keep(Archive& archive, Snapshot& value) {
  KEEP_MEMBERS(cycle, solved, wear_depth, removed, restoration, net_wear, heat, bodies);
}

inline void keep(Archive& archive, ExposureHistory::Record& value) {
  KEEP_MEMBERS(cycle, exposure, rate, sensitivity, ageing, ageing_rate, recession);
}

inline void keep(Archive& archive, Particle& value) {
  KEEP_MEMBERS(cycle, thickness, x, length);
}

inline void keep(Archive& archive, RateSample& value) {
  KEEP_MEMBERS(cycle, rate);
}

inline void keep(Archive& archive, LayerChains::Step& value) {
  KEEP_MEMBERS(cycle, worn, restored);
}

template <typename OfBody>
requires std::is_same_v<OfBody, Extremes<2>::OfBody> || std::is_same_v<OfBody, Extremes<3>::OfBody>
void keep(Archive& archive, OfBody& value) {
  KEEP_MEMBERS(von_mises, yield_strength, driving_stress);
}

template <int dim>
void keep(Archive& archive, Extremes<dim>& value) {
  KEEP_MEMBERS(bodies, farthest_contact, fewest_contact_points, always_settled, thermal_gain,
               kept_by_expansion, flash_left_out);
}

inline void keep(Archive& archive, CrackSummary& value) {
  KEEP_MEMBERS(mode, cycle, origin_depth, length);
}

inline void keep(Archive& archive, Crack& value) {
  KEEP_MEMBERS(summary, path, sheet);
}

}  // namespace tribodamage::solver

#undef KEEP_MEMBERS
