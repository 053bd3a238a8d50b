#include "cases/input/reliability/reliability_model.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "cases/input/reliability/run_life.h"
#include "cases/input/schema/document.h"
#include "cases/input/schema/section.h"
#include "cases/input/schema/values.h"
#include "cases/input/units/typed_number.h"
#include "cases/input/units/units.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

using materials::Life;
using materials::LifeFamily;

constexpr int max_areas = 10'000;

bool names_run(Node& node) {
  return node.find("run") != nullptr || node.find("body") != nullptr || node.find("life") != nullptr;
}

Key in_unit(Key key, std::string_view unit) {
  key.unit = unit;
  return key;
}

std::vector<double> times_of(const Node& node, const Key& key) {
  if (node.type == Node::Type::array &&
      (node.children.empty() || node.children.size() > limits::times.most)) {
    throw BadInput("", fmt::format("it must hold from 1 to {} values", limits::times.most));
  }
  return numbers_of(node, key);
}

std::vector<double> read_times(const Section& section) {
  std::vector<double> times;
  section.read("times", [&](Node& node, const Key& key) { times = times_of(node, key); });
  return times;
}

/// The states of a graph, numbered as they are first named.
class StateNames {
 public:
  explicit StateNames(const Section& graph) : graph_(graph) {
    std::vector<std::string> declared;
    graph.read("states", [&](Node& node, const Key& key) { declared = texts_of(node, key); });
    for (const std::string& name : declared) {
      add(graph, "states", name);
    }
    is_closed_ = !declared.empty();
  }

  /// From now on, a new name is a fault.
  void close() { is_closed_ = true; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  int add(const Section& section, std::string_view key, const std::string& name) {
    if (const auto found = indices_.find(name); found != indices_.end()) {
      return found->second;
    }
    if (!is_closed_) {
      section.check_name(section.path_of(key), name);
      names_.push_back(name);
      return indices_[name] = static_cast<int>(names_.size()) - 1;
    }
    if (!graph_.doubts("transitions") && !names_.empty()) {
      const bool is_short = names_.size() <= 30 || nearest_name(name, names_);
      section.refuse(key,
                     fmt::format("{} is an unknown state; {}", abridged(name),
                                 is_short ? suggestion(name, names_) : "use one that a transition names"));
    }
    return -1;
  }

  int read(const Section& section, std::string_view key) {
    std::string name;
    return section.store(key, name) ? add(section, key, name) : -1;
  }

 private:
  Section graph_;
  std::vector<std::string> names_;
  std::map<std::string, int> indices_;
  bool is_closed_ = false;
};

class ModelReader {
 public:
  ModelReader(std::filesystem::path folder, postproc::ReliabilityModel& model)
      : folder_(std::move(folder)), model_(&model) {}

  void read_state_graph(const Section& section) {
    postproc::StateGraph& given = model_->state_graph.emplace();
    StateNames states(section);
    for (const Section& entry : section.entries("transitions")) {
      postproc::Transition transition{.from = states.read(entry, "from"), .to = states.read(entry, "to")};
      if (transition.from == transition.to && transition.from >= 0) {
        entry.refuse("to", "a transition must lead to another state; correct it, or remove it");
      }
      if (const auto life = read_rate(entry, "rate", transition.rate)) {
        given.variations[given.graph.transitions.size()] = life->deviation / life->mean;
      }
      given.graph.transitions.push_back(transition);
    }
    if (given.graph.transitions.empty()) {
      section.refuse("transitions", "it is empty; give at least one");
    }
    states.close();
    given.names = states.names();
    given.graph.initial = states.read(section, "initial");
    given.graph.available.resize(given.names.size());
    std::vector<std::string> available;
    if (section.read("available", [&](Node& node, const Key& key) { available = texts_of(node, key); }) &&
        available.empty()) {
      section.refuse("available", "it is empty; name at least one state");
    }
    for (const std::string& name : available) {
      if (const int state = states.add(section, "available", name); state >= 0) {
        given.graph.available[state] = true;
      }
    }
    given.times = read_times(section);
  }

