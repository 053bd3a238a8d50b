#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "cases/input/sections/sections.h"
#include "cases/input/tables/height_file.h"
#include "materials/base/failure.h"
#include "mesh/surface/gaps.h"
#include "mesh/surface/roughness.h"

namespace tribodamage::cases {
namespace {

constexpr auto surface_key_table = std::to_array<Key>({
    {.path = "bodies.NAME.layers",
     .kind = Kind::table_list,
     .description = "Coatings of a built-in body, from the surface inward and within its size."},
    {.path = "bodies.NAME.layers.material",
     .kind = Kind::text,
     .required = true,
     .description = "The name of a material."},
    {.path = "bodies.NAME.layers.thickness",
     .unit = "m",
     .range = body_sizes,
     .required = true,
     .description = "Its own."},
    {.path = "bodies.NAME.layers.wears_through",
     .kind = Kind::flag,
     .description = "If true, wear goes on into the material under this coating, by that one's wear law. "
                    "Otherwise the run ends when it has worn through."},
    {.path = "bodies.NAME.roughness",
     .kind = Kind::table,
     .description = "Of the working surface of a body that does not pass: measured, from `file`, or "
                    "synthetic, from `rq`."},
    {.path = "bodies.NAME.roughness.file",
     .kind = Kind::text,
     .description =
         "A profile or a height map. It is levelled, centred on the origin, and mirrored beyond its ends."},
    {.path = "bodies.NAME.roughness.length_unit",
     .kind = Kind::text,
     .description = "If the file does not give it."},
    {.path = "bodies.NAME.roughness.height_unit", .kind = Kind::text, .description = "Likewise."},
    {.path = "bodies.NAME.roughness.spacing",
     .unit = "m",
     .range = body_sizes,
     .description = "For a file of heights alone."},
    {.path = "bodies.NAME.roughness.no_data",
     .kind = Kind::text,
     .description = "The file's number for a point that was not measured, or `none`. If absent, it is found "
                    "from the heights."},
    {.path = "bodies.NAME.roughness.rq",
     .unit = "m",
     .range = positive,
     .description = "The root-mean-square height of a Gaussian surface."},
    {.path = "bodies.NAME.roughness.correlation_length",
     .unit = "m",
     .range = body_sizes,
     .description = "ℓ in its autocorrelation, exp(−r²/ℓ²). Required with `rq`."},
    {.path = "bodies.NAME.roughness.seed",
     .kind = Kind::whole,
     .range = {.least = 0, .most = 1e15},
     .description = "Of that surface, and 0 if absent."},
    {.path = "bodies.NAME.roughness.cutoff",
     .unit = "m",
     .range = body_sizes,
     .description =
         "The wavelength that a Gaussian filter halves. Shorter ones are smoothed away, and cells are a "
         "quarter of it. Required with `file`, since peak stress rises without limit as it falls."},
});

/// How many of `count` points on each side of one have weight in the filter.
int reach_of(int count, double spacing, double cutoff) {
  return count > 1 ? static_cast<int>(std::min(0.7 / (spacing / cutoff), count - 1.0)) : 0;
}

/// ISO 16610-21's weights exp(−π (x / αλ)²), with α = √(ln 2 / π), along each direction in turn.
mesh::HeightMap filtered(mesh::HeightMap map, double cutoff) {
  const int rows = static_cast<int>(map.heights.size()) / map.columns;
  for (const bool is_along : {true, false}) {
    const int count = is_along ? map.columns : rows;
    const double step = (is_along ? map.spacing_x : map.spacing_y) / cutoff;
    const int reach = reach_of(count, is_along ? map.spacing_x : map.spacing_y, cutoff);
    const std::vector<double> before = map.heights;
    std::vector<double> weights;
    for (int offset = 0; offset <= reach; ++offset) {
      weights.push_back(std::exp(-std::pow(std::numbers::pi * offset * step, 2) / std::numbers::ln2));
    }
    for (int point = 0; point < std::ssize(before); ++point) {
      const int place = is_along ? point % map.columns : point / map.columns;
      double sum = 0;
      double total = 0;
      for (int other = std::max(0, place - reach); other <= std::min(count - 1, place + reach); ++other) {
        sum +=
            weights[std::abs(other - place)] * before[point + (other - place) * (is_along ? 1 : map.columns)];
        total += weights[std::abs(other - place)];
      }
      map.heights[point] = sum / total;
    }
  }
  return map;
}

std::optional<mesh::HeightMap> measured(const Section& section) {
  HeightOptions options;
  for (const auto& [key, unit] :
       {std::pair("length_unit", &options.length), {"height_unit", &options.height}}) {
    *unit = section.has(key) ? std::optional(unit_in(section, key, "m").scale) : std::nullopt;
  }
  section.store("spacing", options.spacing);
  section.use_text("no_data", [&](const std::string& text) { options.no_data = no_data_markers(text); });
  section.require("cutoff", "for a measured surface, as the stress depends on the shortest wavelength kept");
  for (const char* key : {"rq", "correlation_length", "seed"}) {
    section.refuse(key, "it belongs to a synthetic surface; remove it, or the file");
  }
  std::optional<mesh::HeightMap> map;
  section.use_file("file", [&](const std::filesystem::path& file) {
    HeightScan scan = read_heights(file, options);
    for (const solver::Warning& warning : scan.warnings) {
      section.diagnostics().warn(section.path_of("file"), warning);
    }
    // Levelled first too, or a gap at an edge would be filled against the tilt.
    map = mesh::levelled(mesh::filled(mesh::levelled(std::move(scan.map))));
  });
  return map;
}

std::optional<mesh::HeightMap> synthetic(const Section& section, std::size_t body, bool is_solid,
                                         double& length) {
  for (const char* key : {"rq", "correlation_length"}) {
    section.require(key, "for a synthetic surface, unless a file is given");
  }
  for (const char* key : {"length_unit", "height_unit", "spacing", "no_data"}) {
    section.refuse(key, "it belongs to a file; remove it, or give one");
  }
  double rq = 0;
  double seed = 0;
  section.store("seed", seed);
  section.store("rq", rq);
  if (!section.store("correlation_length", length) || rq == 0) {
    return std::nullopt;
  }
  // More than the finest mesh can span.
  const double size = (is_solid ? 40 : 2000) * length;
  return mesh::synthetic_surface(rq, length, 2 * static_cast<std::uint64_t>(seed) + body, size,
                                 is_solid ? size : 0);
}

}  // namespace

std::span<const Key> surface_keys() {
  return surface_key_table;
}

void read_roughness(const Section& section, std::size_t index, solver::Body& body) {
  double length = 0;
  auto map =
      section.has("file") ? measured(section) : synthetic(section, index, body.shape.is_solid(), length);
  // The spectrum of a Gaussian surface has fallen to 5·10⁻⁵ at the wavelength ℓ.
  double cutoff = length;
  const bool is_filtered = section.store("cutoff", cutoff);
  if (!map) {
    return;
  }
  if (is_filtered && cutoff < 4 * map->spacing_x) {
    section.refuse("cutoff", fmt::format("the heights are {:.4g} m apart; give at least four times that",
                                         map->spacing_x));
  }
  if (!body.shape.is_solid() && std::ssize(map->heights) > map->columns) {
    section.refuse("file", "it is a height map, and a 2D model takes a profile; give one of its rows");
  }
  const std::size_t reach =
      reach_of(map->columns, map->spacing_x, cutoff) + reach_of(map->rows(), map->spacing_y, cutoff);
  if (is_filtered && 2 * reach * map->heights.size() > limits::filter.most) {
    section.refuse("cutoff", limits::filter.rule());
    return;
  }
  const auto heights = std::make_shared<const mesh::HeightMap>(is_filtered ? filtered(*map, cutoff) : *map);
  body.roughness = {[heights](double x, double y) { return mesh::height_at(*heights, x, y); },
                    std::max(cutoff, length)};
}

void read_layers(const CaseBuilder& builder, CaseBuilder::BodyEntry& entry, solver::Body& body) {
  double depth = 0;
  std::vector<Section> pierced;
  for (const Section& layer : entry.section.entries("layers")) {
    double thickness = 0;
    if (layer.store("thickness", thickness); add_inner_material(builder, layer, entry, body)) {
      body.interfaces.push_back(depth += thickness);
    }
    if (bool goes_on = false; layer.store("wears_through", goes_on) && goes_on) {
      if (std::ssize(body.interfaces) != body.wearing_layers) {
        layer.refuse("wears_through",
                     "the run ends before wear gets here; set it for the coatings above too");
      } else {
        ++body.wearing_layers;
        pierced.push_back(layer);
      }
    }
  }
  if (body.interfaces.empty() || !entry.material) {
    body.wearing_layers = 1;
    return;
  }
  // From the surface inward, with the body's own last.
  body.inner_materials.push_back(std::exchange(body.material, body.inner_materials.front()));
  body.inner_materials.erase(body.inner_materials.begin());
  entry.inner_materials.push_back(*std::exchange(entry.material, entry.inner_materials.front()));
  entry.inner_materials.erase(entry.inner_materials.begin());
  for (int index = 0; const Section& layer : pierced) {
    if (!body.material_at(index).wear || !body.material_at(index + 1).wear) {
      layer.refuse(
          "wears_through",
          "it needs a wear law for this coating, and for the material under it; add them, or remove it");
    }
    ++index;
  }
  const double most = (body.shape.is_round() ? 0.4 : 0.99) * body.shape.full_depth();
  if (entry.shape_known && depth > most) {
    entry.section.refuse(
        "layers", fmt::format("together they are {:.4g} m thick; keep them within {:.4g} m", depth, most));
  }
}

}  // namespace tribodamage::cases
