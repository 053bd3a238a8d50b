#include "postproc/pages/report.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "postproc/folder/output_folder.h"
#include "postproc/folder/result_files.h"
#include "postproc/text/printable.h"
#include "postproc/text/readable.h"
#include "postproc/text/version.h"

namespace tribodamage::postproc {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Report::Value& value) {
  return std::visit([](const auto& held) { return Json(held); }, value);
}

}  // namespace

struct Report::Summary {
  Json json{{"format", 1}, {"version", product_version()}, {"warnings", Json::array()}};
};

Report::Report() : summary_(std::make_unique<Summary>()) {}
Report::~Report() = default;

void Report::set(const std::string& place, const Value& value) {
  summary_->json[Json::json_pointer(place)] = json_of(value);
}

void Report::set_named(const std::string& place, const std::string& name, const Value& value) {
  summary_->json[Json::json_pointer(place)][name] = json_of(value);
}

void Report::heading(std::string_view title) {
  table_ += fmt::format("{}{}\n", table_.empty() ? "" : "\n", printable(title));
  page_.tables.push_back({.heading = std::string(title)});
}

void Report::row(const std::vector<std::string>& cells) {
  std::string line;
  for (const std::string& cell : cells) {
    line += fmt::format("  {:<{}}", printable(cell), line.empty() ? 30 : 16);
  }
  table_ += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  if (page_.tables.empty()) {
    page_.tables.emplace_back();
  }
  page_.tables.back().rows.push_back(cells);
}

void Report::warn(const std::string& code, const std::string& message) {
  summary_->json["warnings"].push_back({{"code", code}, {"message", message}});
  warnings_ += fmt::format("warning [{}]: {}\n", code, printable(message));
  page_.warnings.push_back({code, message});
}

void Report::add_file(const std::string& name, std::function<std::string()> text) {
  files_[name] = std::move(text);
}

void Report::add_plot(const std::string& name, std::function<Plot()> plot) {
  plots_[name] = std::move(plot);
}

std::string Report::json() const {
  return summary_->json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

void Report::write(const std::filesystem::path& folder, bool force,
                   const std::vector<std::filesystem::path>& own_files) const {
  // Plots take time, so they are made before the folder is touched.
  std::map<std::string, std::string> texts{{std::string(summary_file), json()}};
  Page page = page_;
  for (const auto& [name, text] : files_) {
    texts[name] = text();
    if (name.ends_with(".toml")) {
      page.listings.push_back({name, texts[name]});
    }
  }
  for (const auto& [name, plot] : plots_) {
    page.figures.push_back({std::filesystem::path(name).stem().string(), plot()});
    texts[name] = page.figures.back().plot.svg();
  }
  texts[std::string(report_file)] = page.html();
  OutputFolder output(folder, force, own_files);
  for (const auto& [name, text] : texts) {
    output.write_text(name, text);
  }
  output.publish();
}

std::string ShownUnit::operator()(double value, int digits) const {
  return readable::number(value / size, digits) + (name.empty() || !std::isfinite(value) ? "" : " " + name);
}

std::string ShownUnit::label(std::string_view quantity) const {
  return name.empty() ? std::string(quantity) : fmt::format("{} [{}]", quantity, name);
}

ShownUnit shown_unit(double largest, std::string_view si_unit) {
  if (si_unit == "s" && largest >= 3600) {
    return {.size = 3600, .name = "h"};
  }
  if (si_unit == "m" && largest >= 1e4) {
    return {.size = 1e3, .name = "km"};
  }
  return {.name = std::string(si_unit)};
}

}  // namespace tribodamage::postproc
