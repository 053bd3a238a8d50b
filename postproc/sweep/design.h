#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace tribodamage::postproc {

/// A number in SI, or else a text. A key's number also has the text that it was typed as.
struct SweepValue {
  double number = std::numeric_limits<double>::quiet_NaN();
  std::string text;
};

/// In the order of their numbers in a run's lives.csv.
enum class LifeKind : std::uint8_t { hot_spot, part, surface_layer };

/// Which points a sweep has: every combination of a place on each axis, the last axis running fastest.
/// The samples, if any, are the last axis. The points that differ only in the sample make one condition.
struct SweepDesign {
  enum class AxisKind : std::uint8_t { grid, list, samples };
  struct Axis {
    AxisKind kind = AxisKind::grid;
    std::size_t size = 1;
    bool logarithmic = false;
  };
  struct Variable {
    std::string key;
    std::string unit;  ///< SI; empty for a pure number, and for what is no number
    std::size_t axis = 0;
    std::vector<SweepValue> values;  ///< one for each place on the axis
  };

  std::vector<Axis> axes;
  std::vector<Variable> variables;
  std::optional<std::array<std::size_t, 2>> map;                             ///< the variables along x and y
  std::vector<LifeKind> lives{LifeKind::hot_spot, LifeKind::surface_layer};  ///< that count as failure
  double seed = 0;

  /// How far apart two neighbours on the axis are numbered.
  [[nodiscard]] std::size_t stride(std::size_t axis) const {
    std::size_t product = 1;
    for (std::size_t later = axis + 1; later < axes.size(); ++later) {
      product *= axes[later].size;
    }
    return product;
  }
  [[nodiscard]] std::size_t points() const { return axes.front().size * stride(0); }
  [[nodiscard]] bool is_sampled() const { return axes.back().kind == AxisKind::samples; }
  [[nodiscard]] std::size_t samples() const { return is_sampled() ? axes.back().size : 1; }
  [[nodiscard]] bool is_uncertain(const Variable& variable) const {
    return axes[variable.axis].kind == AxisKind::samples;
  }
  [[nodiscard]] std::size_t place(std::size_t point, std::size_t axis) const {
    return point / stride(axis) % axes[axis].size;
  }
  [[nodiscard]] const SweepValue& value(std::size_t point, const Variable& variable) const {
    return variable.values[place(point, variable.axis)];
  }
  /// "contact.normal_load = 2 kN, contact.friction = 0.1", of the variables that `is_shown` takes.
  template <typename Filter>
  [[nodiscard]] std::string describe(std::size_t point, const Filter& is_shown) const {
    std::string text;
    for (const Variable& variable : variables) {
      if (is_shown(variable)) {
        text += (text.empty() ? "" : ", ") + variable.key + " = " + value(point, variable).text;
      }
    }
    return text;
  }
  [[nodiscard]] std::string describe(std::size_t point) const {
    return describe(point, [](const Variable& /*variable*/) { return true; });
  }
};

}  // namespace tribodamage::postproc
