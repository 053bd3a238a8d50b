#include <array>

#include "cases/input/sections/sections.h"

namespace tribodamage::cases {
namespace {

constexpr auto model_key_table = std::to_array<Key>({
    format_key,
    {.path = "model", .kind = Kind::table, .required = true, .description = "What holds for the whole case."},
    {.path = "model.geometry",
     .kind = Kind::choice,
     .required = true,
     .choices = "plane_strain axisymmetric 3d",
     .description =
         "Sliding is along x. The contact normal is y in 2D and z in 3D. If axisymmetric, x is the radius."},
    {.path = "model.thickness",
     .unit = "m",
     .range = body_sizes,
     .description =
         "The extent out of the plane. Loads and volumes are totals over it. Required in plane strain."},
    {.path = "model.ambient_temperature",
     .unit = "K",
     .range = temperatures,
     .fallback = R"("20 degC")",
     .description = "Stress is zero at this temperature, and convection cools to it."},
});

}  // namespace

std::span<const Key> model_keys() {
  return model_key_table;
}

void read_model(CaseBuilder& builder) {
  int format = 0;
  builder.root.store("format", format);
  const Section model = builder.root.table_or_defaults("model");
  if (model.store("geometry", builder.geometry) && builder.geometry == mesh::Geometry::plane_strain) {
    model.require("thickness", "in plane strain");
  } else if (!model.doubts("geometry")) {
    model.refuse("thickness", "only plane strain has one; remove it");
  }
  model.store("thickness", builder.problem.thickness);
  model.store("ambient_temperature", builder.problem.ambient_temperature);
}

}  // namespace tribodamage::cases
