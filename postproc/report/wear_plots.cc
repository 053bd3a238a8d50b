// Worn profiles, wear against cycles, and the states of the surface layer.

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "postproc/report/curves.h"
#include "postproc/report/finished_run.h"

namespace tribodamage::postproc {
namespace {

using Table = ResultsReader::Table;

/// The scar and some of the surface beside it. Nothing if there is none.
std::optional<std::array<double, 2>> scar_of(const std::vector<Table>& profiles) {
  const std::vector<double>& x = profiles.back().at("x");
  double least = Box::far;
  double most = -Box::far;
  for (const Table& profile : profiles) {
    const std::vector<double>& depth = profile.at("wear_depth");
    const double level = 0.01 * std::ranges::max(depth);
    for (std::size_t i = 0; i < depth.size(); ++i) {
      if (depth[i] > level && level > 0) {
        least = std::min(least, profile.at("x")[i]);
        most = std::max(most, profile.at("x")[i]);
      }
    }
  }
  const double margin = 0.15 * (most - least);
  return least < most ? std::optional(std::array{std::max(least - margin, x.front()),
                                                 std::min(most + margin, x.back())})
                      : std::nullopt;
}

void add_profile(const FinishedRun& run, const Table& stored, std::size_t body, Page& page) {
  const std::vector<Table> profiles = by_cycle(rows_with(stored, "body", body), 4);
  const auto scar = profiles.empty() || run.passes(body) ? std::nullopt : scar_of(profiles);
  if (!scar) {
    return;
  }
  const auto curve_of = [&](const Table& profile, const std::string& column) {
    Plot::Series curve{.x = profile.at("x"), .y = profile.at(column)};
    trim(curve, (*scar)[0], (*scar)[1]);
    return curve;
  };
  // Wear that is slight beside the crown or the roughness would not show in the height.
  const auto [lowest, highest] = std::ranges::minmax(curve_of(profiles.back(), "height").y);
  const double deepest = std::ranges::max(profiles.back().at("wear_depth"));
  const bool shows_height = deepest > 0.1 * (highest - lowest);
  const LengthUnit across(std::max(-(*scar)[0], (*scar)[1]));
  const LengthUnit up(shows_height ? std::max(-lowest, highest) : deepest);
  Plot plot{.title = "Worn profile of " + run.problem.bodies[body].name,
            .x = {.label = across.label("x"),
                  .range = std::array{(*scar)[0] / across.size, (*scar)[1] / across.size}},
            .y = {up.label(shows_height ? "height" : "wear depth")},
            .caption = shows_height ? "As a profilometer would see it, with the material below the curve."
                                    : "The depth lost, which is small beside the shape of the surface."};
  plot.caption += run.is_solid() ? " Through the middle of the contact." : "";
  for (const Table& profile : profiles) {
    const Plot::Series curve = curve_of(profile, shows_height ? "height" : "wear_depth");
    plot.series.push_back({.label = plot.series.empty() ? "unworn" : cycles_text(profile.at("cycle").front()),
                           .x = divided(curve.x, across.size),
                           .y = divided(curve.y, up.size),
                           .colour = colour_in_time(plot.series.size(), profiles.size())});
  }
  add_figure(page, fmt::format("worn_profile_{}", body), std::move(plot));
}

/// A curve for each body that has lost something, in SI.
Plot wear_history(const FinishedRun& run, const Table& history, std::string_view quantity) {
  Plot plot{.x = {"cycles"}};
  for (int colour = 0; const solver::Body& body : run.problem.bodies) {
    const auto column = history.find(fmt::format("bodies.{}.wear.{}", body.name, quantity));
    if (column != history.end() && std::ranges::max(column->second) > 0) {
      plot.series.push_back({.label = body.name,
                             .x = history.at("cycle"),
                             .y = column->second,
                             .style = colour == 0 ? Plot::Style::line : Plot::Style::dashed,
                             .colour = colour});
    }
    ++colour;
  }
  return plot;
}

void add_wear_histories(const FinishedRun& run, Page& page) {
  const Table history = run.stored.table("history");
  Plot depth = wear_history(run, history, "max_depth");
  double deepest = 0;
  for (const Plot::Series& curve : depth.series) {
    deepest = std::max(deepest, std::ranges::max(curve.y));
  }
  const LengthUnit unit(deepest);
  depth.title = "Wear depth against cycles";
  depth.y = {unit.label("greatest wear depth")};
  for (Plot::Series& curve : depth.series) {
    curve.y = divided(curve.y, unit.size);
  }
  add_figure(page, "wear_depth", std::move(depth));

  Plot volume = wear_history(run, history, "volume");
  volume.title = "Worn volume against cycles";
  volume.y = {"worn volume [mm³]"};
  for (Plot::Series& curve : volume.series) {
    curve.y = divided(curve.y, 1e-9);
  }
  add_figure(page, "wear_volume", std::move(volume));
}

void add_layer_states(const FinishedRun& run, std::size_t body, Page& page) {
  const std::vector<double> bodies = run.surface.cell_values("body");
  std::vector<double> lost = run.surface.cell_values("layer_state");
  std::ranges::transform(lost, bodies, lost.begin(),
                         [&](double mean, double own) { return own == body ? mean : 0; });
  const auto worst = std::ranges::max_element(lost);
  if (worst == lost.end() || *worst == 0) {
    return;
  }
  const int sublayers = run.problem.surface_layer->sublayers;
  Plot plot{
      .title = "Surface-layer states of " + run.problem.bodies[body].name,
      .x = {.label = "sublayers lost", .counts = true},
      .y = {"probability"},
      .caption = fmt::format("On the most worn face. With all {} lost, the layer is worn out.", sublayers)};
  const std::vector<std::size_t> shown = some_of(run.frames.size(), 4);
  for (const std::size_t frame : shown) {
    const std::vector<double> all =
        run.stored.numbers(run.frames[frame] + "surface/cell_data/layer_state_probabilities");
    if (all.size() == lost.size() * (sublayers + 1)) {
      const auto first = all.begin() + ((worst - lost.begin()) * (sublayers + 1));
      plot.series.push_back({.label = cycles_text(run.stored.numbers(run.frames[frame] + "cycle").at(0)),
                             .x = evenly_spaced(0, sublayers, sublayers),
                             .y = {first, first + sublayers + 1},
                             .style = Plot::Style::marked,
                             .colour = colour_in_time(plot.series.size(), shown.size())});
    }
  }
  add_figure(page, fmt::format("layer_states_{}", body), std::move(plot));
}

}  // namespace

void add_wear_plots(const FinishedRun& run, Page& page) {
  const Table profiles = run.stored.table("profiles");
  for (std::size_t body = 0; body < run.problem.bodies.size(); ++body) {
    add_profile(run, profiles, body, page);
  }
  add_wear_histories(run, page);
  for (std::size_t body = 0; run.problem.surface_layer && body < run.problem.bodies.size(); ++body) {
    add_layer_states(run, body, page);
  }
}

}  // namespace tribodamage::postproc
