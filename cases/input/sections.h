#pragma once

#include <span>

#include "cases/input/draft.h"
#include "cases/input/key.h"

// Each *_section.cc file declares some tables' keys, stores them, and checks them against the tables read
// before it. They are read in the order below.
namespace tribodamage::cases {

std::span<const Key> model_keys();
void read_model(Draft& draft);

std::span<const Key> material_keys();
void read_materials(Draft& draft);

std::span<const Key> body_keys();
void read_bodies(Draft& draft);

std::span<const Key> contact_keys();
std::span<const Key> motion_keys();
void read_contact(Draft& draft);
void read_motion(Draft& draft);

std::span<const Key> duty_keys();
void read_duty(Draft& draft);

std::span<const Key> heat_keys();
void read_heat(Draft& draft);

std::span<const Key> boundary_keys();
void read_boundaries(Draft& draft);

std::span<const Key> damage_keys();
void read_damage_and_surface_layer(Draft& draft);

std::span<const Key> run_keys();
void read_probes_mesh_and_run(Draft& draft);

}  // namespace tribodamage::cases
