#pragma once

#include "solver/base/archive.h"
#include "solver/base/serialise.h"
#include "solver/cycle/model.h"

// How an Archive stores the plain structs of a solved cycle, and of the plan for its meshes.
namespace tribodamage::solver {

inline void serialise(Archive& archive, mesh::ContactZone& value) {
  SERIALISE_MEMBERS(centre, half_width, fine_reach, reach, first_layer, sharp_points, sharp_cell,
                    turning_points, largest_cell, elongation, pin_radius);
}

inline void serialise(Archive& archive, mesh::FineSpot& value) {
  SERIALISE_MEMBERS(centre, radius, size, is_hot);
}

inline void serialise(Archive& archive, mesh::SizeField& value) {
  SERIALISE_MEMBERS(spots, direction, elongation);
}

inline void serialise(Archive& archive, Refinement& value) {
  SERIALISE_MEMBERS(contact, drop, hot, level, most_gap, passes);
}

inline void serialise(Archive& archive, Extent& value) {
  SERIALISE_MEMBERS(begin, end, length, points);
}

inline void serialise(Archive& archive, Conditions& value) {
  SERIALISE_MEMBERS(time, cycle, cycle_time, position, temperature, pressure, speed, wear_depth);
}

inline void serialise(Archive& archive, Tractions& value) {
  SERIALISE_MEMBERS(status, pressure, shear, gap, slip, approach, shift, iterations, cross_shear, cross_slip,
                    motions);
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

/// Only the present cycle needs its periodic temperature, and that needs the model: see serialise_periodic.
inline void serialise(Archive& /*archive*/, PeriodicTemperature& /*value*/) {}

inline void serialise(Archive& archive, SolvedCycle& value) {
  SERIALISE_MEMBERS(instants, wear, slip, friction_energy, settled, temperature_rise, flash_left_out,
                    periodic);
}

/// After the rest of that cycle.
template <int dim>
void serialise_periodic(Archive& archive, const Model<dim>& model, SolvedCycle& cycle);

}  // namespace tribodamage::solver
