#include "cases/input/units/units.h"

#include <cmath>
#include <string>
#include <tuple>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "materials/base/failure.h"

namespace tribodamage::cases {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Units, GiveTheRightValueAsPeopleTypeThem) {
  const std::vector<std::tuple<const char*, const char*, double>> typed{{"210 GPa", "Pa", 210e9},
                                                                        {"210GPa", "Pa", 210e9},
                                                                        {"5 N/mm2", "Pa", 5e6},
                                                                        {"5 N/mm²", "Pa", 5e6},
                                                                        {"5 N mm^-2", "Pa", 5e6},
                                                                        {"1 ksi", "Pa", 6894757.293168},
                                                                        {"1 KPSI", "Pa", 6894757.293168},
                                                                        {"1 Mpsi", "Pa", 6894757293.168},
                                                                        {"1 MPSI", "Pa", 6894757293.168},
                                                                        {"1 msi", "Pa", 6894757293.168},
                                                                        {"40 mPa·s", "Pa s", 0.04},
                                                                        {"1 kgf/mm^2", "Pa", 9.80665e6},
                                                                        {"3 МПа", "Pa", 3e6},
                                                                        {"3 кгс/мм2", "Pa", 29.41995e6},
                                                                        {"−3\u00A0MPa", "Pa", -3e6},
                                                                        {"3 Mpa", "Pa", 3e6},
                                                                        {"1 000 N", "N", 1000},
                                                                        {"12\u202F500.5 N", "N", 12500.5},
                                                                        {"2 кН", "N", 2000},
                                                                        {"1,5 mm", "m", 1.5e-3},
                                                                        {"0,125 mm", "m", 0.125e-3},
                                                                        {"2 um", "m", 2e-6},
                                                                        {"2 µm", "m", 2e-6},
                                                                        {"2 μm", "m", 2e-6},
                                                                        {"2 мкм", "m", 2e-6},
                                                                        {"2 nm", "m", 2e-9},
                                                                        {".5 in", "m", 0.0127},
                                                                        {"2 Nm", "J", 2},
                                                                        {"20 °C", "K", 293.15},
                                                                        {"20 degC", "K", 293.15},
                                                                        {"20 deg C", "K", 293.15},
                                                                        {"20 °С", "K", 293.15},
                                                                        {"20 ℃", "K", 293.15},
                                                                        {"20 C", "K", 293.15},
                                                                        {"68 °F", "K", 293.15},
                                                                        {"68 F", "K", 293.15},
                                                                        {"300 °K", "K", 300},
                                                                        {"1.2e-5 /K", "1/K", 1.2e-5},
                                                                        {"1.2e-5 1/K", "1/K", 1.2e-5},
                                                                        {"1.2e-5/°C", "1/K", 1.2e-5},
                                                                        {"1.2×10⁻⁵ K⁻¹", "1/K", 1.2e-5},
                                                                        {"12 x 10^-6 1/degC", "1/K", 1.2e-5},
                                                                        {"12 µm/m°C", "1/K", 1.2e-5},
                                                                        {"12 ppm/K", "1/K", 1.2e-5},
                                                                        {"1e-5 1/°F", "1/K", 1.8e-5},
                                                                        {"45 W/(m degC)", "W/(m K)", 45},
                                                                        {"45 W/mK", "W/(m K)", 45},
                                                                        {"45 W/m·K", "W/(m K)", 45},
                                                                        {"45 W/m/K", "W/(m K)", 45},
                                                                        {"45 W m-1 K-1", "W/(m K)", 45},
                                                                        {"45 Вт/(м·К)", "W/(m K)", 45},
                                                                        {"1 kcal/(m h °C)", "W/(m K)", 1.163},
                                                                        {"9 W/m2K", "W/(m^2 K)", 9},
                                                                        {"0.47 kJ/kgK", "J/(kg K)", 470},
                                                                        {"7.85 g/cm3", "kg/m^3", 7850},
                                                                        {"5 mm³/(N·m)", "m^3/(N m)", 5e-9},
                                                                        {"5 mm3/Nm", "m^3/(N m)", 5e-9},
                                                                        {"5 mm^3/N m", "m^3/(N m)", 5e-9},
                                                                        {"5 mm^3/J", "m^3/(N m)", 5e-9},
                                                                        {"5 1/MPa", "m^3/(N m)", 5e-6},
                                                                        {"10^17 m^(-3)", "1/m^3", 1e17},
                                                                        {"36 km/h", "m/s", 10},
                                                                        {"1 mph", "m/s", 0.44704},
                                                                        {"2 min", "s", 120},
                                                                        {"2 ms", "s", 2e-3},
                                                                        {"2 MIN", "s", 120},
                                                                        {"2 NM", "m", 2e-9},
                                                                        {"2 ΜM", "m", 2e-6},
                                                                        {"5 MM3/NM", "m^3/(N m)", 5e-9},
                                                                        {"45 W/MK", "W/(m K)", 45},
                                                                        {"20 DEG C", "K", 293.15},
                                                                        {"20 °c", "K", 293.15},
                                                                        {"2 KHZ", "1/s", 2e3},
                                                                        {"1 KSI", "Pa", 6894757.293168},
                                                                        {"3 МПА", "Pa", 3e6},
                                                                        {"2 mN", "N", 2e-3},
                                                                        {"2 MN", "N", 2e6}};
  for (const auto& [text, unit, value] : typed) {
    EXPECT_NEAR(in_si(text, unit), value, 1e-12 * std::abs(value)) << text;
  }
}

