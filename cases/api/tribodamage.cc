#include "cases/api/tribodamage.h"

#include <fstream>
#include <mutex>
#include <utility>

#include <nlohmann/json.hpp>

#include "cases/cli/command/command_line.h"
#include "cases/run/solver_command.h"
#include "cases/input/sections/own_laws.h"
#include "materials/base/failure.h"

namespace tribodamage {
namespace {

std::mutex turn;

std::vector<cases::LawConstant> declared(const std::vector<Constant>& constants) {
  std::vector<cases::LawConstant> all;
  all.reserve(constants.size());
  for (const auto& [name, unit] : constants) {
    all.push_back({name, unit});
  }
  return all;
}

// NOLINTNEXTLINE(misc-no-recursion): a tree of bounded depth
void gather(const nlohmann::json& value, const std::string& path, std::map<std::string, double>& numbers) {
  if (value.is_number()) {
    numbers[path] = value.get<double>();
  } else if (value.is_structured()) {
    for (const auto& member : value.items()) {
      gather(member.value(), path + (path.empty() ? "" : ".") + member.key(), numbers);
    }
  }
}

Results results_in(const std::filesystem::path& folder) {
  const auto summary = nlohmann::json::parse(std::ifstream(folder / "summary.json"));
  Results results{.folder = folder};
  gather(summary, "", results.numbers);
  for (const auto& warning : summary.at("warnings")) {
    results.warnings.push_back(warning.at("code"));
  }
  return results;
}

}  // namespace

void add_rate_law(const std::string& law, const std::vector<Constant>& constants,
                  std::function<Rate(const Constants&)> make) {
  const std::scoped_lock lock(turn);
  cases::add_own_rate(law, declared(constants), std::move(make));
}

void add_wear_law(const std::string& law, const std::vector<Constant>& constants,
                  std::function<WearCoefficient(const Constants&)> make) {
  const std::scoped_lock lock(turn);
  cases::add_own_wear(law, declared(constants), [make = std::move(make)](const Constants& values) {
    return [coefficient = make(values)](const materials::Conditions& at) {
      return coefficient({.pressure = at.pressure,
                          .speed = at.speed,
                          .temperature = at.temperature,
                          .wear_depth = at.wear_depth,
                          .x = at.position[0],
                          .time = at.time,
                          .cycle = at.cycle});
    };
  });
}

Results run(const std::vector<std::string>& arguments) {
  const std::scoped_lock lock(turn);
  std::vector<std::string> words{"tribodamage", "run"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) {
    argv.push_back(word.data());
  }
  argv.push_back(nullptr);
  const auto argc = static_cast<int>(words.size());
  try {
    const cases::Options options = cases::parse_command_line(argc, argv.data());
    if (options.command != cases::Command::run) {
      throw BadInput("", options.text);
    }
    cases::run_solver_command(argc, argv.data());
    return results_in(options.out.value());
  } catch (const BadInput& fault) {
    throw Failure(2, fault.what());
  } catch (const NoConvergence& fault) {
    throw Failure(3, fault.what());
  } catch (const WriteFailure& fault) {
    throw Failure(4, fault.what());
  }
}

}  // namespace tribodamage
