#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "cases/input/toml/node.h"

namespace tribodamage::cases {

/// "contact" for "contact.friction", "probes" for "probes[0]", and empty for "contact".
std::string_view parent_path(std::string_view path);

/// Where each key of a case was given, and with what value.
class SourceLocations {
 public:
  SourceLocations() = default;
  SourceLocations(std::string file, const Node& root);

  /// "case.toml:12: contact.friction = 3: " and the message, safe to print. A key that was not given is
  /// placed at the nearest table that was.
  [[nodiscard]] std::string locate(std::string_view path, std::string_view message) const;
  /// 0 for what is not in the file.
  [[nodiscard]] std::size_t line_of(std::string_view path) const { return nearest(path).line; }

 private:
  struct Place {
    std::size_t line = 0;
    std::string file;  ///< empty for the file itself
    bool from_command_line = false;
    std::string value;
  };

  void add(const std::string& path, const Node& node);
  [[nodiscard]] Place nearest(std::string_view path) const;

  std::string file_;
  std::map<std::string, Place, std::less<>> places_;
};

}  // namespace tribodamage::cases
