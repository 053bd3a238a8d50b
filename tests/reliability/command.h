#pragma once

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include "tests/cases/case_folder.h"

namespace tribodamage::cases {

/// Runs the real program in a temporary folder.
class CommandTest : public testing::Test, public CaseFolder {
 protected:
  [[nodiscard]] std::string text(const std::string& name) const {
    return (std::ostringstream() << std::ifstream(path() / name).rdbuf()).str();
  }

  [[nodiscard]] int status_of(const std::string& arguments) const {
    const auto line =
        fmt::format("cd '{}' && '{}' {} >table 2>errors", path().string(), LIGHT_PROGRAM, arguments);
    return WEXITSTATUS(std::system(line.c_str()));  // NOLINT(bugprone-command-processor): as a user types it
  }

  /// Of a command that must succeed. Its results are in the folder `out`.
  [[nodiscard]] nlohmann::json summary_of(const std::string& arguments) const {
    EXPECT_EQ(status_of(arguments + " --out out --force"), 0) << arguments << '\n' << text("errors");
    return nlohmann::json::parse(text("out/summary.json"));
  }

  [[nodiscard]] double number_of(const std::string& arguments, const std::string& place) const {
    return at(summary_of(arguments), place);
  }

  static double at(const nlohmann::json& summary, const std::string& place) {
    return summary.at(nlohmann::json::json_pointer(place));
  }

  void expect_warning(const std::string& code) const {
    EXPECT_THAT(text("errors"), testing::HasSubstr("warning [" + code + "]"));
  }

  void expect_refusal(const std::string& arguments, const std::string& words) const {
    EXPECT_EQ(status_of(arguments + " --out refused"), 2) << arguments;
    EXPECT_THAT(text("errors"), testing::HasSubstr(words)) << arguments;
    EXPECT_EQ(text("table"), "");
    EXPECT_FALSE(std::filesystem::exists(path() / "refused"));
  }

  static std::string example(const std::string& name) {
    return fmt::format("'{}/cases/examples-reliability/{}'", SOURCE_FOLDER, name);
  }
};

}  // namespace tribodamage::cases
