#include "cases/cli/command/command_line.h"

#include <algorithm>
#include <string_view>

#include <CLI/CLI.hpp>
#include <fmt/core.h>
#include <sched.h>

#include "cases/cli/command/fit_options.h"
#include "cases/cli/command/help_examples.h"
#include "cases/cli/command/init.h"
#include "cases/input/reliability/reliability_model.h"
#include "cases/input/schema/json_schema.h"
#include "cases/input/schema/schema.h"
#include "cases/input/sections/case_keys.h"
#include "cases/input/sections/library_material.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"
#include "postproc/text/printable.h"
#include "postproc/text/version.h"

namespace tribodamage::cases {
namespace {

constexpr int max_default_threads = 2;
constexpr int max_threads = 1024;

[[noreturn]] void refuse(std::string_view message) {
  throw BadInput("", postproc::printable(message));
}

int default_threads() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::min(CPU_COUNT(&cores), max_default_threads)
                                                         : 1;
}

/// CLI11 would call any other word an unexpected argument.
void check_command(std::string_view word) {
  const auto commands = words("init run check sweep inspect fit reliability keys schema materials");
  if (!word.starts_with('-') && std::ranges::find(commands, word) == commands.end()) {
    refuse(fmt::format("there is no command {}; {}", abridged(word), suggestion(word, commands)));
  }
}

CLI::App* add_case_command(CLI::App& app, const std::string& name, const std::string& description,
                           Options& options) {
  CLI::App* command = app.add_subcommand(name, description);
  command->add_option("case", options.case_file, "The case file")->required()->type_name("CASE.toml");
  command->add_option("--set", options.settings, "Change a key: a TOML value, or else a string. Repeatable")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command
      ->add_option_function<std::string>(
          "--out", [&options](const std::string& folder) { options.out = folder; },
          name != "check" ? "The folder for the results (default: ./CASE.out)" : "A folder for summary.json")
      ->type_name("DIR");
  command->add_flag("--force", options.force, "Replace earlier results in that folder");
  command
      ->add_option("--threads", options.threads, "Threads to use (default: the cores available, at most 2)")
      ->check(CLI::Range(1, max_threads));
  if (name == "sweep") {
    command->add_flag("--resume", options.resume,
                      "Keep the points that the sweep in that folder has finished");
  }
  if (name == "run") {
    command->add_flag("--resume", options.resume, "Continue a stopped run, or extend one to more run.cycles");
    command
        ->add_option(
            "--checkpoint-every", options.checkpoint_seconds,
            "Between checkpoints; 0 for every step (default: at least 10, and at most 2 % of the time)")
        ->type_name("SECONDS");
  }
  return command;
}

CLI::App* add_inspect_command(CLI::App& app, Options& options) {
  CLI::App* command = app.add_subcommand("inspect", "Show what a mesh, result or profile file holds");
  command->add_option("file", options.inspect.file, "The file")->required()->type_name("FILE");
  const auto add = [command](const char* flag, auto& value, const char* kind, const char* description) {
    command
        ->add_option_function<std::string>(
            flag, [&value](const std::string& text) { value = text; }, description)
        ->type_name(kind);
  };
  add("--out", options.out, "DIR", "A folder for summary.json");
  command->add_flag("--force", options.force, "Replace earlier results in that folder");
  add("--length-unit", options.inspect.length_unit, "UNIT", "Of a profile's x and y, if it does not say");
  add("--height-unit", options.inspect.height_unit, "UNIT", "Of a profile's heights, if it does not say");
  add("--spacing", options.inspect.spacing, "LENGTH", "Between the points of a file of heights alone: 0.5um");
  add("--no-data", options.inspect.no_data, "NUMBER|none", "What marks a height that was not measured");
  add("--from", options.inspect.from, "LENGTH", "Take Ra and Rq from this x: 468um");
  add("--to", options.inspect.to, "LENGTH", "Take Ra and Rq up to this x");
  return command;
}

void add_analysis_output(CLI::App& command, Options& options) {
  command
      .add_option_function<std::string>(
          "--out", [&options](const std::string& folder) { options.out = folder; },
          "A folder for summary.json, the plots and the other results")
      ->type_name("DIR");
  command.add_flag("--force", options.force, "Replace earlier results in that folder");
}

/// The commands that need no solver. Each sets `options.command` if it is given.
void add_analysis_commands(CLI::App& app, Options& options) {
  CLI::App* fit = app.add_subcommand("fit", "Fit constants to test data");
  fit->require_subcommand(1)->callback([&options] { options.command = Command::fit; });
  for (const auto& [kind, description] : fit_kinds) {
    CLI::App* command = fit->add_subcommand(std::string(kind), std::string(description));
    command->callback([&options, command] { options.fit = command->get_name(); });
    command->add_option("data", options.case_file, "The test data")->required()->type_name("FILE");
    for (const FitOption& option : fit_options) {
      if (std::ranges::count(words(option.fits), kind) > 0) {
        const std::string name(option.name);
        command
            ->add_option_function<std::string>(
                "--" + name,
                [&options, name](const std::string& value) { options.fit_options[name] = value; },
                std::string(option.description))
            ->type_name(std::string(option.value));
      }
    }
    command->add_flag("--illustrative", options.illustrative, "The data only show the method");
    add_analysis_output(*command, options);
  }

  CLI::App* model = app.add_subcommand("reliability", "Solve state graphs, redundancy, renewal and spares");
  model->callback([&options] { options.command = Command::reliability; });
  model->add_option("model", options.case_file, "The model file")->required()->type_name("MODEL.toml");
  model->add_option("--set", options.settings, "Change a key, as for run. Repeatable")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  add_analysis_output(*model, options);
}

CLI::App* add_init_command(CLI::App& app, Options& options) {
  CLI::App* command = app.add_subcommand("init", "List the examples, or copy one");
  command->add_option("example", options.example, "Its name")->type_name("EXAMPLE");
  command
      ->add_option_function<std::string>(
          "--out", [&options](const std::string& folder) { options.out = folder; },
          "The folder to copy it into (default: ./EXAMPLE). No file is overwritten")
      ->type_name("DIR");
  return command;
}

/// Ends a command's help with its examples. `name` is as typed: "fit life".
void add_examples(CLI::App& command, const std::string& name) {
  std::string lines;
  for (const auto& [of_command, line] : help_examples) {
    if (of_command == name) {
      lines += fmt::format("  tribodamage {}{}{}\n", name, line.empty() ? "" : " ", line);
    }
  }
  command.footer(fmt::format("Examples:\n{}\n{}", lines, command.get_footer()));
}

void add_help_examples(CLI::App& app) {
  for (CLI::App* command : app.get_subcommands({})) {
    add_examples(*command, command->get_name());
    for (CLI::App* kind : command->get_subcommands({})) {
      add_examples(*kind, command->get_name() + " " + kind->get_name());
    }
  }
  const auto data = data_folder();
  app.footer(fmt::format(
      "Examples:\n  tribodamage init sliding-pad\n  tribodamage run sliding-pad/sliding-pad.toml\n"
      "  tribodamage run --help\n\n{}{}",
      data ? fmt::format("The manual starts at {}\n\n", postproc::printable((*data / "README.md").string()))
           : "",
      app.get_footer()));
}

}  // namespace

