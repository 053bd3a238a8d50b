#include "cases/input/sections/part_section.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>
#include <sstream>

#include <fmt/core.h>

#include "cases/input/schema/values.h"
#include "cases/input/sections/sections.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "mesh/import/body_pieces.h"
#include "mesh/import/flat_sides.h"
#include "mesh/import/mesh_builder.h"
#include "mesh/import/read_mesh.h"
#include "mesh/shapes/piece_ties.h"
#include "solver/problem/faces.h"

namespace tribodamage::cases {
namespace {

constexpr auto part_key_table = std::to_array<Key>({
    {.path = "bodies.NAME.mesh",
     .kind = Kind::text,
     .description = "A Gmsh, Abaqus, Nastran, Exodus, MED or UNV file, in place of a shape."},
    {.path = "bodies.NAME.length_unit",
     .kind = Kind::text,
     .description = "Of the mesh file, such as \"mm\". Required with it."},
    {.path = "bodies.NAME.region",
     .kind = Kind::text,
     .description =
         "The part of the mesh that is this body. If absent, all of it. In a pair, only the pieces that "
         "have or touch its surfaces and `regions` count."},
    {.path = "bodies.NAME.working_surface",
     .kind = Kind::names,
     .description = "Of the mesh. Required in a pair. If absent, the whole boundary."},
    {.path = "bodies.NAME.held_surface",
     .kind = Kind::names,
     .description = "Of the mesh, fixed in every direction."},
    {.path = "bodies.NAME.rotation",
     .kind = Kind::numbers,
     .range = {.least = -360, .most = 360},
     .description =
         "Turns the mesh by so many degrees about x, then y, then z. In 2D it is one angle, about z."},
    {.path = "bodies.NAME.translation",
     .kind = Kind::numbers,
     .unit = "m",
     .description = "Then moves it, along each axis."},
    {.path = "bodies.NAME.regions",
     .kind = Kind::table_list,
     .description = "Cells of the mesh that have another material than the body's."},
    {.path = "bodies.NAME.regions.region",
     .kind = Kind::text,
     .required = true,
     .description = "Its name in the file."},
    {.path = "bodies.NAME.regions.material",
     .kind = Kind::text,
     .required = true,
     .description = "The name of a material."},
    {.path = "bodies.NAME.fields",
     .kind = Kind::table,
     .description = "Another solver's results, in place of a shape and its loads. A series of instants is "
                    "stretched over one `motion.period`."},
    {.path = "bodies.NAME.fields.file",
     .kind = Kind::text,
     .required = true,
     .description = "A `.vtu`, `.pvtu`, `.pvd`, Exodus or CalculiX `.frd` file."},
    {.path = "bodies.NAME.fields.length_unit",
     .kind = Kind::text,
     .required = true,
     .description = "Such as \"mm\"."},
    {.path = "bodies.NAME.fields.stress",
     .kind = Kind::text,
     .required = true,
     .description =
         "The name of a tensor or a scalar, or those of a tensor's components with commas between."},
    {.path = "bodies.NAME.fields.components",
     .kind = Kind::text,
     .description = "Their order, such as \"xx, yy, zz, xy\". Required if the file does not settle it."},
    {.path = "bodies.NAME.fields.stress_unit",
     .kind = Kind::text,
     .required = true,
     .description = "Such as \"MPa\"."},
    {.path = "bodies.NAME.fields.temperature",
     .kind = Kind::text,
     .description = "The name of a scalar. If absent, the body has its own temperature."},
    {.path = "bodies.NAME.fields.temperature_unit",
     .kind = Kind::text,
     .description = "Such as \"degC\". Required with it."},
    {.path = "bodies.NAME.fields.from_step",
     .kind = Kind::whole,
     .range = {.least = 1, .most = 1e9},
     .description =
         "The first step of the cycle, counted from 1: a `*STEP` of CalculiX, or a frame of another "
         "result. If absent, the file's first."},
    {.path = "bodies.NAME.fields.to_step",
     .kind = Kind::whole,
     .range = {.least = 1, .most = 1e9},
     .description = "Its last. If absent, the file's last."},
    {.path = "bodies.NAME.fields.region",
     .kind = Kind::text,
     .description = "The part of the file's mesh that is this body. If absent, all of it."},
    {.path = "bodies.NAME.fields.working_surface",
     .kind = Kind::text,
     .description =
         "What depths are measured from: surfaces of the file or sides such as \"top\", with commas "
         "between. If absent, the whole boundary."},
    {.path = "bodies.NAME.fields.merge_points",
     .kind = Kind::flag,
     .description = "Whether points at one place are one node. If absent, they are in VTK's files alone."},
});

std::vector<std::string> names_in(const Section& section, std::string_view key) {
  std::string text;
  section.store(key, text);
  std::vector<std::string> names;
  std::istringstream list(text);
  for (std::string name; std::getline(list, name, ',');) {
    names.emplace_back(trimmed(name));
  }
  return names;
}

void place(const Section& section, bool is_solid, double scale, mesh::ImportedMesh& mesh) {
  std::vector<double> angles(is_solid ? 3 : 1, 0);
  std::vector<double> shift(is_solid ? 3 : 2, 0);
  if (section.store("rotation", angles) && angles.size() != (is_solid ? 3 : 1)) {
    section.refuse("rotation",
                   is_solid ? "give three angles, such as [90, 0, 0]" : "give one angle, such as [90]");
  }
  if (section.store("translation", shift) && shift.size() != (is_solid ? 3 : 2)) {
    section.refuse("translation", fmt::format("give {} lengths, one for each axis", is_solid ? 3 : 2));
  }
  if (section.doubts("rotation") || section.doubts("translation")) {
    return;
  }
  angles.insert(angles.begin(), is_solid ? 0 : 2, 0);
  angles.resize(3);
  shift.resize(3);
  for (std::array<double, 3>& node : mesh.nodes) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      // Exact at right angles, so that plane faces stay plane.
      const auto rounded = [](double value) { return std::abs(value) < 1e-15 ? 0 : value; };
      const double cosine = rounded(std::cos(angles[axis] * std::numbers::pi / 180));
      const double sine = rounded(std::sin(angles[axis] * std::numbers::pi / 180));
      double& first = node[(axis + 1) % 3];
      double& second = node[(axis + 2) % 3];
      std::tie(first, second) = std::pair(cosine * first - sine * second, sine * first + cosine * second);
    }
    std::ranges::transform(node, shift, node.begin(),
                           [&](double value, double offset) { return scale * value + offset; });
  }
}