TEST(Units, TellPerMoleFromPerAtom) {
  const std::vector<std::tuple<const char*, const char*, double>> typed{
      {"120 kJ/mol", "J/mol", 120e3},         {"1.2 eV", "J/mol", 115782.398548},
      {"1.2eV/atom", "J/mol", 115782.398548}, {"30 kcal/mol", "J/mol", 125520},
      {"120 кДж/моль", "J/mol", 120e3},       {"0.1 nm^3", "m^3/mol", 6.02214076e-5},
      {"100 Å³", "m^3/mol", 6.02214076e-5},   {"0.05 kJ/(mol MPa)", "m^3/mol", 5e-5},
      {"30 KCAL/MOL", "J/mol", 125520},       {"50 cm3/mol", "m^3/mol", 5e-5}};
  for (const auto& [text, unit, value] : typed) {
    EXPECT_NEAR(in_si(text, unit, true), value, 1e-10 * value) << text;
  }
}

TEST(Units, RefuseWhatCouldBeMisread) {
  const std::vector<std::tuple<const char*, const char*, const char*>> typed{
      {"2 Hz", "s", "wrong dimension"},
      {"2 s/m", "m/s", "wrong dimension"},
      {"2 K", "1/K", "wrong dimension"},
      {"4 MPa", "N", "wrong dimension"},
      {"4 kg", "N", "wrong dimension"},
      {"4 N/mol", "N", "wrong dimension"},
      {"60 rpm", "1/s", "angles"},
      {"2 s/cycle", "s", "angles"},
      {"60 rpm mm", "m/s", "angles"},
      {"2 Ms", "s", "write ms"},
      {"2 Mm/s", "m/s", "write mm"},
      {"200 mPa", "Pa", "write MPa"},
      {"30 mpsi", "Pa", "write Mpsi"},
      {"30 Pm", "m", "write pm"},
      {"1,500 N", "N", "ambiguous"},
      {"1.000,5 N", "N", "ambiguous"},
      {"1 00 N", "N", "ambiguous"},
      {"1 1000 N", "N", "ambiguous"},
      {"1'000 N", "N", "ambiguous"},
      {"1/2 in", "m", "cannot be read"},
      {"1 1/2 in", "m", "cannot be read"},
      {"2 mm/1000", "m", "cannot be read"},
      {"2-3 mm", "m", "cannot be read"},
      {"2^3 mm", "m", "cannot be read"},
      {"20 K @ 273", "K", "cannot be read"},
      {"2 (mm", "m", "cannot be read"},
      {"2 mm^1.5", "m", "cannot be read"},
      {"2 furlongz", "m", "not known"},
      {"2 mpa", "Pa", "write MPa"},
      {"2 мПа", "Pa", "write MPa"},
      {"2", "m", "no unit"},
      {"mm", "m", "finite number"},
      {"nan mm", "m", "finite number"},
      {"inf mm", "m", "finite number"},
      {"1e999 mm", "m", "finite number"}};
  for (const auto& row : typed) {
    EXPECT_THAT([&] { in_si(std::get<0>(row), std::get<1>(row)); },
                ThrowsMessage<BadInput>(HasSubstr(std::get<2>(row))))
        << std::get<0>(row);
  }
}

TEST(Units, KeepEveryDigitInSi) {
  EXPECT_TRUE(rc::check([](double value) { RC_ASSERT(in_si(fmt::format("{} Pa", value), "Pa") == value); }));
}

TEST(Units, GiveAnyTextOneDimensionAtMost) {
  const std::vector<std::string> parts{"m", "s", "Hz", "K", "°C", "N", "/",   "(",   ")",  "^", "-",
                                       "2", "9", " ",  "·", "1",  "%", "mol", "dBZ", "Ym", "e"};
  EXPECT_TRUE(rc::check([&] {
    std::string unit;
    for (const auto& part : *rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(parts))) {
      unit += part;
      if (is_unit(unit)) {
        RC_ASSERT(!(conversion(unit, "s").has_value() && conversion(unit, "1/s").has_value()));
      }
    }
  }));
}

}  // namespace
}  // namespace tribodamage::cases
