#include "cases/input/toml/diagnostics.h"

#include <algorithm>

#include <fmt/core.h>

#include "materials/base/failure.h"

namespace tribodamage::cases {
namespace {

constexpr std::size_t max_faults_listed = 100;
/// Past this it is the wrong file, and looking for a near name to each of its keys would take minutes.
constexpr std::size_t max_faults_sought = 2000;

}  // namespace

void Diagnostics::reject(std::string_view path, std::string_view message) {
  faults_.emplace(places_.line_of(path), places_.locate(path, message));
  doubt(path);
  if (faults_.size() >= max_faults_sought) {
    throw_faults();
  }
}

void Diagnostics::conflict(std::string_view path, std::string_view message) {
  if (!doubts(path)) {
    faults_.emplace(places_.line_of(path), places_.locate(path, message));
  }
}

void Diagnostics::warn(std::string code, std::string_view path, std::string_view message) {
  warnings_.push_back({.code = std::move(code), .message = places_.locate(path, message)});
}

void Diagnostics::warn_unused(std::string_view path, std::string_view message) {
  warn("unused_key", path, message);
}

void Diagnostics::warn(std::string_view path, const solver::Warning& warning) {
  warnings_.push_back({.code = warning.code, .message = places_.locate(path, warning.message)});
}

bool Diagnostics::doubts(std::string_view path) const {
  for (; !path.empty(); path = parent_path(path)) {
    if (doubted_.contains(path)) {
      return true;
    }
  }
  return false;
}

bool Diagnostics::doubts_any(std::initializer_list<std::string_view> paths) const {
  return std::ranges::any_of(paths, [&](std::string_view path) { return doubts(path); });
}

bool Diagnostics::doubts_part_of(std::string_view path) const {
  const auto doubts_within = [&](const std::string& prefix) {
    const auto next = doubted_.lower_bound(prefix);
    return next != doubted_.end() && next->starts_with(prefix);
  };
  return doubts(path) || doubts_within(std::string(path) + ".") || doubts_within(std::string(path) + "[");
}

void Diagnostics::throw_faults() const {
  std::string message;
  std::size_t count = 0;
  for (const auto& [line, fault] : faults_) {
    if (count == max_faults_listed) {
      message += fmt::format("\nand {}{} more faults", faults_.size() < max_faults_sought ? "" : "at least ",
                             faults_.size() - count);
      break;
    }
    message += (count++ == 0 ? "" : "\n") + fault;
  }
  if (count > 0) {
    throw BadInput("", message);
  }
}

}  // namespace tribodamage::cases