/// The cells of the region that `section` names, if that is sound.
std::optional<std::vector<int>> cells_named(const Section& section, const mesh::ImportedMesh& mesh) {
  std::optional<std::vector<int>> cells;
  section.use_text("region", [&](const std::string& name) { cells = mesh::find_name(mesh.regions, name); });
  return cells;
}

/// Keeps the body's own cells, with their materials. Returns their numbers in the whole mesh.
std::vector<int> choose_cells(const CaseBuilder& builder, CaseBuilder::BodyEntry& entry, solver::Body& body,
                              mesh::ImportedBody& part) {
  std::vector<int> own(part.mesh.cells.size());
  std::iota(own.begin(), own.end(), 0);
  own = cells_named(entry.section, part.mesh).value_or(own);
  std::vector<int> materials(part.mesh.cells.size(), 0);
  for (const Section& region : entry.section.entries("regions")) {
    const auto cells = cells_named(region, part.mesh);
    if (!add_inner_material(builder, region, entry, body) || !cells) {
      continue;
    }
    if (std::ranges::none_of(*cells, [&](int cell) { return std::ranges::binary_search(own, cell); })) {
      region.refuse("region", "it has no cell in this body; remove it, or widen the body's region");
    }
    for (const int cell : *cells) {
      if (std::exchange(materials[cell], body.material_count() - 1) != 0) {
        region.refuse("region", "it shares cells with an earlier one; give each cell one material");
      }
    }
  }
  std::vector<mesh::ImportedCell> cells;
  for (const int cell : own) {
    cells.push_back(std::move(part.mesh.cells[cell]));
    if (body.material_count() > 1) {
      part.cell_materials.push_back(materials[cell]);
    }
  }
  part.mesh.cells = std::move(cells);
  return own;
}

