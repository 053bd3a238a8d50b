#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace tribodamage::cases {

enum class Command : std::uint8_t { run, check, print };

struct Options {
  Command command = Command::print;
  std::string text;  ///< to print: the help, the version or the key reference
  std::filesystem::path case_file;
  std::vector<std::string> settings;
  std::optional<std::filesystem::path> out;  ///< always there for `run`
  bool force = false;
  int threads = 1;
};

/// Throws BadInput.
Options parse_command_line(int argc, const char* const* argv);

}  // namespace tribodamage::cases
