#include <cmath>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class MeasuredRoughness : public testing::Test, public CaseFolder {
 protected:
  /// A tilted sine, with `middle` for one of its heights unless that is empty.
  [[nodiscard]] Case read_with(const std::string& middle, const std::string& keys = "") const {
    std::string text = "x [um],z [um]\n";
    for (int i = 0; i <= 200; ++i) {
      const std::string height = fmt::format("{:.8f}", (0.001 * i) + (0.05 * std::sin(i / 10.0)));
      text += fmt::format("{},{}\n", i, i == 100 && !middle.empty() ? middle : height);
    }
    write("profile.csv", text);
    return read(sliding_pair,
                {"bodies.slider.roughness={ file = 'profile.csv', cutoff = '8 um'" + keys + " }"});
  }

  static double middle_of(const Case& given) { return given.problem.bodies[0].roughness->height(0, 0); }
};

TEST_F(MeasuredRoughness, HasItsMarkerFilledWithAWarning) {
  const Case clean = read_with("");
  const Case marked = read_with("-9999");
  EXPECT_THAT(clean.warnings, testing::IsEmpty());
  EXPECT_THAT(marked.warnings.at(0).message, AllOf(HasSubstr("1 of its 201 points"), HasSubstr("-9999")));
  // A chord misses the sine by at most its curvature times half the square of the step.
  EXPECT_NEAR(middle_of(marked), middle_of(clean), 0.05e-6 * 0.01 / 2);
  EXPECT_LT(middle_of(read_with("-9999", ", no_data = 'none'")), -1e-3);
}

}  // namespace

}  // namespace tribodamage::cases