/// The case says what the model is, and the types of the body's `own` cells may say otherwise.
void warn_of_stated_types(const Section& section, const mesh::MeshFile& file, const std::vector<int>& own,
                          mesh::Geometry geometry) {
  using mesh::PlaneModel;
  const bool is_axisymmetric = geometry == mesh::Geometry::axisymmetric;
  for (const auto& [name, stated] : file.stated_types) {
    if (stated.model == (is_axisymmetric ? PlaneModel::axisymmetric : PlaneModel::plane_strain) ||
        std::ranges::none_of(stated.members,
                             [&](int cell) { return std::ranges::binary_search(own, cell); })) {
      continue;
    }
    const char* const model = stated.model == PlaneModel::axisymmetric   ? "axisymmetric"
                              : stated.model == PlaneModel::plane_strain ? "plane_strain"
                                                                         : nullptr;
    section.diagnostics().warn(
        "element_type", section.path_of("mesh"),
        fmt::format("its {} cells are {}, and they are solved {}; {}", name,
                    model == nullptr  ? "for plane stress"
                    : is_axisymmetric ? "for plane strain"
                                      : "axisymmetric",
                    is_axisymmetric ? "as axisymmetric" : "in plane strain",
                    model == nullptr
                        ? "mesh a thin part in 3D, or go on if the type is only the mesher's default"
                        : fmt::format(R"(if the file is right, set model.geometry = "{}")", model)));
  }
}

using Facets = std::vector<mesh::FacetNodes>;

/// Of all those surfaces, each once.
Facets facets_named(const mesh::ImportedMesh& mesh, const std::vector<std::string>& names) {
  Facets facets = mesh::find_name(mesh.surfaces, names.front());
  for (const std::string& name : std::span(names).subspan(1)) {
    const std::set known(facets.begin(), facets.end());
    std::ranges::copy_if(mesh::find_name(mesh.surfaces, name), std::back_inserter(facets),
                         [&](const mesh::FacetNodes& facet) { return !known.contains(facet); });
  }
  return facets;
}

/// Each surface that the key names and the mesh has so far. A wrong name is refused when the key is stored.
std::vector<Facets> known_surfaces(const Section& section, std::string_view key,
                                   const mesh::ImportedMesh& mesh) {
  std::vector<Facets> surfaces;
  section.read(key, [&](const Node& node, const Key& declared) {
    std::vector<std::string> names;
    try {
      names = names_of(node, declared);
    } catch (const BadInput&) {
      return;
    }
    for (const std::string& name : names) {
      try {
        surfaces.push_back(mesh::find_name(mesh.surfaces, name));
      } catch (const BadInput&) {
        continue;
      }
    }
  });
  return surfaces;
}

std::vector<mesh::Claim> claims_of(const CaseBuilder::BodyEntry& entry, const mesh::Pieces& pieces) {
  const auto facets_of = [&](std::string_view key) {
    Facets all;
    for (const Facets& surface : known_surfaces(entry.section, key, entry.part->mesh)) {
      all.insert(all.end(), surface.begin(), surface.end());
    }
    return all;
  };
  return mesh::claims_on(entry.part->mesh, pieces, entry.part->cell_materials, facets_of("held_surface"),
                         facets_of("working_surface"));
}

bool have_one_file(const CaseBuilder::BodyEntry& first, const CaseBuilder::BodyEntry& second) {
  std::array<std::string, 2> files;
  std::error_code ignored;
  return first.part && second.part && first.section.store("mesh", files[0]) &&
         second.section.store("mesh", files[1]) && std::filesystem::equivalent(files[0], files[1], ignored);
}

mesh::PieceChoice choice_of_pieces(const CaseBuilder::BodyEntry& entry, const CaseBuilder::BodyEntry& other) {
  const mesh::ImportedMesh& mesh = entry.part->mesh;
  const mesh::Pieces pieces(mesh);
  const bool shares = have_one_file(entry, other);
  return mesh::choose_pieces(
      mesh, pieces, claims_of(entry, pieces),
      shares ? mesh::same_cells_in(mesh, other.part->mesh, claims_of(other, mesh::Pieces(other.part->mesh)))
             : std::vector<mesh::Claim>(),
      shares && mesh.nodes == other.part->mesh.nodes);
}