  void read_redundancy(const Section& section) {
    postproc::Redundancy& system = model_->redundancy.emplace();
    const bool units_known = section.store("units", system.units);
    if (section.store("required", system.required) && units_known && system.required > system.units) {
      section.refuse("required", fmt::format("it must be at most the {} units", system.units));
    }
    system.life = read_rate(section, "failure_rate", system.failure_rate);
    section.store("standby_failure_rate", system.warm_failure_rate);
    if (section.store("standby", system.standby)) {
      if (system.standby == postproc::Standby::warm) {
        section.require("standby_failure_rate", "for warm standby");
      } else {
        section.refuse("standby_failure_rate",
                       "it is only for warm standby; remove it, or make the standby warm");
      }
    }
    if (system.warm_failure_rate > system.failure_rate && !section.doubts("failure_rate")) {
      section.refuse("standby_failure_rate", "a spare cannot fail faster than a unit at work; lower it");
    }
    section.store("repair_rate", system.repair_rate);
    section.store("crews", system.crews);
    section.store("fails_while_down", system.fails_while_down);
    if (section.has("crews") || section.has("fails_while_down")) {
      section.require("repair_rate", "for crews and fails_while_down");
    }
    system.times = read_times(section);
  }

  void read_renewal(const Section& section) {
    postproc::FleetRenewal& given = model_->renewal.emplace();
    given.unit = "s";
    section.read("at", [&](Node& node, const Key& key) {
      // The first value tells whether service is a time, a distance or a count.
      if (!node.children.empty()) {
        const Node& first = node.children.front();
        const auto number = leading_number(first.text);
        given.unit = first.type == Node::Type::number          ? ""
                     : number && conversion(number->rest, "m") ? "m"
                                                               : "s";
      }
      given.at = times_of(node, in_unit(key, given.unit));
    });
    section.store("restoration_coefficient", given.renewal.restoration);
    section.store("first_life_is_new", given.renewal.first_life_is_new);
    section.store("fleet", given.fleet);
    section.store("confidence", given.confidence);
    if (section.doubts("at")) {
      return;
    }
    if (!section.has("life")) {
      read_distribution(section, given.unit, given.renewal.life);
      return;
    }
    section.read("life",
                 [&](Node& node, const Key&) { given.renewal.life = run_life(section, "life", node); });
    if (given.unit != "s") {
      section.refuse("at", "a life from a run is a time; give times here too");
    }
    refuse_all(section, "distribution mean deviation shape scale table", "the life comes from a run");
  }

  void read_spares(const Section& section) {
    postproc::Spares& spares = model_->spares.emplace();
    spares.life = read_rate(section, "failure_rate", spares.failure_rate);
    section.store("period", spares.period);
    section.store("fleet", spares.fleet);
    section.store("confidence", spares.confidence);
  }

  void read_surface_layer(const Section& section) {
    postproc::LayerChain& chain = model_->surface_layer.emplace();
    section.store("sublayers", chain.sublayers);
    section.store("areas", chain.areas);
    if (chain.sublayers * chain.areas > max_areas) {
      section.refuse("areas", fmt::format("the whole layer has at most {}; lower it", max_areas));
    }
    section.store("contagion", chain.contagion);
    if (section.store("flow", chain.flow)) {
      if (chain.flow == materials::LayerFlow::polya) {
        section.require("contagion", "for the polya flow");
      } else {
        refuse_all(section, "contagion", "the flow is not polya");
      }
    }
    section.read("wear_intensity", [&](Node& node, const Key& key) {
      if (names_run(node)) {
        chain.life = run_life(section, "wear_intensity", node);
      } else {
        chain.wear = quantity_of(node, key, section.path_of("wear_intensity"), folder_);
      }
    });
    section.read("restoration_intensity", [&](Node& node, const Key& key) {
      if (names_run(node)) {
        throw BadInput(
            "", "a life from a run is not supported for restoration; give a rate, a formula or a table");
      }
      chain.restoration = quantity_of(node, key, section.path_of("restoration_intensity"), folder_);
    });
    if (chain.life) {
      refuse_all(section, "areas restoration_intensity", "the whole life of the layer comes from a run");
    }
    chain.times = read_times(section);
  }

 private:
  static void refuse_all(const Section& section, std::string_view keys, std::string_view reason) {
    for (const std::string& key : words(keys)) {
      section.refuse(key, fmt::format("it cannot act, as {}; remove it", reason));
    }
  }

