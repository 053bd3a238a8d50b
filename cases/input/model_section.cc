#include <array>

#include "cases/input/sections.h"

namespace tribodamage::cases {
namespace {

constexpr auto keys = std::to_array<Key>({
    {.path = "format",
     .kind = Kind::whole,
     .range = {.least = 1, .most = 1},
     .required = true,
     .description = "The version of the file format. It stands above the first table."},
    {.path = "model", .kind = Kind::table, .required = true, .description = "What holds for the whole case."},
    {.path = "model.geometry",
     .kind = Kind::choice,
     .required = true,
     .choices = "plane_strain",
     .planned_choices = "axisymmetric 3d",
     .instead = "model a section in plane_strain",
     .description = "Sliding is along x, and the contact normal is y."},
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
  return keys;
}

void read_model(Draft& draft) {
  int format = 0;
  draft.root.store("format", format);
  const Section model = draft.root.table_or_defaults("model");
  std::size_t geometry = 0;
  if (model.store("geometry", geometry)) {
    model.require("thickness", "in plane strain");
  }
  model.store("thickness", draft.problem.thickness);
  model.store("ambient_temperature", draft.problem.ambient_temperature);
}

}  // namespace tribodamage::cases