void keep_pieces(const mesh::PieceChoice& choice, CaseBuilder::BodyEntry& entry, mesh::Shape& shape) {
  const Section& section = entry.section;
  mesh::ImportedBody& part = *entry.part;
  if (choice.merged_cell >= 0) {
    section.refuse(
        "working_surface",
        fmt::format(
            "the piece of the mesh with cell {} has the working surfaces of both bodies, as it does if "
            "their nodes were merged. Mesh the two apart, or give each a region",
            part.mesh.cells[choice.merged_cell].label));
  } else if (choice.disputed_cell >= 0) {
    section.diagnostics().reject(
        section.path_of("region"),
        fmt::format("the piece of the mesh with cell {} touches both bodies, and may be of either. Give each "
                    "body a region, or list a surface of that piece in its body's working_surface",
                    part.mesh.cells[choice.disputed_cell].label));
  }
  if (choice.merged_cell >= 0 || choice.disputed_cell >= 0 || choice.cells.empty() ||
      choice.cells.size() == part.mesh.cells.size()) {
    return;
  }
  if (choice.strays > 0) {
    section.diagnostics().warn(
        "unused_pieces", section.path_of("mesh"),
        fmt::format(
            "the body leaves out {} of the mesh's pieces, with none of its surfaces and not touching it; "
            "if that is wrong, close the gap, and otherwise give the body a region",
            choice.strays));
  }
  mesh::keep_cells(part.mesh, choice.cells);
  become_part(shape, entry.part);
  if (part.cell_materials.empty()) {
    return;
  }
  std::set<int> lost(part.cell_materials.begin(), part.cell_materials.end());
  std::vector<int> materials;
  for (const int cell : choice.cells) {
    lost.erase(materials.emplace_back(part.cell_materials[cell]));
  }
  part.cell_materials = std::move(materials);
  if (lost.erase(0); !lost.empty()) {
    section.refuse("regions", "one of them lies wholly in the other body; move it there, or remove it");
  }
}

/// Leaves each body of a pair with its own pieces of its mesh.
void separate_bodies(CaseBuilder& builder) {
  std::array<mesh::PieceChoice, 2> choices;
  for (const std::size_t index : {0, 1}) {
    if (builder.bodies[index].part) {
      choices[index] = choice_of_pieces(builder.bodies[index], builder.bodies[1 - index]);
    }
  }
  for (const std::size_t index : {0, 1}) {
    if (builder.bodies[index].part) {
      keep_pieces(choices[index], builder.bodies[index], builder.problem.bodies[index].shape);
    }
    // Both bodies would find the same fault.
    if (choices[index].merged_cell >= 0 || choices[index].disputed_cell >= 0) {
      return;
    }
  }
}

void refuse_surface_in_both_lists(const Section& section, const mesh::ImportedMesh& mesh) {
  const std::vector<Facets> working = known_surfaces(section, "working_surface", mesh);
  for (const Facets& held : known_surfaces(section, "held_surface", mesh)) {
    if (std::ranges::count(working, held) > 0) {
      section.refuse("held_surface",
                     "a surface in it is also in working_surface; give each surface one role");
    }
  }
}

}  // namespace

std::span<const Key> part_keys() {
  return part_key_table;
}

void become_part(mesh::Shape& shape, const std::shared_ptr<mesh::ImportedBody>& part) {
  if (part->mesh.dimension != (shape.is_solid() ? 3 : 2)) {
    throw BadInput("", fmt::format("its cells are {}D; set model.geometry = {}", part->mesh.dimension,
                                   shape.is_solid() ? R"("plane_strain" or "axisymmetric")" : R"("3d")"));
  }
  const auto [low, high] = mesh::extent_of(part->mesh);
  shape.kind = mesh::ShapeKind::imported;
  shape.imported = part;
  shape.length = high[0] - low[0];
  shape.width = shape.is_solid() ? high[1] - low[1] : 0;
  shape.height = shape.is_solid() ? high[2] - low[2] : high[1] - low[1];
  if (shape.geometry == mesh::Geometry::axisymmetric && low[0] < -1e-9 * shape.length) {
    throw BadInput("", fmt::format("it reaches x = {:.4g} m, and x is the radius; mesh only x ≥ 0", low[0]));
  }
}

void read_part(const CaseBuilder& builder, CaseBuilder::BodyEntry& entry, solver::Body& body) {
  const Section& section = entry.section;
  section.require("length_unit", "for a mesh, as a unit is never guessed");
  const Conversion unit = unit_in(section, "length_unit", "m");
  const auto part = std::make_shared<mesh::ImportedBody>();
  mesh::MeshFile file;
  if (!section.use_file("mesh",
                        [&](const std::filesystem::path& path) { file = mesh::read_mesh_file(path); })) {
    return;
  }
  for (const std::string& remark : file.remarks) {
    builder.diagnostics().warn("mesh_file", section.path_of("mesh"), remark);
  }
  part->mesh = std::move(file.mesh);
  place(section, body.shape.is_solid(), unit.scale, part->mesh);
  warn_of_stated_types(section, file, choose_cells(builder, entry, body, *part), body.shape.geometry);
  try {
    if (!builder.diagnostics().doubts("model.geometry")) {
      become_part(body.shape, part);
      entry.part = part;
      entry.shape_known = true;
    }
  } catch (const BadInput& fault) {
    section.refuse("mesh", fault.what());
  }
}

