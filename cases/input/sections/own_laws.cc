#include "cases/input/sections/own_laws.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "cases/input/sections/case_keys.h"
#include "cases/input/units/units.h"
#include "cases/input/units/variables.h"
#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "materials/laws/own_rate.h"

namespace tribodamage::cases {
namespace {

using materials::Conditions;
using materials::Variable;

/// The laws of one table of a material.
template <typename Maker>
struct Family {
  std::string_view table;
  std::string_view required;  ///< keys that a case needs without a law
  std::string_view replaced;  ///< keys that cannot act with one
  std::map<std::string, std::pair<std::vector<LawConstant>, Maker>> laws;
};

/// Its constants are bound first, and the rest of its input when the material is known.
using PointLawMaker =
    LawMaker<std::shared_ptr<const materials::PointLaw>(const materials::Kinetics&, const std::string& key)>;

Family<PointLawMaker> rates{.table = "materials.NAME.kinetics",
                            .required = "activation_energy activation_volume",
                            .replaced = "activation_energy activation_volume attempt_time"};
Family<WearMaker> wears{.table = "materials.NAME.wear", .required = "coefficient", .replaced = "coefficient"};

/// A Key only views its texts.
std::string_view kept(std::string text) {
  static std::deque<std::string> texts;
  return texts.emplace_back(std::move(text));
}

void check_law_name(const std::string& name, bool is_taken) {
  const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  if (name.empty() || !std::ranges::all_of(name, is_plain) || is_taken) {
    throw std::invalid_argument(fmt::format(R"(the name "{}" of a law or a constant {})", abridged(name),
                                            is_taken ? "is taken" : "must be of letters, digits and _"));
  }
}

template <typename Maker>
void add(Schema& keys, Family<Maker>& family, const std::string& law,
         const std::vector<LawConstant>& constants, Maker make) {
  const std::string path = child_path(family.table, law);
  check_law_name(law, find_key(path, keys) != nullptr);
  std::set<std::string> names;
  for (const auto& [name, unit] : constants) {
    check_law_name(name, !names.insert(name).second);
    if (!unit.empty() && !is_unit(unit)) {
      throw std::invalid_argument(fmt::format(R"(the unit "{}" of {} cannot be read)", abridged(unit), name));
    }
  }
  declare_key(keys, {.path = kept(path), .kind = Kind::table});
  for (const auto& [name, unit] : constants) {
    declare_key(keys, {.path = kept(child_path(path, name)), .unit = kept(unit), .required = true});
  }
  for (const std::string& name : words(family.required)) {
    Key key = *find_key(child_path(family.table, name), keys);
    key.required = false;
    declare_key(keys, key);
  }
  family.laws[law] = {constants, std::move(make)};
}

/// Stores the law that the table names, and returns its path; or returns nothing.
template <typename Maker>
std::string read(const Family<Maker>& family, const Section& section, typename Maker::result_type& function) {
  std::string chosen;
  for (const auto& [name, law] : family.laws) {
    const auto table = section.table(name);
    if (!table) {
      continue;
    }
    if (!chosen.empty()) {
      section.refuse(name, fmt::format("the material already has the law {}; keep one of the two", chosen));
      continue;
    }
    chosen = name;
    std::map<std::string, double> values;
    bool is_complete = true;
    for (const LawConstant& constant : law.first) {
      is_complete = table->store(constant.name, values[constant.name]) && is_complete;
    }
    try {
      function = is_complete ? law.second(values) : nullptr;
    } catch (const std::exception& fault) {
      section.refuse(name, fault.what());
    }
    if (is_complete && !function) {
      section.refuse(name, "the program made no function for this law; correct the program");
    }
  }
  for (const std::string& key : words(chosen.empty() ? family.required : family.replaced)) {
    if (chosen.empty()) {
      section.require(key, "");
    } else {
      section.refuse(key, fmt::format("it cannot act, as the law {} takes its place; remove it", chosen));
    }
  }
  return chosen.empty() ? "" : section.path_of(chosen);
}

/// A law's value, or BadInput for whatever goes wrong in it.
template <typename Evaluate>
double checked(const Evaluate& evaluate, const Range& range, std::string_view unit, const std::string& path,
               const auto& describe_place) {
  double value = 0;
  try {
    value = evaluate();
  } catch (const std::exception& fault) {
    throw BadInput(path, fmt::format("the law failed at {}: {}", describe_place(), fault.what()));
  }
  if (!range.holds(value)) {
    throw BadInput(path, fmt::format("the law gives {} at {}, and must be {}; correct it, or bound it there",
                                     std::isnan(value) ? "no number" : with_unit(value, unit),
                                     describe_place(), range.text(unit)));
  }
  return value;
}

}  // namespace

void add_own_rate(const std::string& law, const std::vector<LawConstant>& constants, RateMaker make) {
  const auto bind =
      [make = std::move(make)](const std::map<std::string, double>& values) -> PointLawMaker::result_type {
    const RateMaker::result_type rate = make(values);
    if (!rate) {
      return nullptr;
    }
    return [rate](const materials::Kinetics& /*kinetics*/, const std::string& path) {
      return std::make_shared<const materials::OwnRate>(
          path, [rate, path](double stress, double temperature) {
            // The solver takes its logarithm, and multiplies it by times.
            constexpr Range rate_range{.least = 1e-200, .most = 1e100};
            return checked([&] { return rate(stress, temperature); }, rate_range, "1/s", path,
                           [&] { return fmt::format("{:.6g} MPa and {:.6g} K", stress / 1e6, temperature); });
          });
    };
  };
  add(extensible_keys(), rates, law, constants, PointLawMaker(bind));
}

void add_own_wear(const std::string& law, const std::vector<LawConstant>& constants, WearMaker make) {
  add(extensible_keys(), wears, law, constants, std::move(make));
}

void declare_table_laws(Schema& keys) {
  for (const materials::LawEntry& entry : materials::law_table()) {
    const auto bind = [&entry](const std::map<std::string, double>& values) {
      return [&entry, values](const materials::Kinetics& kinetics, const std::string& path) {
        return entry.make({kinetics, values, path});
      };
    };
    if (!entry.name.empty()) {
      add(keys, rates, entry.name, entry.constants, PointLawMaker(bind));
    }
  }
}

bool read_own_rate(const Section& section, materials::Kinetics& kinetics) {
  PointLawMaker::result_type make;
  const std::string path = read(rates, section, make);
  if (make) {
    kinetics.law = make(kinetics, path);
  }
  return !path.empty();
}

bool read_own_wear(const Section& section, materials::Quantity& coefficient) {
  WearMaker::result_type law;
  const std::string path = read(wears, section, law);
  if (path.empty()) {
    return false;
  }
  static const std::set variables{Variable::time,        Variable::cycle,    Variable::x,
                                  Variable::temperature, Variable::pressure, Variable::speed,
                                  Variable::wear_depth};
  const auto evaluate = [law, path](const Conditions& at) {
    return checked([&] { return law(at); }, not_negative, "m^3/(N m)", path,
                   [&] { return describe(at, variables); });
  };
  coefficient = materials::Quantity({.evaluate = evaluate, .variables = variables, .key = path});
  return true;
}

}  // namespace tribodamage::cases
