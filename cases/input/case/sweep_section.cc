#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "cases/input/case/sweep.h"
#include "cases/input/schema/document.h"
#include "cases/input/schema/values.h"
#include "cases/input/sections/case_keys.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

using AxisKind = postproc::SweepDesign::AxisKind;

std::vector<Node> entries_of(Node& list, std::string_view example) {
  if (list.type != Node::Type::array || list.children.empty()) {
    throw BadInput("", fmt::format("it must be a list that is not empty, such as {}", example));
  }
  if (list.children.size() > max_sweep_points) {
    throw BadInput("", fmt::format("a sweep has at most {} points; give fewer", max_sweep_points));
  }
  return {list.children.begin(), list.children.end()};
}

/// The same value twice would be two points at one place of a map.
void refuse_repeats(const postproc::SweepDesign::Variable& variable, std::string_view remedy) {
  std::set<std::string> seen;
  for (const auto& [number, text] : variable.values) {
    if (!seen.insert(std::isnan(number) ? text : fmt::format("{:.12g}", number + 0.0)).second) {
      throw BadInput("", fmt::format("{} comes twice; {}", abridged(text), remedy));
    }
  }
}

void read_values(const Section& section, const SweepTarget& target, Sweep& sweep) {
  for (const char* key : {"from", "to", "count"}) {
    section.refuse(key, "the grid has its values already; give either values, or from, to and count");
  }
  section.read("values", [&](Node& list, const Key& /*key*/) {
    for (Node& value : list.children) {
      sweep.adopt_files(value, target.parts.back());
    }
    add_variable(sweep, {target, section.path_of("key"), entries_of(list, R"(["2 kN", "4 kN"])")});
    refuse_repeats(sweep.design.variables.back(), "give each value once");
    if (sweep.design.axes.back().logarithmic &&
        !std::ranges::all_of(sweep.design.variables.back().values,
                             [](const postproc::SweepValue& value) { return value.number > 0; })) {
      throw BadInput("", "logarithmic spacing needs numbers above zero; remove it");
    }
  });
}

void read_range(const Section& section, const SweepTarget& target, Sweep& sweep) {
  if (!target.is_number || !(section.has("from") || section.has("to") || section.has("count"))) {
    section.require("values", target.is_number ? "unless from, to and count are given"
                                               : fmt::format("as {} is no number", target.path));
    return;
  }
  const bool logarithmic = sweep.design.axes.back().logarithmic;
  std::array<double, 2> ends{};
  Node origin;
  bool known = true;
  for (std::size_t end = 0; const char* name : {"from", "to"}) {
    section.require(name, "for a range");
    const auto read_end = [&](Node& node, const Key& /*key*/) {
      origin = node;
      ends.at(end) = number_of(node, *target.key);
      if (logarithmic && ends.at(end) <= 0) {
        throw BadInput("", "a logarithmic range must lie above zero; raise it, or remove the spacing");
      }
    };
    known = section.read(name, read_end) && known;
    ++end;
  }
  section.require("count", "for a range");
  section.read("count", [&](Node& node, const Key& key) {
    const double count = number_of(node, key);
    std::vector<Node> nodes;
    for (int i = 0; known && i < count; ++i) {
      const double share = i / (count - 1);
      nodes.push_back(target.node_of(logarithmic
                                         ? std::exp(std::lerp(std::log(ends[0]), std::log(ends[1]), share))
                                         : std::lerp(ends[0], ends[1], share),
                                     origin));
    }
    add_variable(sweep, {target, section.path_of("key"), nodes});
    refuse_repeats(sweep.design.variables.back(), "lower the count, or widen the range");
  });
}

void read_grid(const Section& section, Sweep& sweep) {
  std::size_t spacing = 0;
  section.store("spacing", spacing);
  if (const auto target = read_target(section, sweep)) {
    sweep.design.axes.push_back({.kind = AxisKind::grid, .logarithmic = spacing == 1});
    (section.has("values") ? read_values : read_range)(section, *target, sweep);
  }
}

void read_list(const Section& section, Sweep& sweep) {
  std::vector<SweepTarget> targets;
  const auto read_keys = [&](Node& list, const Key& key) {
    for (const Node& entry : entries_of(list, R"(["contact.normal_load", "motion.speed"])")) {
      const SweepTarget target = new_target(text_of(entry, key), sweep);
      if (std::ranges::any_of(targets,
                              [&](const SweepTarget& other) { return other.overlaps(target.parts); })) {
        throw BadInput("", fmt::format("it names {} twice; name each key once", target.path));
      }
      targets.push_back(target);
    }
  };
  if (!section.read("keys", read_keys)) {
    return;
  }
  section.read("rows", [&](Node& rows, const Key& /*key*/) {
    entries_of(rows, R"([["2 kN", "1 m/s"], ["4 kN", "0.5 m/s"]])");
    std::vector<std::vector<Node>> columns(targets.size());
    for (Node& row : rows.children) {
      if (row.type != Node::Type::array || row.children.size() != targets.size()) {
        throw BadInput("", fmt::format("the row {} must be a list of {}, with a value for each key",
                                       abridged(inline_toml(row)), targets.size()));
      }
      for (std::size_t column = 0; Node & value : row.children) {
        sweep.adopt_files(value, targets[column].parts.back());
        columns[column++].push_back(value);
      }
    }
    sweep.design.axes.push_back({.kind = AxisKind::list});
    for (std::size_t column = 0; column < targets.size(); ++column) {
      add_variable(sweep, {targets[column], section.path_of("keys"), columns[column]});
    }
  });
}

