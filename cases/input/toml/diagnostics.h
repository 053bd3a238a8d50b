#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cases/input/toml/source_locations.h"
#include "solver/problem/summary.h"

namespace tribodamage::cases {

/// The faults and warnings of one case. It remembers which keys are in doubt, so that one slip is
/// reported once, and not again by every rule that would have needed its value.
class Diagnostics {
 public:
  explicit Diagnostics(SourceLocations places) : places_(std::move(places)) {}

  /// The key's value is missing or cannot be used. It is in doubt from now on.
  void reject(std::string_view path, std::string_view message);
  /// The key was read, but breaks a rule that involves others.
  void conflict(std::string_view path, std::string_view message);
  /// Another fault explains why this key may be absent or wrong.
  void doubt(std::string_view path) { doubted_.emplace(path); }
  /// The key is accepted, but may not mean what the user thinks.
  void warn(std::string code, std::string_view path, std::string_view message);
  /// The key is accepted, but changes nothing.
  void warn_unused(std::string_view path, std::string_view message);

  /// The key is accepted, and its user should know this of it.
  void warn(std::string_view path, const solver::Warning& warning);

  /// The key, or a table that holds it, is in doubt.
  [[nodiscard]] bool doubts(std::string_view path) const;
  [[nodiscard]] bool doubts_any(std::initializer_list<std::string_view> paths) const;
  /// The same, or any key within it is.
  [[nodiscard]] bool doubts_part_of(std::string_view path) const;

  /// Throws BadInput, with a line for each fault in the order of the file, if there are any.
  void throw_faults() const;
  [[nodiscard]] const std::vector<solver::Warning>& warnings() const { return warnings_; }
  [[nodiscard]] const SourceLocations& places() const { return places_; }

 private:
  SourceLocations places_;
  std::multimap<std::size_t, std::string> faults_;  ///< by line
  std::set<std::string, std::less<>> doubted_;
  std::vector<solver::Warning> warnings_;
};

}  // namespace tribodamage::cases
