#include "cases/input/sections/library_material.h"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/format.h>

#include "cases/input/units/variables.h"
#include "materials/base/nearest_name.h"
#include "materials/library/library.h"

namespace tribodamage::cases {
namespace {

using materials::library_properties;
using materials::LibraryMaterial;

constexpr std::string_view library_introduction = R"(# Material library

This page is the output of `tribodamage materials`.

    [materials.bush]
    library = "bronze_c93200"
    yield_strength = "140 MPa"  # a key of your own takes the library's place

The values are typical ones at room temperature, from secondary sources; those of MakeItFrom.com have two digits.
For a published life, use your batch's. The results name the source of each value that they used.

The library has no kinetic or wear constants, which belong to a batch and a pair: [fit](calibration.md) them.
A yield strength is left out where the source has no single one.

| name | material | E, GPa | ν | ρ, kg/m³ | λ, W/(m K) | c, J/(kg K) | α, 10⁻⁶/K | yield, MPa |
|---|---|---|---|---|---|---|---|---|
)";

/// "density and conductivity from A; …", for the values that have a source.
std::string sources_of(const LibraryMaterial& material) {
  std::vector<std::string_view> sources;
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < library_properties.size(); ++i) {
    const std::string_view source = material.values.at(i).source;
    const std::size_t known = std::ranges::find(sources, source) - sources.begin();
    if (known < sources.size()) {
      parts[known] += fmt::format(", {}", library_properties.at(i)[0]);
    } else if (!source.empty()) {
      sources.push_back(source);
      parts.emplace_back(library_properties.at(i)[0]);
    }
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i] += fmt::format(" from {}", sources[i]);
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace

void expand_library_material(const Section& material) {
  if (!material.has("library")) {
    return;
  }
  const auto library = materials::material_library();
  std::string name;
  material.store("library", name);
  const auto found = std::ranges::find(library, name, &LibraryMaterial::name);
  if (found == library.end()) {
    std::vector<std::string> names(library.size());
    std::ranges::transform(library, names.begin(), &LibraryMaterial::name);
    material.refuse("library", "the library has no such material; " + suggestion(name, names));
    for (const auto& [key, unit] : library_properties) {
      material.diagnostics().doubt(material.path_of(key));
    }
    return;
  }

  LibraryMaterial used = *found;
  for (std::size_t i = 0; i < library_properties.size(); ++i) {
    const auto [key, unit] = library_properties.at(i);
    auto& [value, source] = used.values.at(i);
    if (material.has(key)) {
      source = "";
    } else if (!source.empty()) {
      material.replace(unit.empty() ? number_node(std::string(key), value)
                                    : text_node(std::string(key), with_unit(value, unit)));
    }
  }
  std::string own;
  material.store("source", own);
  if (const std::string sources = sources_of(used); !sources.empty()) {
    material.replace(
        text_node("source", fmt::format("{}{}library {}: {}", own, own.empty() ? "" : "; ", name, sources)));
  }
  material.remove("library");
}

std::string library_reference() {
  constexpr std::array shown_units{1e9, 1.0, 1.0, 1.0, 1.0, 1e-6, 1e6};
  std::string page(library_introduction);
  std::string sources = "\n## Sources\n\n| name | sources |\n|---|---|\n";
  for (const LibraryMaterial& material : materials::material_library()) {
    page += fmt::format("| `{}` | {} |", material.name, material.description);
    for (std::size_t i = 0; i < shown_units.size(); ++i) {
      const auto& [value, source] = material.values.at(i);
      page += source.empty() ? " |" : fmt::format(" {:g} |", value / shown_units.at(i));
    }
    page += '\n';
    sources += fmt::format("| `{}` | {} |\n", material.name, sources_of(material));
  }
  return page + sources;
}

}  // namespace tribodamage::cases