void read_map(const Section& section, Sweep& sweep) {
  std::vector<std::string> names;  // the grids' variables come first
  for (const auto& variable : sweep.design.variables) {
    if (sweep.design.axes[variable.axis].kind == AxisKind::grid) {
      names.push_back(variable.key);
    }
  }
  if (names.size() >= 2) {
    sweep.design.map = {0, 1};
  }
  section.read("map", [&](Node& node, const Key& key) {
    const std::vector<std::string> typed = texts_of(node, key);
    if (names.size() < 2) {
      throw BadInput("", "a map needs two keys in [[sweep.grid]]; add them, or remove it");
    }
    for (std::size_t side = 0; side < 2 && typed.size() == 2; ++side) {
      const auto found = std::ranges::find(names, SweepTarget(typed[side], sweep.document).path);
      if (found == names.end()) {
        throw BadInput(
            "", fmt::format("{} has no grid; {}", abridged(typed[side]), suggestion(typed[side], names)));
      }
      sweep.design.map->at(side) = found - names.begin();
    }
    if (typed.size() != 2 || sweep.design.map->front() == sweep.design.map->back()) {
      throw BadInput("", fmt::format("it must name two different keys, from {}", listed(names, "and")));
    }
  });
}

void read_lives(const Section& section, Sweep& sweep) {
  using postproc::LifeKind;
  std::vector<std::size_t> choices;
  sweep.names_lives = section.store("lives", choices);
  if (sweep.names_lives) {
    sweep.design.lives.clear();
  }
  for (const std::size_t choice : choices) {
    sweep.design.lives.push_back(static_cast<LifeKind>(choice));
  }
  if (std::ranges::count(sweep.design.lives, LifeKind::hot_spot) > 0 &&
      std::ranges::count(sweep.design.lives, LifeKind::part) > 0) {
    section.refuse("lives", "hot_spot and part are two measures of the same cracking; keep one");
  }
}

void check_size(const Section& section, Sweep& sweep) {
  double points = 1;
  for (const auto& axis : sweep.design.axes) {
    points *= static_cast<double>(axis.size);
  }
  if (sweep.design.axes.empty()) {
    section.diagnostics().reject(
        "sweep", "it varies nothing; add a [[sweep.grid]], [[sweep.list]] or [[sweep.uncertain]]");
  } else if (points > max_sweep_points) {
    section.diagnostics().reject(
        "sweep",
        fmt::format("its grids, lists and samples make {:g} points, and the limit is {}; thin them out",
                    points, max_sweep_points));
  } else if (double point = 0; section.store("point", point)) {
    sweep.chosen_point = static_cast<std::size_t>(point);
    if (point >= points) {
      section.refuse("point", fmt::format("the points are numbered from 0 to {:g}; name one", points - 1));
    }
  }
}

}  // namespace

SweepTarget new_target(const std::string& typed, Sweep& sweep) {
  SweepTarget target(typed, sweep.document);
  for (const Sweep::Variable& other : sweep.variables) {
    if (other.target.overlaps(target.parts)) {
      throw BadInput("", fmt::format("{} varies {} already; remove one of the two", parent_path(other.origin),
                                     other.target.path));
    }
  }
  return target;
}

std::optional<SweepTarget> read_target(const Section& section, Sweep& sweep) {
  std::optional<SweepTarget> target;
  section.use_text("key", [&](const std::string& typed) { target = new_target(typed, sweep); });
  return target;
}

void add_variable(Sweep& sweep, Sweep::Variable variable) {
  const SweepTarget& target = variable.target;
  postproc::SweepDesign::Variable shown{.key = target.path,
                                        .unit = std::string(target.is_number ? target.key->unit : ""),
                                        .axis = sweep.design.axes.size() - 1};
  for (const Node& node : variable.nodes) {
    postproc::SweepValue& value = shown.values.emplace_back();
    value.text = node.type == Node::Type::text ? node.text : inline_toml(node);
    try {
      if (target.is_number && node.type != Node::Type::table) {
        value.number = number_of(node, *target.key);
      }
    } catch (const BadInput& fault) {
      throw BadInput("",
                     fmt::format("{} for {}: {}", abridged(inline_toml(node)), target.path, fault.what()));
    }
  }
  sweep.design.axes.back().size = variable.nodes.size();
  sweep.design.variables.push_back(std::move(shown));
  sweep.variables.push_back(std::move(variable));
}

Sweep read_sweep(Node document, const std::filesystem::path& file) {
  Sweep sweep{.file = file, .document = document, .places = SourceLocations(file.string(), document)};
  sweep.document.children.remove_if([](const Node& child) { return child.name == "sweep"; });
  sweep.adopt_files(sweep.document, "");

  Reading reading{
      .folder = file.parent_path(), .diagnostics = Diagnostics(sweep.places), .schema = &all_keys()};
  const std::optional<Section> section = Section(reading, document).table("sweep");
  if (section) {
    for (const Section& entry : section->entries("grid")) {
      read_grid(entry, sweep);
    }
    for (const Section& entry : section->entries("list")) {
      read_list(entry, sweep);
    }
    read_uncertain_keys(*section, sweep);
    read_lives(*section, sweep);
  }
  reading.diagnostics.throw_faults();
  read_map(section.value(), sweep);
  check_size(*section, sweep);
  reading.diagnostics.throw_faults();
  sweep.table = *document.find("sweep");
  confirm_taken(sweep.table, "sweep");
  return sweep;
}

}  // namespace tribodamage::cases