Options parse_command_line(int argc, const char* const* argv) {
  return parse_arguments({argv + std::min(argc, 1), argv + argc});
}

Options parse_arguments(const std::vector<std::string>& arguments) {
  Options options{.threads = default_threads()};
  CLI::App app("Simulates stress, heat, damage and wear in a friction pair.", "tribodamage");
  app.set_version_flag("--version", fmt::format("tribodamage {}", postproc::product_version()));
  app.require_subcommand(1);
  app.footer(
      "Exit status: 0 done, 1 unexpected failure, 2 bad input, 3 no convergence, 4 a file could not be "
      "written,\n130 interrupted.");
  const CLI::App* init = add_init_command(app, options);
  const CLI::App* run = add_case_command(app, "run", "Run a case, and write its results", options);
  const CLI::App* check =
      add_case_command(app, "check", "Validate a case and size its mesh, without solving", options);
  const CLI::App* sweep =
      add_case_command(app, "sweep", "Run a case over the grids, lists and samples of its [sweep]", options);
  const CLI::App* inspect = add_inspect_command(app, options);
  add_analysis_commands(app, options);
  const CLI::Option* model_keys = app.add_subcommand("keys", "Print the keys of a case file, as Markdown")
                                      ->add_flag("--reliability")
                                      ->description("Those of a reliability model instead");
  const CLI::App* library = app.add_subcommand("materials", "Print the material library, as Markdown");
  CLI::App* schema = app.add_subcommand("schema", "Print the keys as a JSON Schema, for editors");
  const CLI::Option* model_schema =
      schema->add_flag("--reliability")->description("Those of a reliability model instead");
  add_help_examples(app);

  if (!arguments.empty()) {
    check_command(arguments.front());
  }
  try {
    app.parse(std::vector(arguments.rbegin(), arguments.rend()));  // CLI11 takes them from the back
  } catch (const CLI::CallForHelp&) {
    return {.text = app.help()};
  } catch (const CLI::CallForVersion& version) {
    return {.text = fmt::format("{}\n", version.what())};
  } catch (const CLI::ParseError& error) {
    refuse(fmt::format("{}; see tribodamage --help", error.what()));
  }

  if (options.checkpoint_seconds && !(*options.checkpoint_seconds >= 0)) {
    refuse("--checkpoint-every needs a number of seconds, from 0 up");
  }
  if (options.out && options.out->empty()) {
    refuse("--out is empty; give a folder");
  }
  if (init->parsed()) {
    options.command = Command::init;
    return options;
  }
  if (schema->parsed()) {
    return {.text = model_schema->count() > 0
                        ? json_schema(reliability_keys(), "tribodamage reliability model")
                        : json_schema(all_keys(), "tribodamage case")};
  }
  if (inspect->parsed()) {
    options.command = Command::inspect;
    return options;
  }
  if (options.command == Command::fit || options.command == Command::reliability) {
    return options;
  }
  if (library->parsed() || model_keys->count() > 0) {
    return {.text = library->parsed() ? library_reference() : reliability_key_reference()};
  }
  if (!run->parsed() && !check->parsed() && !sweep->parsed()) {
    return {.text = key_reference()};
  }
  options.command = run->parsed() ? Command::run : sweep->parsed() ? Command::sweep : Command::check;
  if (!check->parsed() && !options.out) {
    options.out = options.case_file.stem().string() + ".out";
  }
  return options;
}

}  // namespace tribodamage::cases
