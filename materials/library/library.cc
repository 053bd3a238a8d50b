#include "materials/library/library.h"

namespace tribodamage::materials {
namespace {

constexpr std::string_view makeitfrom_52100 = "MakeItFrom.com, SAE-AISI 52100 (G52986) Chromium Steel";
constexpr std::string_view makeitfrom_52100_range =
    "MakeItFrom.com, SAE-AISI 52100 (G52986) Chromium Steel (the lower end of 12 to 13 µm/(m K))";
constexpr std::string_view stindia_52100 =
    "stindia.com, Differences Between 52100 & E52100 Steel (the upper end of 190 to 210 GPa)";
constexpr std::string_view matweb_4140 = "MatWeb, AISI 4140 Steel, oil quenched, 205 °C temper, 25 mm round";
constexpr std::string_view makeitfrom_4140 = "MakeItFrom.com, Normalized SAE-AISI 4140";
constexpr std::string_view makeitfrom_m52 = "MakeItFrom.com, Hardened M52 Tool Steel";
constexpr std::string_view freecad_iron = "FreeCAD material card EN-GJL-250";
constexpr std::string_view makeitfrom_iron = "MakeItFrom.com, ASTM Grade 35 or 250 Grey Cast Iron";
constexpr std::string_view makeitfrom_c93200 = "MakeItFrom.com, UNS C93200 (SAE 660) Bearing Bronze";
constexpr std::string_view makeitfrom_c95400 = "MakeItFrom.com, Heat Treated (HT) C95400 Bronze";
constexpr std::string_view makeitfrom_4032 = "MakeItFrom.com, 4032 (4032-T6) Aluminum";
constexpr std::string_view freecad_copper = "FreeCAD material card Copper-Generic";
constexpr std::string_view freecad_titanium = "FreeCAD material card Ti-6Al-4V";
constexpr std::string_view makeitfrom_alumina = "MakeItFrom.com, 97-99% Purity Alumina";
constexpr std::string_view makeitfrom_nitride =
    "MakeItFrom.com, Pressure Sintered (Hot Pressed) Silicon Nitride";
constexpr std::string_view makeitfrom_nitride_range =
    "MakeItFrom.com, Silicon Nitride (the upper end of 0.24 to 0.27)";
constexpr std::string_view freecad_ptfe = "FreeCAD material card PTFE-Generic, after MatWeb";
constexpr std::string_view freecad_pa6 = "FreeCAD material card PA6-Generic, after MatWeb";
constexpr std::string_view freecad_pom = "FreeCAD material card POM-Copolymer-Generic, after MatWeb";

/// All from one source. Values that are left out are lacking.
constexpr auto from(std::string_view source, const std::array<double, library_properties.size()>& numbers) {
  decltype(LibraryMaterial::values) values;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    values.at(i) = {.value = numbers.at(i), .source = numbers.at(i) == 0 ? "" : source};
  }
  return values;
}

// In the order of library_properties.
constexpr auto library = std::to_array<LibraryMaterial>({
    {.name = "steel_52100",
     .description = "bearing steel, 100Cr6",
     .values = {{{210e9, stindia_52100},
                 {0.29, makeitfrom_52100},
                 {7800, makeitfrom_52100},
                 {47, makeitfrom_52100},
                 {470, makeitfrom_52100},
                 {12e-6, makeitfrom_52100_range}}}},
    {.name = "steel_4140",
     .description = "42CrMo4, quenched and tempered at 205 °C",
     .values = {{{205e9, matweb_4140},
                 {0.29, matweb_4140},
                 {7850, matweb_4140},
                 {43, makeitfrom_4140},
                 {470, makeitfrom_4140},
                 {13e-6, makeitfrom_4140},
                 {1735e6, matweb_4140}}}},
    {.name = "steel_m52",
     .description = "high-speed tool steel, hardened",
     .values = from(makeitfrom_m52, {190e9, 0.29, 7900, 31, 460, 13e-6})},
    {.name = "grey_iron_250",
     .description = "grey cast iron, EN-GJL-250",
     .values = {{{115e9, freecad_iron},
                 {0.3, freecad_iron},
                 {7200, freecad_iron},
                 {46, makeitfrom_iron},
                 {490, makeitfrom_iron},
                 {10e-6, freecad_iron},
                 {165e6, freecad_iron}}}},
    {.name = "bronze_c93200",
     .description = "leaded tin bronze for bearings, as cast",
     .values = from(makeitfrom_c93200, {100e9, 0.35, 8800, 59, 360, 18e-6, 130e6})},
    {.name = "bronze_c95400",
     .description = "aluminium bronze, heat treated",
     .values = from(makeitfrom_c95400, {110e9, 0.34, 8200, 59, 440, 18e-6, 360e6})},
    {.name = "aluminium_4032",
     .description = "aluminium-silicon piston alloy, T6",
     .values = from(makeitfrom_4032, {73e9, 0.33, 2600, 140, 900, 19e-6, 320e6})},
    {.name = "copper",
     .description = "pure copper, soft",
     .values = from(freecad_copper, {119e9, 0.343, 8960, 398, 385, 16.5e-6, 33.3e6})},
    {.name = "titanium_6al_4v",
     .description = "Ti-6Al-4V, grade 5",
     .values = from(freecad_titanium, {114e9, 0.33, 4430, 6.7, 553, 8.6e-6, 910e6})},
    {.name = "alumina",
     .description = "97 to 99 % Al₂O₃",
     .values = from(makeitfrom_alumina, {310e9, 0.22, 3800, 24, 890, 7.2e-6})},
    {.name = "silicon_nitride",
     .description = "Si₃N₄, hot pressed",
     .values = {{{310e9, makeitfrom_nitride},
                 {0.27, makeitfrom_nitride_range},
                 {3200, makeitfrom_nitride},
                 {31, makeitfrom_nitride},
                 {720, makeitfrom_nitride},
                 {3.2e-6, makeitfrom_nitride}}}},
    {.name = "ptfe",
     .description = "polytetrafluoroethylene",
     .values = from(freecad_ptfe, {564e6, 0.46, 2070, 0.263, 1010, 108e-6, 20.5e6})},
    {.name = "pa6",
     .description = "polyamide 6",
     .values = from(freecad_pa6, {2930e6, 0.39, 1150, 0.262, 1670, 82e-6, 70.5e6})},
    {.name = "pom",
     .description = "acetal copolymer",
     .values = from(freecad_pom, {2660e6, 0.363, 1410, 0.304, 1460, 109e-6, 59.8e6})},
});

}  // namespace

std::span<const LibraryMaterial> material_library() {
  return library;
}

}  // namespace tribodamage::materials