bool store_surface(const Section& section, std::string_view key, mesh::ImportedBody& part, mesh::Face& face) {
  return section.read(key, [&](const Node& node, const Key& declared) {
    const Facets facets = facets_named(part.mesh, names_of(node, declared));
    const auto known = std::ranges::find(part.faces, facets, &decltype(part.faces)::value_type::second);
    if (known != part.faces.end() && face != mesh::Face::named) {
      throw BadInput("", "it is also the working surface; name another");
    }
    if (face == mesh::Face::named) {
      face = known != part.faces.end()
                 ? known->first
                 : static_cast<mesh::Face>(static_cast<std::size_t>(face) + part.faces.size());
    }
    part.faces[face] = facets;
  });
}

void read_part_surfaces(CaseBuilder& builder) {
  if (builder.is_pair()) {
    separate_bodies(builder);
  }
  for (std::size_t index = 0; index < builder.bodies.size(); ++index) {
    const CaseBuilder::BodyEntry& entry = builder.bodies[index];
    const mesh::Shape& shape = builder.problem.bodies[index].shape;
    if (!entry.part) {
      continue;
    }
    mesh::name_flat_sides(entry.part->mesh);
    if (builder.is_pair()) {
      entry.section.require("working_surface", "for a mesh in a pair");
    }
    for (auto [key, face] :
         {std::pair("working_surface", shape.near_face()), {"held_surface", shape.far_face()}}) {
      store_surface(entry.section, key, *entry.part, face);
    }
    refuse_surface_in_both_lists(entry.section, entry.part->mesh);
  }
}

void warn_of_tied_pieces(const CaseBuilder& builder) {
  for (std::size_t index = 0; index < builder.bodies.size(); ++index) {
    const CaseBuilder::BodyEntry& entry = builder.bodies[index];
    const solver::Body& body = builder.problem.bodies[index];
    if (!entry.part) {
      continue;
    }
    const mesh::PieceTies ties = mesh::find_piece_ties(
        body.shape, [&](mesh::Face face) { return solver::boundary_of(builder.problem, body, face).fix; });
    if (!ties.pairs.empty()) {
      builder.diagnostics().warn(
          "tied_pieces", entry.section.path_of("mesh"),
          fmt::format(
              "{} pieces of the body touch without sharing their nodes, and one would be free to move, "
              "so they are tied: they neither slip nor part, and heat passes freely. If they are "
              "separate parts, give the body a region",
              ties.piece_count()));
    } else if (ties.are_left_apart) {
      builder.diagnostics().warn(
          "untied_pieces", entry.section.path_of("mesh"),
          "pieces of the body touch without sharing their nodes. Each is held on its own, so they are not "
          "tied, and "
          "no force or heat passes between them. If they are one part, merge their nodes");
    }
  }
}

FieldSource read_field_source(const Section& section, solver::Body& body) {
  FieldSource source{.key = section.path(),
                     .choice = {.stress = names_in(section, "stress"),
                                .components = names_in(section, "components"),
                                .working_surface = names_in(section, "working_surface")},
                     .length_unit = unit_in(section, "length_unit", "m"),
                     .stress_unit = unit_in(section, "stress_unit", "Pa")};
  section.use_file("file", [&](const std::filesystem::path& file) { source.file = file; });
  mesh::FieldChoice& choice = source.choice;
  section.store("region", choice.region);
  section.store("merge_points", choice.merge_points);
  section.store("from_step", choice.from_step);
  if (section.store("to_step", choice.to_step) && choice.to_step < choice.from_step) {
    section.refuse("to_step", fmt::format("it is before from_step; give at least {}", *choice.from_step));
  }
  if (section.store("temperature", choice.temperature)) {
    section.require("temperature_unit", "for the temperature, as a unit is never guessed");
  } else if (!section.doubts("temperature")) {
    section.refuse("temperature_unit", "no temperature is read; name one, or remove it");
  }
  source.temperature_unit = unit_in(section, "temperature_unit", "K");
  body.shape.kind = mesh::ShapeKind::imported;
  body.shape.imported = std::make_shared<mesh::ImportedBody>(
      mesh::ImportedBody{.fields = std::make_shared<mesh::ImportedFields>()});
  return source;
}

}  // namespace tribodamage::cases
