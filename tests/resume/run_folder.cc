#include "tests/resume/run_folder.h"

#include <algorithm>
#include <cctype>
#include <chrono>
#include <cmath>
#include <csignal>
#include <regex>
#include <thread>

#include <fcntl.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "postproc/hdf5/hdf5_group.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using Numbers = std::map<std::string, std::vector<double>>;

void read_numbers(const postproc::Hdf5Group& group, const std::string& path, Numbers& numbers) {
  for (const std::string& name : group.names()) {
    const std::string inner = fs::path(path) / name;
    if (group.is_group(name)) {
      read_numbers(group.group(name), inner, numbers);
    } else if (inner == "/case" || inner == "/summary" || path == "/checkpoint/inputs") {
      EXPECT_NE(group.read_text(name), "") << inner;
    } else {
      numbers[inner] = group.read_array(name).values;
    }
  }
}

Numbers numbers_in(const fs::path& out) {
  Numbers numbers;
  read_numbers(postproc::Hdf5Group::open_file(out / "results.h5"), "/", numbers);
  return numbers;
}

void add_summary(const fs::path& out, Numbers& numbers) {
  nlohmann::json summary = nlohmann::json::parse(text_of(out / "summary.json"));
  summary.erase("cost");
  const nlohmann::json flat = summary.flatten();
  for (const auto& [key, value] : flat.items()) {
    numbers["summary" + key + (value.is_number() ? "" : value.dump())] = {
        value.is_number() ? value.get<double>() : 0};
  }
}

bool agree(const std::vector<double>& a, const std::vector<double>& b, double tolerance) {
  double size = 0;
  for (const double value : b) {
    size = std::isfinite(value) ? std::max(size, std::abs(value)) : size;
  }
  return std::ranges::equal(a, b, [&](double x, double y) {
    return x == y || (std::isnan(x) && std::isnan(y)) || std::abs(x - y) <= tolerance * size;
  });
}

/// The parent itself if it has none.
pid_t last_child_of(pid_t parent) {
  pid_t last = 0;
  for (const auto& entry : fs::directory_iterator("/proc")) {
    if (const std::string name = entry.path().filename();
        std::isdigit(name.front()) != 0 &&
        text_of(entry.path() / "status").find("\nPPid:\t" + std::to_string(parent) + '\n') !=
            std::string::npos) {
      last = std::max(last, std::stoi(name));
    }
  }
  return last > 0 ? last : parent;
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> names;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    names.push_back(entry.path().lexically_relative(folder));
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace

std::string text_of(const fs::path& file) {
  return (std::ostringstream() << std::ifstream(file).rdbuf()).str();
}

double in_summary(const RunFolder& folder, const std::string& pointer) {
  return nlohmann::json::parse(text_of(folder.out() / "summary.json"))
      .at(nlohmann::json::json_pointer(pointer));
}

RunFolder::RunFolder(const fs::path& case_file, int ranks)
    : case_file_(RESUME_CASES / case_file), ranks_(ranks) {}

RunFolder::~RunFolder() {
  if (child_ > 0) {
    send(SIGKILL);
    wait();
  }
}

void RunFolder::start(const Arguments& arguments) {
  Arguments words{PROGRAM, "run", case_file_, "--out", out()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  if (ranks_ > 1) {
    words.insert(words.begin(), {"mpirun", "--allow-run-as-root", "--oversubscribe", "--timeout", "300", "-n",
                                 std::to_string(ranks_)});
  }
  std::vector<char*> pointers;
  for (std::string& word : words) {
    pointers.push_back(word.data());
  }
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, (path() / "log").c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
  const int error = posix_spawnp(&child_, pointers.front(), &files, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) {
    throw std::system_error(error, std::generic_category(), words.front());
  }
}

void RunFolder::wait_for_file(const fs::path& name) const {
  for (siginfo_t ended{}; !has(name) && ended.si_pid == 0;
       waitid(P_PID, child_, &ended, WEXITED | WNOHANG | WNOWAIT)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

void RunFolder::send(int signal) const {
  if (child_ > 0) {
    kill(ranks_ > 1 ? last_child_of(child_) : child_, signal);
  }
}

int RunFolder::wait() {
  int status = 0;
  waitpid(std::exchange(child_, 0), &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

int RunFolder::run(const Arguments& arguments) {
  start(arguments);
  return wait();
}

void expect_whole_files(const fs::path& out) {
  for (const char* name : {"volume.pvd", "surface.pvd", "cracks.pvd", "cycle.pvd"}) {
    if (!exists(out / name)) {
      continue;
    }
    const std::string collection = text_of(out / name);
    EXPECT_TRUE(collection.ends_with("</VTKFile>\n")) << name;
    const std::string_view mark = "file=\"";
    for (std::size_t at = 0; (at = collection.find(mark, at)) != std::string::npos;) {
      at += mark.size();
      const std::string frame = collection.substr(at, collection.find('"', at) - at);
      EXPECT_TRUE(text_of(out / frame).ends_with("</VTKFile>\n")) << frame;
    }
  }
  if (exists(out / "results.h5")) {
    EXPECT_TRUE(numbers_in(out).contains("/state/cycle"));
  }
}

void expect_same_results(const fs::path& out, const fs::path& reference, double tolerance) {
  ASSERT_EQ(entries_of(out), entries_of(reference));
  for (const fs::path& name : entries_of(reference)) {
    if (const fs::path kind = name.extension();
        tolerance == 0 && (kind == ".vtu" || kind == ".pvd" || kind == ".csv")) {
      EXPECT_TRUE(text_of(out / name) == text_of(reference / name)) << name;
    }
  }
  expect_same_numbers(out, reference, "", tolerance);
}

void expect_same_numbers(const fs::path& out, const fs::path& reference, const std::string& pattern,
                         double tolerance) {
  const auto matching = [expression = std::regex(pattern)](const fs::path& folder) {
    Numbers numbers = numbers_in(folder);
    add_summary(folder, numbers);
    std::erase_if(numbers, [&](const auto& entry) { return !std::regex_search(entry.first, expression); });
    return numbers;
  };
  Numbers found = matching(out);
  const Numbers wanted = matching(reference);
  EXPECT_FALSE(wanted.empty()) << pattern;
  EXPECT_EQ(found.size(), wanted.size());
  for (const auto& [name, values] : wanted) {
    EXPECT_TRUE(found.contains(name) && agree(found[name], values, tolerance)) << name;
  }
}

}  // namespace tribodamage::cases
