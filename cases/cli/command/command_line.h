#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tribodamage::cases {

enum class Command : std::uint8_t { init, run, check, inspect, fit, reliability, sweep, print };

/// The flags are as typed.
struct InspectOptions {
  std::filesystem::path file;
  std::optional<std::string> length_unit;
  std::optional<std::string> height_unit;
  std::optional<std::string> spacing;
  std::optional<std::string> no_data;
  std::optional<std::string> from;
  std::optional<std::string> to;
};

struct Options {
  Command command = Command::print;
  std::string text;     ///< to print: the help, the version or the key reference
  std::string example;  ///< for `init`; empty to list them
  std::filesystem::path case_file;
  std::vector<std::string> settings;
  InspectOptions inspect;
  std::optional<std::filesystem::path> out;  ///< always there for `run`
  bool force = false;
  bool resume = false;
  std::optional<double> checkpoint_seconds;
  int threads = 1;
  std::string fit;  ///< kinetics, life, wear or trend; its data are in `case_file`
  std::map<std::string, std::string> fit_options;
  bool illustrative = false;
};

/// Throws BadInput.
Options parse_arguments(const std::vector<std::string>& arguments);
/// The same, for those after the program's name.
Options parse_command_line(int argc, const char* const* argv);

}  // namespace tribodamage::cases
