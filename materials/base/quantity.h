#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace tribodamage::materials {

enum class Variable : std::uint8_t {
  time,
  cycle,
  cycle_time,
  x,
  y,
  z,
  temperature,
  pressure,
  speed,
  wear_depth
};

/// Where and when a quantity is evaluated, in SI.
struct Conditions {
  double time = 0;
  double cycle = 0;  ///< time / period, not rounded
  double cycle_time = 0;
  std::array<double, 3> position{};
  double temperature = 0;
  double pressure = 0;
  double speed = 0;
  double wear_depth = 0;
};

/// A load, coefficient or temperature in SI: a constant, or a function of the conditions.
class Quantity {
 public:
  struct Function {
    /// Safe to call from several threads. Throws BadInput for a value outside the key's range.
    std::function<double(const Conditions&)> evaluate;
    std::set<Variable> variables;
    std::vector<double> knots;  ///< of a table: the values of its one variable at the rows
    std::string key;            ///< where the case file gives it, for messages
  };

  Quantity(double constant = 0) : constant_(constant) {}  // NOLINT(*-explicit-*): a number is a quantity
  explicit Quantity(Function function) : function_(std::move(function)) {}

  double operator()(const Conditions& conditions) const {
    return function_.evaluate ? function_.evaluate(conditions) : constant_;
  }
  [[nodiscard]] bool is_constant() const { return function_.variables.empty(); }
  [[nodiscard]] bool is_zero() const { return is_constant() && (*this)({}) == 0; }
  [[nodiscard]] bool depends_on(Variable variable) const { return function_.variables.contains(variable); }
  [[nodiscard]] bool varies_over_run() const {
    return depends_on(Variable::time) || depends_on(Variable::cycle);
  }
  [[nodiscard]] bool varies_in_cycle() const { return depends_on(Variable::cycle_time); }
  [[nodiscard]] const std::vector<double>& knots() const { return function_.knots; }
  [[nodiscard]] const std::string& key() const { return function_.key; }

  [[nodiscard]] Quantity times(double factor) const {
    Quantity scaled = *this;
    scaled.constant_ *= factor;
    if (function_.evaluate) {
      scaled.function_.evaluate = [factor, unscaled = function_.evaluate](const Conditions& conditions) {
        return factor * unscaled(conditions);
      };
    }
    return scaled;
  }

 private:
  double constant_ = 0;
  Function function_;
};

}  // namespace tribodamage::materials
