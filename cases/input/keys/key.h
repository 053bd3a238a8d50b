#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>

#include "materials/base/limits.h"

namespace tribodamage::cases {

/// The values that a key may have, in SI. They are always finite.
struct Range {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool above_least = false;  ///< the end itself is left out
  bool below_most = false;

  [[nodiscard]] bool holds(double value) const;
  /// "above 0 m", "from 2 to 1000".
  [[nodiscard]] std::string text(std::string_view unit) const;
};

inline constexpr Range positive{.least = 0, .above_least = true};
inline constexpr Range not_negative{.least = 0};
inline constexpr Range zero_to_one{.least = 0, .most = 1};
inline constexpr Range between_zero_and_one{.least = 0, .most = 1, .above_least = true, .below_most = true};
inline constexpr Range body_sizes{.least = 1e-9, .most = 1e4};
inline constexpr Range temperatures{.least = 0, .most = 1e4, .above_least = true};

enum class Kind : std::uint8_t {
  table,         ///< [contact]
  named_tables,  ///< [bodies.NAME]
  table_list,    ///< [[probes]]
  number,        ///< a string with a unit, if the key has a unit
  whole,
  numbers,
  flag,
  text,
  texts,
  names,  ///< a text, or a list of them
  choice,
  choices,
  run_life,     ///< { run = "ring.out", body = "liner", life = "part" }
  swept_value,  ///< of the key that a sweep varies
  swept_values,
};

/// All that is known of one key. Checks, suggestions, defaults and the key reference come from it.
/// Lists of names are separated by spaces.
struct Key {
  std::string_view path;  ///< "bodies.NAME.radius", "probes.at"
  Kind kind = Kind::number;
  std::string_view unit;     ///< SI; empty for a pure number
  bool or_per_atom = false;  ///< the unit is per mole, and one without the mole means per atom
  Range range;
  std::size_t max_entries = limits::entries.most;  ///< of the tables that it holds
  bool may_touch_zero = false;                     ///< a formula or a table may touch the range's lower end
  bool required = false;
  std::string_view fallback;   ///< the default, as TOML
  std::string_view variables;  ///< of a formula or a table; without any, the key is a constant
  std::string_view choices;    ///< in the order of the enumeration that stores them
  bool or_run_life = false;    ///< a life from a run may stand in its place
  bool or_count = false;       ///< so may a bare count of cycles

  std::string_view description;

  [[nodiscard]] std::string_view name() const { return path.substr(path.rfind('.') + 1); }
  /// The path of the table that holds it; empty at the top of the file.
  [[nodiscard]] std::string_view parent() const;
  [[nodiscard]] bool holds_tables() const {
    return kind == Kind::table || kind == Kind::named_tables || kind == Kind::table_list;
  }
  /// For a key that holds tables: the parent() of the keys within.
  [[nodiscard]] std::string inner_path() const;
  /// For a key that holds tables: "[bodies.NAME]".
  [[nodiscard]] std::string header() const;
  /// The range of a formula or a table.
  [[nodiscard]] Range varying_range() const;
  /// What to write: "a number from 0 to 2".
  [[nodiscard]] std::string expected() const;
};

/// Of every kind of file.
inline constexpr Key format_key{
    .path = "format",
    .kind = Kind::whole,
    .range = {.least = 1, .most = 1},
    .required = true,
    .description = "The version of the file format. It stands above the first table."};

}  // namespace tribodamage::cases
