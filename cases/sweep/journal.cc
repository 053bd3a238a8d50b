#include "cases/sweep/journal.h"

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <fstream>
#include <utility>

#include <boost/crc.hpp>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "materials/base/failure.h"
#include "materials/base/text.h"
#include "postproc/folder/output_folder.h"
#include "postproc/text/printable.h"
#include "postproc/text/version.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

constexpr int journal_format = 1;
constexpr std::size_t checksum_length = 9;
constexpr std::size_t most_changes_listed = 20;

std::string with_checksum(std::string_view text) {
  boost::crc_32_type sum;
  sum.process_bytes(text.data(), text.size());
  return fmt::format("{:08x} {}", sum.checksum(), text);
}

[[noreturn]] void cannot_write(const fs::path& file, int error) {
  throw postproc::cannot_write(file, {error, std::generic_category()});
}

}  // namespace

Journal::Journal(const fs::path& folder, const Sweep& sweep, bool resumes) : file_(folder / journal_file) {
  for (const auto& [key, value] : sweep.identity()) {
    identity_[postproc::valid_utf8(key)] = postproc::valid_utf8(value);
  }
  std::error_code ignored;
  if (!resumes || !fs::is_regular_file(file_, ignored)) {
    return;
  }
  std::ifstream stream(file_, std::ios::binary);
  if (!stream) {
    throw BadInput(
        "", fmt::format("'{}' cannot be read: {}", file_.string(), std::generic_category().message(errno)));
  }
  for (std::string line; std::getline(stream, line) && !stream.eof(); valid_bytes_ += line.size() + 1) {
    const std::string text = line.substr(std::min(checksum_length, line.size()));
    if (line != with_checksum(text)) {
      break;
    }
    if (!has_begun()) {
      refuse_changes(text, sweep);
      continue;
    }
    std::size_t index = 0;
    const char* rest = std::from_chars(text.data(), text.data() + text.size(), index).ptr;
    auto point = postproc::SweepPoint::from_json(rest);
    if (!point || index >= sweep.design.points()) {
      break;
    }
    points_[index] = *std::move(point);
  }
}

void Journal::refuse_changes(const std::string& header, const Sweep& sweep) const {
  const std::string remedy = "start again with --force in place of --resume";
  json begun = json::parse(header, nullptr, false);
  if (!begun.is_object() || begun["format"] != journal_format || !begun["case"].is_object() ||
      begun["version"] != std::string(postproc::product_version())) {
    throw BadInput(
        "", fmt::format("'{}' is of another version, whose results may differ; {}", file_.string(), remedy));
  }
  std::map<std::string, std::string> changes;
  for (const auto& [key, value] : identity_) {
    if (!begun["case"].contains(key)) {
      changes[key] = "without it";
    }
  }
  for (const auto& [key, value] : begun["case"].items()) {
    if (const auto now = identity_.find(key); now == identity_.end() || value != now->second) {
      changes[key] = "with " + abridged(value.is_string() ? value.get<std::string>() : "");
    }
  }
  std::string faults;
  for (std::size_t listed = 0; const auto& [key, before] : changes) {
    if (listed++ < most_changes_listed) {
      faults += (faults.empty() ? "" : "\n") +
                sweep.places.locate(key, fmt::format("the sweep in '{}' began {}; undo the change, or {}",
                                                     file_.parent_path().string(), before, remedy));
    }
  }
  if (!faults.empty()) {
    throw BadInput("", faults);
  }
}

void Journal::begin() {
  std::error_code error;
  if (has_begun()) {
    fs::resize_file(file_, valid_bytes_, error);
  } else {
    fs::remove(file_, error);
  }
  if (error) {
    cannot_write(file_, error.value());
  }
  if (!has_begun()) {
    append(json{{"format", journal_format}, {"version", postproc::product_version()}, {"case", identity_}}
               .dump());
  }
}

void Journal::add(std::size_t index, postproc::SweepPoint point) {
  append(fmt::format("{} {}", index, point.json()));
  points_[index] = std::move(point);
}

void Journal::append(const std::string& text) {
  const std::string line = with_checksum(text) + '\n';
  std::ofstream stream(file_, std::ios::binary | std::ios::app);
  stream << line;
  stream.close();
  if (!stream) {
    cannot_write(file_, errno);
  }
  valid_bytes_ += line.size();
}

}  // namespace tribodamage::cases
