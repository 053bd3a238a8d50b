// The library shows what this header declares, and hides all else.
#pragma GCC visibility push(default)
#include "cases/api/tribodamage.h"
#pragma GCC visibility pop

#include <mutex>
#include <utility>

#include "cases/api/child_process.h"
#include "cases/api/host_state.h"
#include "cases/input/sections/own_laws.h"
#include "cases/run/memory_check.h"
#include "cases/run/run_case.h"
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

Results run_with(const cases::Options& options) {
  const cases::HostState host;
  cases::Case given = cases::read_case(options.case_file, options.settings);
  postproc::SummaryValues values;
  cases::work_on_case(given, {}, [&] {
    const solver::Preview preview = cases::require_memory_for(given.problem);
    const auto solve = [&] { return cases::run_case(given, options, preview, {}); };
    // A process can start MPI only once, and that start is the caller's.
    values =
        preview.is_iterative && solver::petsc_would_start_mpi() ? cases::in_child_process(solve) : solve();
  });
  return {options.out.value(), std::move(values.numbers), std::move(values.warning_codes)};
}

}  // namespace

void add_rate_law(const std::string& law, const std::vector<Constant>& constants,
                  std::function<Rate(const Constants&)> make) {
  const std::scoped_lock lock(turn);
  const cases::QuietUnits quiet;
  cases::add_own_rate(law, declared(constants), std::move(make));
}

void add_wear_law(const std::string& law, const std::vector<Constant>& constants,
                  std::function<WearCoefficient(const Constants&)> make) {
  const std::scoped_lock lock(turn);
  const cases::QuietUnits quiet;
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
  std::vector<std::string> command{"run"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  try {
    const cases::Options options = cases::parse_arguments(command);
    if (options.command != cases::Command::run) {
      throw BadInput("", options.text);
    }
    return run_with(options);
  } catch (const BadInput& fault) {
    throw Failure(2, fault.what());
  } catch (const NoConvergence& fault) {
    throw Failure(3, fault.what());
  } catch (const WriteFailure& fault) {
    throw Failure(4, fault.what());
  }
}

}  // namespace tribodamage
