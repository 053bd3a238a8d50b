#include "cases/input/units/formula.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <mutex>
#include <numbers>
#include <set>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <muParser.h>

#include "cases/input/units/typed_number.h"
#include "cases/input/units/variables.h"
#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

constexpr std::string_view functions =
    "sin cos tan asin acos atan atan2 sinh cosh tanh exp ln log10 log2 sqrt abs sign floor ceil min max";

void check_function(std::string_view name) {
  const auto known = words(functions);
  if (name == "log") {
    throw BadInput("", "log has different bases in different programs; write ln or log10");
  }
  if (std::ranges::find(known, name) == known.end()) {
    throw BadInput("", fmt::format("there is no function {}; {}", abridged(name), suggestion(name, known)));
  }
}

/// Checks every name, which muparser would report without a suggestion, or accept though it is not ours.
std::set<materials::Variable> variables_in(std::string_view formula, std::string_view allowed) {
  const auto in_word = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; };
  std::set<materials::Variable> used;
  while (!formula.empty()) {
    const auto word = formula.substr(0, std::ranges::find_if_not(formula, in_word) - formula.begin());
    formula.remove_prefix(std::max<std::size_t>(word.size(), 1));
    if (word.empty() || is_digit(word.front()) || word.front() == '.' || word == "pi") {
      continue;
    }
    if (formula.starts_with('(')) {
      check_function(word);
    } else {
      used.insert(allowed_variable(word, allowed).variable);
    }
  }
  return used;
}

/// muparser reads a < x < b as (a < x) < b, which compares 0 or 1 with b.
void refuse_chained_comparisons(std::string_view formula) {
  std::vector<bool> has_compared{false};  // in the present operand of each open bracket
  for (const char c : replaced(formula, {{"<=", "<"}, {">=", "<"}, {"==", "<"}, {"!=", "<"}, {">", "<"}})) {
    if (c == '(') {
      has_compared.push_back(false);
    } else if (c == ')' && has_compared.size() > 1) {
      has_compared.pop_back();
    } else if (c == '<' && has_compared.back()) {
      throw BadInput("", R"(comparisons cannot be chained; write "a < x < b" as "a < x && x < b")");
    } else if (std::string_view("<&|?:,").find(c) != std::string_view::npos) {
      has_compared.back() = c == '<';
    }
  }
}

/// muparser evaluates in its own memory, so threads take turns.
class Evaluator {
 public:
  explicit Evaluator(const std::string& formula) {
    parser_.EnableOptimizer(false);  // it truncates constant operands of && and || to integers
    parser_.DefineConst("pi", std::numbers::pi);
    parser_.DefineFun(
        "floor", +[](double value) { return std::floor(value); });
    parser_.DefineFun(
        "ceil", +[](double value) { return std::ceil(value); });
    for (std::size_t i = 0; i < values_.size(); ++i) {
      parser_.DefineVar(std::string(variable_names.at(i).name), &values_.at(i));
    }
    parser_.SetExpr(formula);
    parser_.Eval();
    if (parser_.GetNumResults() != 1) {
      throw BadInput("", "a comma splits the formula in two; write decimals with a point");
    }
  }

  double operator()(const materials::Conditions& conditions) {
    const std::scoped_lock lock(mutex_);
    values_ = values_of(conditions);
    return parser_.Eval();
  }

 private:
  std::mutex mutex_;
  VariableValues values_{};
  mu::Parser parser_;
};

}  // namespace

materials::Quantity::Function compile_formula(std::string_view formula, std::string_view allowed) {
  limits::formula.enforce(formula.size());
  std::string plain = replaced(
      plain_exponents(plain_typography(formula)),
      {{"**", "^"}, {"·", "*"}, {"×", "*"}, {"π", "pi"}, {"≤", "<="}, {"≥", ">="}, {"\n", " "}, {"\t", " "}});
  while (plain.find(" (") != std::string::npos) {  // muparser wants the bracket right after a function's name
    plain = replaced(plain, {{" (", "("}});
  }
  if (replaced(plain, {{"==", ""}, {"<=", ""}, {">=", ""}, {"!=", ""}}).find('=') != std::string::npos) {
    throw BadInput("", "a formula cannot assign; give only the right-hand side, and compare with ==");
  }
  refuse_chained_comparisons(plain);
  materials::Quantity::Function function{.variables = variables_in(plain, allowed)};
  try {
    function.evaluate = [evaluator = std::make_shared<Evaluator>(plain)](const auto& conditions) {
      return (*evaluator)(conditions);
    };
  } catch (const mu::ParserError& error) {
    throw BadInput(
        "", fmt::format(
                R"x(the formula cannot be read ({}); write it in SI without units, like "2e3*(1 + t/60)")x",
                abridged(error.GetMsg())));
  }
  return function;
}

}  // namespace tribodamage::cases
