#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "cases/input/case/sweep.h"
#include "cases/input/schema/values.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/calibration/sampling.h"

namespace tribodamage::cases {
namespace {

using materials::Uncertainty;
using Family = Uncertainty::Family;

/// In SI, and within `range` in place of the key's own.
double number_within(const Node& node, Key key, const Range& range) {
  key.kind = Kind::number;
  key.range = range;
  return number_of(node, key);
}

double deviation_of(const Node& node, const Key& key) {
  double deviation = number_within(node, key, {});
  deviation = key.unit == "K" ? in_si(node.text, "(K)") : deviation;  // in brackets, degrees are a difference
  if (!(deviation > 0)) {
    throw BadInput("", "it must be above 0; for a key that is certain, remove the entry");
  }
  return deviation;
}

void read_moments(const Section& section, const SweepTarget& target, Sweep& sweep, Uncertainty& law) {
  const Node* own = target.find_in(sweep.document);
  if (section.has("mean") || own == nullptr || own->type == Node::Type::table) {
    section.require("mean", fmt::format("as the case gives no number for {}", target.path));
    section.read("mean", [&](Node& node, const Key& /*key*/) {
      law.mean = number_within(node, *target.key, target.key->range);
    });
  } else {
    law.mean = number_of(*own, *target.key);
  }
  section.require("deviation", "for this distribution");
  section.read("deviation", [&](Node& node, const Key& /*key*/) {
    law.deviation = deviation_of(node, *target.key);
    const double variation = law.deviation / law.mean;
    if (law.family != Family::normal && !section.doubts("mean") && !(variation >= 1e-3 && variation <= 100)) {
      throw BadInput("",
                     "this distribution needs a mean above zero, and a deviation from 0.001 to 100 times it; "
                     "correct it, or take a normal one");
    }
  });
}

void read_bounds(const Section& section, const SweepTarget& target, Uncertainty& law) {
  const auto read = [&](std::string_view name, double& bound) {
    return section.read(name, [&](Node& node, const Key& /*key*/) {
      bound = number_within(node, *target.key, {target.key->range.least, target.key->range.most});
    });
  };
  const bool has_least = read("min", law.least);
  if (read("max", law.most) && law.most <= law.least) {
    section.refuse("max", "it must be above min");
  }
  if (has_least && law.family == Family::loguniform && law.least <= 0) {
    section.refuse("min", "a loguniform distribution must lie above zero; raise it");
  }
  if (law.family != Family::triangular) {
    section.refuse("mode", "only a triangular distribution has one; remove it");
  } else if (read("mode", law.mode) && (law.mode < law.least || law.mode > law.most)) {
    section.refuse("mode", "it must lie from min to max");
  }
}

std::optional<Uncertainty> read_law(const Section& section, const SweepTarget& target, Sweep& sweep) {
  Uncertainty law;
  if (!section.store("distribution", law.family)) {
    return std::nullopt;
  }
  if (law.is_given_by_moments()) {
    read_moments(section, target, sweep, law);
  } else {
    for (const char* key : {"mean", "deviation"}) {
      section.refuse(key, "this distribution is given by min and max; remove it");
    }
    section.require("min", "for this distribution");
    section.require("max", "for this distribution");
  }
  if (law.family == Family::triangular) {
    section.require("mode", "for this distribution");
  }
  read_bounds(section, target, law);
  return section.diagnostics().doubts_part_of(section.path()) ? std::nullopt : std::optional(law);
}

/// The probabilities at which each key is drawn, by its path.
using Draws = std::map<std::string, std::vector<double>>;

void read_correlation(const Section& section, const std::string& own, Sweep& sweep, Draws& draws) {
  if (!section.has("correlated_with")) {
    section.refuse("correlation", "it needs correlated_with, the path of the other key; add that");
    return;
  }
  section.require("correlation", "with correlated_with");
  double correlation = 0;
  section.store("correlation", correlation);
  section.use_text("correlated_with", [&](const std::string& typed) {
    const auto other = draws.find(SweepTarget(typed, sweep.document).path);
    if (other == draws.end() || other->first == own) {
      throw BadInput("", "no [[sweep.uncertain]] above this one has that key; name one that does");
    }
    draws[own] = materials::correlated(draws[own], other->second, correlation);
  });
}

void draw(const Section& section, const SweepTarget& target, const Uncertainty& law,
          const std::vector<double>& probabilities, Sweep& sweep) {
  section.read("distribution", [&](Node& origin, const Key& /*key*/) {
    std::vector<Node> nodes;
    for (const double number : law.quantiles(probabilities)) {
      if (!target.key->range.holds(number)) {
        throw BadInput("",
                       fmt::format("it gives the sample {:.4g}{}{}, but {} must be {}; cut it off with min "
                                   "and max, or narrow it",
                                   number, target.key->unit.empty() ? "" : " ", target.key->unit, target.path,
                                   target.key->range.text(target.key->unit)));
      }
      nodes.push_back(target.node_of(number, origin));
    }
    add_variable(sweep, {target, section.path_of("key"), nodes});
  });
}

}  // namespace

void read_uncertain_keys(const Section& section, Sweep& sweep) {
  const std::vector<Section> entries = section.entries("uncertain");
  if (entries.empty()) {
    for (const char* key : {"samples", "seed"}) {
      if (!section.doubts("uncertain")) {
        section.refuse(key, "there is nothing to sample; add a [[sweep.uncertain]], or remove it");
      }
    }
    return;
  }
  int samples = 2;
  section.require("samples", "with uncertain keys");
  section.store("samples", samples);
  section.store("seed", sweep.design.seed);
  sweep.design.axes.push_back({.kind = postproc::SweepDesign::AxisKind::samples});
  Draws draws;
  for (const Section& entry : entries) {
    const auto target = read_target(entry, sweep);
    if (!target) {
      continue;
    }
    if (!target->is_number) {
      entry.refuse("key", "only a number can have a distribution; give its values in a [[sweep.grid]]");
      continue;
    }
    draws[target->path] =
        materials::latin_column(samples, static_cast<std::uint64_t>(sweep.design.seed), target->path);
    read_correlation(entry, target->path, sweep, draws);
    if (const auto law = read_law(entry, *target, sweep)) {
      draw(entry, *target, *law, draws[target->path], sweep);
    }
  }
}

}  // namespace tribodamage::cases
