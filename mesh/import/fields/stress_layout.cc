#include "mesh/import/fields/stress_layout.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string_view>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/text.h"

namespace tribodamage::mesh {
namespace {

constexpr std::array<std::string_view, 9> slot_names{"xx", "yy", "zz", "xy", "yz", "xz", "yx", "zy", "zx"};
constexpr int unused = -1;
constexpr double symmetry_tolerance = 1e-4;  // of the largest stress; text files hold about 6 digits

/// For each component of the file, its place in `slot_names`.
using Layout = std::vector<int>;

/// "SXX", "stress_xx", "sigma(1,2)" or "S12".
int slot_of(std::string_view name) {
  std::string plain;
  for (const char c : lower_case(name)) {
    if (is_letter(c) || is_digit(c)) {
      plain += c;
    }
  }
  std::string end = plain.substr(plain.size() < 2 ? 0 : plain.size() - 2);
  if (std::ranges::all_of(end, is_digit)) {
    end = replaced(end, {{"1", "x"}, {"2", "y"}, {"3", "z"}});
  }
  const auto* found = std::ranges::find(slot_names, end);
  return found == slot_names.end() ? unused : static_cast<int>(found - slot_names.begin());
}

Layout layout_of(const std::vector<std::string>& names) {
  Layout layout(names.size());
  std::ranges::transform(names, layout.begin(), slot_of);
  return layout;
}

int symmetric_slot(int slot) {
  return slot >= 6 ? slot - 3 : slot;
}

/// Empty if the layout is whole. A plane model has no yz or xz, but its zz counts, and cannot be guessed.
std::string fault_of(const Layout& layout, int dimension) {
  for (int slot = 0; slot < 9; ++slot) {
    const auto covers = [&](int other) { return symmetric_slot(other) == slot; };
    if (std::ranges::count(layout, slot) > 1) {
      return fmt::format("{} comes twice", slot_names.at(slot));
    }
    if (slot < (dimension == 2 ? 4 : 6) && std::ranges::none_of(layout, covers)) {
      return fmt::format("{} is missing", slot_names.at(slot));
    }
  }
  return "";
}

Layout given_layout(const FieldArray& stress, const std::vector<std::string>& given, int dimension) {
  if (std::ssize(given) != stress.components) {
    throw BadInput("components",
                   fmt::format(R"({} are given, and "{}" has {}; name each, with "-" for one to skip)",
                               given.size(), stress.name, stress.components));
  }
  const Layout layout = layout_of(given);
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given[i] != "-" && (layout[i] == unused || given[i].size() != 2)) {
      throw BadInput("components",
                     fmt::format(R"("{}" is not a component; use xx, yy, zz, xy, yz or xz, or "-" )"
                                 "for one to skip",
                                 abridged(given[i])));
    }
  }
  if (const auto fault = fault_of(layout, dimension); !fault.empty()) {
    throw BadInput("components", fmt::format("{}; a {}D stress needs xx, yy, zz{}, each once", fault,
                                             dimension, dimension == 2 ? " and xy" : ", xy, yz and xz"));
  }
  const Layout named = layout_of(stress.component_names);
  if (fault_of(named, dimension).empty() &&
      !std::ranges::equal(named, layout, {}, symmetric_slot, symmetric_slot)) {
    throw BadInput("components", fmt::format("the file names them otherwise, as {}; remove components",
                                             listed(stress.component_names, "and")));
  }
  return layout;
}

Layout settled_layout(const FieldArray& stress, int dimension) {
  Layout named = layout_of(stress.component_names);
  const auto fault = fault_of(named, dimension);
  if (fault.empty()) {
    return named;
  }
  const bool has_names = std::ranges::any_of(named, [](int slot) { return slot != unused; });
  if (stress.components == 9 && !has_names) {
    return {0, 3, 5, 6, 1, 4, 8, 7, 2};  // by rows or by columns, which is the same once it proves symmetric
  }
  if (stress.components < (dimension == 2 ? 4 : 6)) {
    throw BadInput("stress",
                   fmt::format(R"("{}" has {} components, too few for a {}D stress; give the whole )"
                               "tensor, with zz, or one equivalent stress",
                               stress.name, stress.components, dimension));
  }
  throw BadInput(
      "components",
      fmt::format(
          R"(the file does not settle the order of the {} components of "{}"{}, and solvers differ; )"
          R"(give it in components, such as ["xx", "yy", "zz", "xy"{}], with "-" for one to skip)",
          stress.components, stress.name,
          has_names ? fmt::format(" (among {}, {})", listed(stress.component_names, "and"), fault) : "",
          stress.components > 4 ? R"(, "yz", "xz")" : ""));
}

}  // namespace

std::vector<double> symmetric_tensors(const FieldArray& stress, const std::vector<std::string>& given,
                                      int dimension) {
  const Layout layout =
      given.empty() ? settled_layout(stress, dimension) : given_layout(stress, given, dimension);
  std::vector<double> tensors;
  double largest = 0;
  double asymmetry = 0;
  for (std::size_t start = 0; start < stress.values.size(); start += layout.size()) {
    std::array<double, 6> tensor{};
    std::array<bool, 6> is_set{};
    for (std::size_t i = 0; i < layout.size(); ++i) {
      if (const int slot = symmetric_slot(layout[i]); slot != unused) {
        const double value = stress.values[start + i];
        largest = std::max(largest, std::abs(value));
        asymmetry = std::max(asymmetry, is_set.at(slot) ? std::abs(value - tensor.at(slot)) : 0);
        tensor.at(slot) = value;
        is_set.at(slot) = true;
      }
    }
    tensors.insert(tensors.end(), tensor.begin(), tensor.end());
  }
  if (asymmetry > symmetry_tolerance * largest) {
    throw BadInput(
        given.empty() ? "stress" : "components",
        fmt::format(R"("{}" is not symmetric, by {:.3g} where its largest value is {:.3g}; give the )"
                    "Cauchy stress, or its order in components",
                    stress.name, asymmetry, largest));
  }
  return tensors;
}

}  // namespace tribodamage::mesh
