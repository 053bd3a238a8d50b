#include "cases/input/units/formula.h"

#include <array>
#include <numbers>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <gmock/gmock.h>

#include "materials/base/failure.h"

namespace tribodamage::cases {
namespace {

using materials::Variable;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr std::string_view every_variable = "t cycle cycle_time x y T p v wear_depth";

TEST(Formula, FollowsTheRulesOfArithmetic) {
  const materials::Conditions at{.time = 2,
                                 .cycle = 3,
                                 .cycle_time = 4,
                                 .position = {5, 6, 0},
                                 .temperature = 7,
                                 .pressure = 8,
                                 .speed = 9,
                                 .wear_depth = 10};
  const std::vector<std::pair<const char*, double>> formulas{{"t", 2},
                                                             {"cycle", 3},
                                                             {"cycle_time", 4},
                                                             {"x", 5},
                                                             {"y", 6},
                                                             {"T", 7},
                                                             {"p", 8},
                                                             {"v", 9},
                                                             {"wear_depth", 10},
                                                             {"pi", std::numbers::pi},
                                                             {"-t^2", -4},
                                                             {"2^3^2", 512},
                                                             {"t**3", 8},
                                                             {"1/2", 0.5},
                                                             {"1e-3*t", 2e-3},
                                                             {"2.5E+2", 250},
                                                             {"ln(exp(t))", 2},
                                                             {"log10(1000)", 3},
                                                             {"sqrt (v)", 3},
                                                             {"floor(2.7) + ceil(0.2)", 3},
                                                             {"min(t, 1, x)", 1},
                                                             {"t <= 2 ? 1 : 5", 1},
                                                             {"0.5 && 1", 1},
                                                             {"1 < t && t ≤ 2 ? 3 < 4 : 5 > 6", 1},
                                                             {"(t < 3) == (x > 1)", 1},
                                                             {"min(t < 3, x > 1)", 1},
                                                             {"x² − 1", 24}};
  for (const auto& [formula, value] : formulas) {
    EXPECT_DOUBLE_EQ(compile_formula(formula, every_variable).evaluate(at), value) << formula;
  }
}

TEST(Formula, KnowsItsVariables) {
  EXPECT_THAT(compile_formula("1e3*T + exp(-cycle)*pi", every_variable).variables,
              testing::ElementsAre(Variable::cycle, Variable::temperature));
}

TEST(Formula, RefusesWithTheCause) {
  const std::vector<std::pair<std::string, const char*>> formulas{{"t = 3", "cannot assign"},
                                                                  {"0.4 < t < 0.6 ? 5 : 0", "&&"},
                                                                  {"2*(3 >= abs(t - 1) + 1 > 2)", "&&"},
                                                                  {"t == cycle == 2", "&&"},
                                                                  {"rnd()", "no function rnd"},
                                                                  {"log(t)", "ln or log10"},
                                                                  {"sqr(t)", "did you mean sqrt?"},
                                                                  {"cylce", "did you mean cycle?"},
                                                                  {"time", "did you mean t?"},
                                                                  {"_pi", "no variable"},
                                                                  {"T", "cannot depend on T"},
                                                                  {"z", "cannot depend on z"},
                                                                  {"0,5*t", "decimals with a point"},
                                                                  {"2*(t", "cannot be read"},
                                                                  {"2 000", "cannot be read"},
                                                                  {"2t", "cannot be read"},
                                                                  {"", "cannot be read"},
                                                                  {"\"a\"", "no variable"},
                                                                  {std::string(5000, '1'), "at most 4000"}};
  for (const auto& row : formulas) {
    EXPECT_THAT([&] { compile_formula(row.first, "t cycle"); },
                ThrowsMessage<BadInput>(HasSubstr(row.second)))
        << row.first;
  }
}

TEST(Formula, ServesSeveralThreads) {
  const auto function = compile_formula("(t + 1)*(t - 1) + 1", "t");
  std::array<int, 2> wrong{};
  const auto work = [&](std::size_t thread) {
    const auto time = static_cast<double>(thread + 2);
    for (int i = 0; i < 100'000; ++i) {
      wrong.at(thread) += function.evaluate({.time = time}) == time * time ? 0 : 1;
    }
  };
  std::thread other(work, 1);
  work(0);
  other.join();
  EXPECT_THAT(wrong, testing::Each(0));
}

}  // namespace
}  // namespace tribodamage::cases
