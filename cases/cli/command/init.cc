#include "cases/cli/command/init.h"

#include <algorithm>
#include <fstream>
#include <map>
#include <set>
#include <stdexcept>
#include <system_error>
#include <vector>

#include <fmt/core.h>

#include "cases/cli/command/outcome.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;

/// What an example's README.md says of it.
struct Page {
  std::string title;
  std::vector<std::string> commands;  ///< its first sh block
};

Page read_page(const fs::path& example) {
  Page page;
  std::ifstream file(example / "README.md");
  bool in_block = false;
  for (std::string line; std::getline(file, line) && !(in_block && line == "```");) {
    if (in_block) {
      page.commands.push_back(line);
    } else if (page.title.empty() && line.starts_with("# ")) {
      page.title = line.substr(2);
    }
    in_block = in_block || line == "```sh";
  }
  return page;
}

/// In a checkout, an example's folder may also hold results and builds.
bool is_leftover(const fs::path& path) {
  return path.extension() == ".out" || path.filename() == "build" ||
         path.filename().string().starts_with('.');
}

std::set<fs::path> folders_in(const fs::path& parent) {
  std::set<fs::path> folders;
  for (const auto& entry : fs::directory_iterator(parent)) {
    if (entry.is_directory() && !is_leftover(entry.path())) {
      folders.insert(entry.path());
    }
  }
  return folders;
}

/// The folders in each of cases/examples*.
std::vector<std::set<fs::path>> example_groups() {
  const auto data = data_folder();
  if (!data) {
    throw std::runtime_error("the examples are not in " DATA_FROM_PROGRAM
                             " beside this program; install it again");
  }
  std::vector<std::set<fs::path>> groups;
  for (const fs::path& group : folders_in(*data / "cases")) {
    if (group.filename().string().starts_with("examples")) {
      groups.push_back(folders_in(group));
    }
  }
  return groups;
}

std::string listing() {
  std::string text;
  for (const auto& group : example_groups()) {
    for (const fs::path& example : group) {
      text += fmt::format("  {:<18} {}\n", example.filename().string(), read_page(example).title);
    }
    text += '\n';
  }
  return "Examples:\n\n" + text + "Copy one into a folder of its name:  tribodamage init sliding-pad\n";
}

fs::path find_example(const std::string& name) {
  std::vector<std::string> names;
  for (const auto& group : example_groups()) {
    for (const fs::path& example : group) {
      if (names.emplace_back(example.filename()) == name) {
        return example;
      }
    }
  }
  throw BadInput("", postproc::printable(
                         fmt::format("there is no example {}; {}", abridged(name), suggestion(name, names))));
}

/// From each place to its source, folders before what they hold.
std::map<fs::path, fs::path> copies_of(const fs::path& example, const fs::path& folder) {
  std::map<fs::path, fs::path> copies;
  for (auto entry = fs::recursive_directory_iterator(example); entry != end(entry); ++entry) {
    if (is_leftover(entry->path())) {
      entry.disable_recursion_pending();
    } else {
      copies[folder / entry->path().lexically_relative(example)] = entry->path();
    }
  }
  return copies;
}

void copy_example(const fs::path& example, const fs::path& folder) {
  const auto copies = copies_of(example, folder);
  const auto is_taken = [](const fs::path& place) {
    std::error_code unreadable;  // writing will then fail
    return fs::exists(fs::symlink_status(place, unreadable));
  };
  const auto refuse = [](const fs::path& place) {
    throw BadInput("", postproc::printable(fmt::format(
                           "{} already exists, and init overwrites nothing; give another folder with --out",
                           place.string())));
  };
  if (std::error_code unreadable; is_taken(folder) && !fs::is_directory(folder, unreadable)) {
    refuse(folder);
  }
  for (const auto& [place, source] : copies) {
    if (is_taken(place)) {
      refuse(place);
    }
  }

  std::vector<fs::path> made;
  try {
    if (fs::create_directories(folder)) {
      made.push_back(folder);
    }
    for (const auto& [place, source] : copies) {
      made.push_back(place);
      if (fs::is_directory(source)) {
        fs::create_directory(place);
      } else {
        fs::copy_file(source, place);
        fs::permissions(place, fs::perms::owner_write, fs::perm_options::add);
      }
    }
  } catch (const fs::filesystem_error& fault) {
    if (fault.code() == std::errc::file_exists && !made.empty()) {
      made.pop_back();  // it has come meanwhile, and is not ours
    }
    std::ranges::reverse(made);
    for (const fs::path& place : made) {
      std::error_code ignored;
      fs::remove(place, ignored);
    }
    throw WriteFailure(postproc::printable(
        fmt::format("the example cannot be written to {}: {}", folder.string(), fault.code().message())));
  }
}

/// As one word of a shell command.
std::string shell_word(const fs::path& folder) {
  const std::string text = (folder.string().starts_with('-') ? "./" : "") + folder.string();
  const auto is_plain = [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view("-_./").find(c) != std::string_view::npos;
  };
  return std::ranges::all_of(text, is_plain) ? text : "'" + replaced(text, {{"'", R"('\'')"}}) + "'";
}

}  // namespace

std::optional<fs::path> data_folder() {
  std::error_code missing;
  const fs::path programs = fs::read_symlink("/proc/self/exe", missing).parent_path();
  // In the build tree, and installed.
  for (const fs::path& folder : {programs / "share/tribodamage", programs / DATA_FROM_PROGRAM}) {
    if (fs::is_directory(folder / "cases", missing)) {
      return folder.lexically_normal();
    }
  }
  return std::nullopt;
}

void init(const std::string& name, const std::optional<fs::path>& out) {
  if (name.empty()) {
    if (out) {
      throw BadInput("", "--out needs an example to copy; tribodamage init lists them");
    }
    print_result(listing());
    return;
  }
  const fs::path example = find_example(name);
  const fs::path folder = out.value_or(name);
  copy_example(example, folder);
  std::string text = fmt::format("Copied {}. Its README.md says what to expect. Next:\n\n  cd {}\n", name,
                                 postproc::printable(shell_word(folder)));
  for (const std::string& command : read_page(example).commands) {
    text += fmt::format("  {}\n", command);
  }
  print_result(text);
}

}  // namespace tribodamage::cases
