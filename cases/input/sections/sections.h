#pragma once

#include <span>

#include "cases/input/keys/key.h"
#include "cases/input/sections/case_builder.h"

// Each *_section.cc file declares some tables' keys, stores them, and checks them against the tables read
// before it. They are read in the order below.
namespace tribodamage::cases {

std::span<const Key> model_keys();
void read_model(CaseBuilder& builder);

std::span<const Key> material_keys();
void read_materials(CaseBuilder& builder);

std::span<const Key> body_keys();
void read_bodies(CaseBuilder& builder);
/// Appends the material that `section` names to the body's inner ones, and says whether it is known.
bool add_inner_material(const CaseBuilder& builder, const Section& section, CaseBuilder::BodyEntry& entry,
                        solver::Body& body);
/// From the unit that a key names.
Conversion unit_in(const Section& section, std::string_view key, std::string_view si_unit);

std::span<const Key> part_keys();
void read_part(const CaseBuilder& builder, CaseBuilder::BodyEntry& entry, solver::Body& body);
FieldSource read_field_source(const Section& section, solver::Body& body);
/// Once it is known which body is the upper one.
void read_part_surfaces(CaseBuilder& builder);
/// Makes the surface that a key names a face of the part. Face::named becomes the one that it has, or a new
/// one.
bool store_surface(const Section& section, std::string_view key, mesh::ImportedBody& part, mesh::Face& face);

std::span<const Key> surface_keys();
void read_layers(const CaseBuilder& builder, CaseBuilder::BodyEntry& entry, solver::Body& body);
/// The two bodies of a pair get independent surfaces from one seed, by their `index`.
void read_roughness(const Section& section, std::size_t index, solver::Body& body);

std::span<const Key> contact_keys();
std::span<const Key> motion_keys();
void read_contact(CaseBuilder& builder);
void read_motion(CaseBuilder& builder);

std::span<const Key> duty_keys();
void read_duty(CaseBuilder& builder);

std::span<const Key> heat_keys();
void read_heat(CaseBuilder& builder);

std::span<const Key> boundary_keys();
void read_boundaries(CaseBuilder& builder);

std::span<const Key> damage_keys();
void read_damage_and_surface_layer(CaseBuilder& builder);

std::span<const Key> run_keys();
void read_probes_mesh_and_run(CaseBuilder& builder);

}  // namespace tribodamage::cases