  Life run_life(const Section& section, std::string_view key, const Node& reference) {
    model_->run_lives.push_back(read_run_life(reference, folder_));
    model_->run_lives.back().key = section.path_of(key);
    return model_->run_lives.back().life;
  }

  /// Returns the life, if the key names one. The rate is then 1 / mean.
  std::optional<Life> read_rate(const Section& section, std::string_view name, double& rate) {
    std::optional<Life> life;
    section.read(name, [&](Node& node, const Key& key) {
      if (names_run(node)) {
        life = run_life(section, name, node);
      } else if (const auto number = leading_number(node.text); number && number->value < 0) {
        throw BadInput("", "a rate cannot be negative; remove the sign");
      }
      rate = life ? 1 / life->mean : number_of(node, key);
    });
    return life;
  }

  void read_distribution(const Section& section, std::string_view unit, Life& life) const {
    LifeFamily family{};
    section.require("distribution", "unless life names a run");
    if (!section.store("distribution", family)) {
      return;
    }
    const bool by_shape = (family == LifeFamily::gamma || family == LifeFamily::weibull) &&
                          (section.has("shape") || section.has("scale"));
    const auto needed = words(family == LifeFamily::tabulated     ? "table"
                              : family == LifeFamily::exponential ? "mean"
                              : by_shape                          ? "shape scale"
                                                                  : "mean deviation");
    const std::string reason =
        fmt::format("this {} life is given by its {}", name_of(family), listed(needed, "and"));
    std::map<std::string, double> values;
    for (const std::string& name : words("mean deviation shape scale table")) {
      if (std::ranges::count(needed, name) == 0) {
        refuse_all(section, name, reason);
        continue;
      }
      section.require(name, "as " + reason);
      section.read(name, [&](Node& node, const Key& key) {
        if (name == "table") {
          life = read_life_table(folder_ / text_of(node, key), unit);
        } else if (name != "shape" && unit.empty() && node.type == Node::Type::text) {
          throw BadInput("",
                         "it has a unit, and at has none; give units to both, or counts of cycles in both");
        } else {
          values[name] = number_of(node, name == "shape" ? key : in_unit(key, unit));
        }
      });
    }
    if (values.size() != needed.size()) {
      return;
    }
    const Range variations{.least = 0.001, .most = 100};
    if (by_shape) {
      life = (family == LifeFamily::gamma ? materials::gamma_life : materials::weibull_life)(values["shape"],
                                                                                             values["scale"]);
    } else if (family == LifeFamily::exponential || variations.holds(values["deviation"] / values["mean"])) {
      life = life_with_moments(family, values["mean"], values["deviation"]);
    } else {
      section.refuse("deviation", fmt::format("it must be {} times the mean", variations.text("")));
    }
  }

  std::filesystem::path folder_;
  postproc::ReliabilityModel* model_;
};

}  // namespace

ModelFile read_reliability_model(const std::filesystem::path& file,
                                 const std::vector<std::string>& settings) {
  Node root = read_document(file, settings, reliability_keys());
  Reading reading{.folder = file.parent_path(),
                  .diagnostics = Diagnostics(SourceLocations(file.string(), root)),
                  .schema = &reliability_keys()};
  const Section top(reading, root);
  int format = 0;
  top.store("format", format);

  ModelFile result{.places = reading.diagnostics.places()};
  ModelReader reader(reading.folder, result.model);
  bool has_model = false;
  for (const auto& [name, read] : {std::pair{"state_graph", &ModelReader::read_state_graph},
                                   {"redundancy", &ModelReader::read_redundancy},
                                   {"renewal", &ModelReader::read_renewal},
                                   {"spares", &ModelReader::read_spares},
                                   {"surface_layer", &ModelReader::read_surface_layer}}) {
    if (const auto section = top.table(name)) {
      (reader.*read)(*section);
      has_model = true;
    }
  }
  reading.diagnostics.throw_faults();
  if (!has_model) {
    throw BadInput("", result.places.locate("format",
                                            "the file holds no model; add [state_graph], [redundancy], "
                                            "[renewal], [spares] or [surface_layer]"));
  }
  confirm_taken(root, "");
  return result;
}

}  // namespace tribodamage::cases
