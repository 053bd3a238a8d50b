#pragma once

#include "solver/checkpoint/archive.h"
#include "solver/damage/cracks/cracks.h"
#include "solver/evolution/evolution.h"

/// Keeps all the members of `value`, in the order of their declaration. It stops compiling when the struct
/// gains a member, so that none is lost from a checkpoint.
#define SERIALISE_MEMBERS(...) \
  auto& [__VA_ARGS__] = value; \
  archive.each(#__VA_ARGS__, __VA_ARGS__)

// How an Archive keeps the plain structs of a run's state.
namespace tribodamage::solver {

inline void serialise(Archive& archive, mesh::ContactZone& value) {
  SERIALISE_MEMBERS(centre, half_width, fine_reach, reach, first_layer, sharp_points, sharp_cell,
                    turning_points, largest_cell, elongation, pin_radius);
}

inline void serialise(Archive& archive, Extent& value) {
  SERIALISE_MEMBERS(begin, end, length, points);
}

inline void serialise(Archive& archive, Conditions& value) {
  SERIALISE_MEMBERS(time, cycle, cycle_time, position, temperature, pressure, speed, wear_depth);
}

inline void serialise(Archive& archive, Tractions& value) {
  SERIALISE_MEMBERS(status, pressure, shear, gap, slip, approach, shift, iterations, cross_shear, cross_slip);
}

inline void serialise(Archive& archive, PartitionRule& value) {
  SERIALISE_MEMBERS(share_to_lower, conductance);
}

inline void serialise(Archive& archive, ContactState& value) {
  SERIALISE_MEMBERS(tractions, friction, partition, offset, slip_speed, heat_flux, temperature_rise,
                    friction_heat, thermal_gain);
}

inline void serialise(Archive& archive, Instant& value) {
  SERIALISE_MEMBERS(when, contact, travel, material_shift);
}

inline void serialise(Archive& archive, CycleTemperatureRise& value) {
  SERIALISE_MEMBERS(instants, mean);
}

/// Only the present cycle needs its periodic temperature, and that needs the model: see Evolution::serialise.
inline void serialise(Archive& /*archive*/, PeriodicTemperature& /*value*/) {}

inline void serialise(Archive& archive, SolvedCycle& value) {
  SERIALISE_MEMBERS(instants, wear, slip, friction_energy, settled, temperature_rise, flash_left_out,
                    periodic);
}

inline void serialise(Archive& archive, CycleExposure& value) {
  SERIALISE_MEMBERS(exposure, sensitivity, peak_stress, peak_temperature, ageing);
}

inline void serialise(Archive& archive, BodyCycle& value) {
  SERIALISE_MEMBERS(material, peak_von_mises, peak_temperature);
}

inline void serialise(Archive& archive, BodyCondition& value) {
  SERIALISE_MEMBERS(recession, rise);
}

inline void serialise(Archive& archive, Snapshot& value) {
  SERIALISE_MEMBERS(cycle, solved, wear_depth, removed, restoration, net_wear, heat, bodies);
}

inline void serialise(Archive& archive, ExposureHistory::Record& value) {
  SERIALISE_MEMBERS(cycle, exposure, rate, sensitivity, ageing, ageing_rate, recession);
}

inline void serialise(Archive& archive, Particle& value) {
  SERIALISE_MEMBERS(cycle, thickness, x, length);
}

inline void serialise(Archive& archive, RateSample& value) {
  SERIALISE_MEMBERS(cycle, rate);
}

inline void serialise(Archive& archive, LayerChains::Step& value) {
  SERIALISE_MEMBERS(cycle, worn, restored);
}

template <typename OfBody>
requires std::is_same_v<OfBody, Extremes<2>::OfBody> || std::is_same_v<OfBody, Extremes<3>::OfBody>
void serialise(Archive& archive, OfBody& value) {
  SERIALISE_MEMBERS(von_mises, yield_strength, driving_stress);
}

template <int dim>
void serialise(Archive& archive, Extremes<dim>& value) {
  SERIALISE_MEMBERS(bodies, farthest_contact, fewest_contact_points, always_settled, thermal_gain,
                    kept_by_expansion, flash_left_out);
}

inline void serialise(Archive& archive, CrackSummary& value) {
  SERIALISE_MEMBERS(mode, cycle, origin_depth, length);
}

inline void serialise(Archive& archive, Crack& value) {
  SERIALISE_MEMBERS(summary, path, sheet);
}

}  // namespace tribodamage::solver

#undef SERIALISE_MEMBERS
