#include "cases/input/reliability/run_life.h"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cases/input/tables/data_file.h"
#include "cases/input/toml/text_file.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

/// A distribution that stops short of this is defective.
constexpr double proper_probability = 0.999;

/// In the order of their numbers in lives.csv.
constexpr std::string_view life_names = "hot_spot part surface_layer";
constexpr std::array life_needs{"its material needs kinetics",
                                "its material needs kinetics with a reference_volume",
                                "the case needs [surface_layer], and its material a wear law"};

/// Rows of a distribution function, which starts at 0.
struct Distribution {
  std::vector<double> lives{0};
  std::vector<double> probabilities{0};

  void add(double life, double probability, const DataFile& file, std::size_t row) {
    constexpr double rounding = 1e-12;
    if (life < lives.back() || probability < probabilities.back() - rounding ||
        (life == 0 && probability > 0)) {
      file.refuse(
          row, "lives and their failure probabilities must rise from 0; sort the rows, or correct this one");
    }
    probability = std::max(probability, probabilities.back());
    if (life > lives.back()) {
      lives.push_back(life);
      probabilities.push_back(probability);
    }
    probabilities.back() = probability;
  }

  [[nodiscard]] materials::Life life(materials::Interpolation interpolation) const {
    std::vector<double> shares = probabilities;
    std::ranges::for_each(shares, [&](double& share) { share /= probabilities.back(); });
    return materials::tabulated_life(lives, shares, interpolation);
  }
};

postproc::RunLife named_by(const Node& reference) {
  std::map<std::string, std::string> parts;
  for (const Node& child : reference.children) {
    parts[child.type == Node::Type::text ? child.name : ""] = child.text;
  }
  if (parts.size() != 3 || !parts.contains("run") || !parts.contains("body") || !parts.contains("life")) {
    throw BadInput("",
                   R"(a life from a run is written { run = "FOLDER", body = "NAME", life = "hot_spot" })");
  }
  return {.folder = parts["run"], .body = parts["body"], .kind = parts["life"]};
}

struct RunFacts {
  double period = 0;
  double body = 0;  ///< its index
};

RunFacts read_summary(const fs::path& file, postproc::RunLife& run) {
  json summary;
  try {
    summary = json::parse(read_text_file(file), nullptr, false);
  } catch (const BadInput& fault) {
    throw BadInput("", fmt::format("{}: {}; name the folder of a finished run", file.string(), fault.what()));
  }
  try {
    const RunFacts facts{.period = summary.at("period")};
    if (summary.value("format", 1) != 1 || !(facts.period > 0)) {
      throw BadInput(
          "", fmt::format("{} has no period, or is of a later format; run the case again", file.string()));
    }
    const json& bodies = summary.at("bodies");
    if (!bodies.contains(run.body)) {
      std::vector<std::string> names;
      for (const auto& body : bodies.items()) {
        names.push_back(body.key());
      }
      throw BadInput(
          "", fmt::format("the run has no body {}; {}", abridged(run.body), suggestion(run.body, names)));
    }
    run.run_time = summary.at("time");
    // Any material of a pair shapes the load on the other.
    for (const json& material : summary.at("materials")) {
      run.illustrative = run.illustrative || material.at("illustrative").get<bool>();
    }
    for (const json& warning : summary.at("warnings")) {
      run.warning_codes.push_back(warning.at("code"));
    }
    return {.period = facts.period, .body = bodies.at(run.body).at("index")};
  } catch (const json::exception&) {
    throw BadInput("",
                   fmt::format("{} is not the summary of a finished run with its period; run the case again",
                               file.string()));
  }
}

}  // namespace

postproc::RunLife read_run_life(const Node& reference, const fs::path& folder) {
  postproc::RunLife run = named_by(reference);
  const auto kinds = words(life_names);
  const std::size_t kind = std::ranges::find(kinds, run.kind) - kinds.begin();
  if (kind == kinds.size()) {
    throw BadInput("",
                   fmt::format("there is no life {}; {}", abridged(run.kind), suggestion(run.kind, kinds)));
  }
  const RunFacts facts = read_summary(folder / run.folder / "summary.json", run);

  constexpr auto columns =
      std::to_array<ColumnName>({{"body"}, {"life"}, {"cycle"}, {"failure_probability"}});
  const fs::path path = folder / run.folder / "lives.csv";
  Distribution distribution;
  // A run without any life leaves only the header, or no file.
  if (std::error_code absent;
      fs::exists(path, absent) && trimmed(read_text_file(path)).find('\n') != std::string_view::npos) {
    const DataFile file(path, columns);
    const auto bodies = file.values("body", "", not_negative);
    const auto lives = file.values("life", "", not_negative);
    const auto cycles = file.values("cycle", "", not_negative);
    const auto probabilities = file.values("failure_probability", "", zero_to_one);
    for (std::size_t row = 0; row < file.size(); ++row) {
      if (bodies[row] == facts.body && lives[row] == static_cast<double>(kind)) {
        distribution.add(cycles[row] * facts.period, probabilities[row], file, row);
      }
    }
  }
  if (distribution.lives.size() == 1) {
    throw BadInput("", fmt::format("{} has no {} life of {}; for one, {}", path.string(), run.kind, run.body,
                                   life_needs.at(kind)));
  }
  run.reached = distribution.probabilities.back();
  if (run.reached < proper_probability) {
    throw BadInput(
        "", fmt::format("the {} life of {} is defective: its failure probability reaches only {:.6g}, so "
                        "the part may never fail and has no mean life; name another life, or give a rate",
                        run.kind, run.body, run.reached));
  }
  run.life = distribution.life(materials::Interpolation::monotone_cubic);
  return run;
}

materials::Life read_life_table(const fs::path& file, std::string_view si_unit) {
  constexpr auto columns = std::to_array<ColumnName>(
      {{"life", "t time distance mileage cycle cycles"}, {"failure_probability", "probability"}});
  const DataFile table(file, columns);
  const auto lives = table.values("life", si_unit, not_negative);
  const auto probabilities = table.values("failure_probability", "", zero_to_one);
  Distribution distribution;
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (row > 0 && lives[row] == lives[row - 1]) {
      table.refuse(row, "this life is repeated; give a step as two close lives");
    }
    distribution.add(lives[row], probabilities[row], table, row);
  }
  if (distribution.probabilities.back() < proper_probability) {
    table.refuse(
        fmt::format("the life is defective: its failure probability reaches only {:.6g}, so the part may "
                    "never fail; add rows up to a probability of 1",
                    distribution.probabilities.back()));
  }
  return distribution.life(materials::Interpolation::linear);
}

}  // namespace tribodamage::cases
