#include "mesh/import/abaqus_keywords.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "materials/base/text.h"

namespace tribodamage::mesh {
namespace {

/// Lists are separated by spaces.
struct ShapingKeyword {
  std::string_view name;
  std::string_view parameters;   ///< those that are read, or that leave the mesh as it is
  std::string_view unsupported;  ///< those that would change it
};

constexpr auto shaping_keywords = std::to_array<ShapingKeyword>({
    {"node", "nset input system", ""},
    {"element", "type elset input parent", "file offset solidelementnumbering"},
    {"nset", "nset elset generate instance internal unsorted", ""},
    {"elset", "elset generate instance internal unsorted", ""},
    {"surface",
     "name type internal trim property filletradius regiontype definition maxratio nooffset nothick "
     "scalethick",
     "combine crop"},
    {"part", "name", ""},
    {"endpart", "", ""},
    {"instance", "name part", "instance library"},
    {"endinstance", "", ""},
    {"include", "input", "password"},
    {"system", "", ""},
});

/// These make or move nodes or elements by rules of their own.
constexpr std::string_view generating_keywords =
    "ngen nfill ncopy nmap elgen elcopy import symmetricmodelgeneration imperfection adjust "
    "parametershapevariation";

/// Whole keywords that are also the start of one above.
constexpr std::string_view whole_keywords = "end parameter";

/// The name that `typed` is, or else all that it may be short for.
std::vector<std::string> meanings_of(const std::string& typed, std::vector<std::string> names) {
  if (std::ranges::count(names, typed) > 0) {
    return {typed};
  }
  std::erase_if(names, [&](const std::string& name) { return typed.empty() || !name.starts_with(typed); });
  return names;
}

[[noreturn]] void refuse_card(const Card& card) {
  card.line.refuse(fmt::format(R"("{}" is not supported; write the nodes, elements and faces out in full, )"
                               "in global x, y and z",
                               abridged(card.line.text)));
}

/// `noun` is "keyword", "parameter" or "type".
std::string one_meaning(const Card& card, const std::string& typed, const std::vector<std::string>& names,
                        std::string_view noun) {
  const auto meanings = meanings_of(typed, names);
  if (meanings.size() > 1) {
    card.line.refuse(fmt::format(R"(the {} "{}" may be short for {}; spell it out)", noun, abridged(typed),
                                 listed(meanings)));
  }
  if (meanings.empty()) {
    card.line.refuse(fmt::format(R"("{}" has the unknown {} "{}", which may shape the mesh; remove it{})",
                                 abridged(card.line.text), noun, abridged(typed),
                                 names.empty() ? "" : ", or write " + listed(names)));
  }
  return meanings.front();
}

void spell_out_parameters(Card& card, const ShapingKeyword& keyword) {
  const auto unsupported = words(keyword.unsupported);
  auto names = words(keyword.parameters);
  names.insert(names.end(), unsupported.begin(), unsupported.end());
  for (auto& [typed, value] : std::exchange(card.parameters, {})) {
    if (typed.empty() && value.empty()) {
      continue;  // two commas
    }
    const std::string name = one_meaning(card, typed, names, "parameter");
    if (std::ranges::count(unsupported, name) > 0) {
      refuse_card(card);
    }
    card.parameters[name] = std::move(value);
  }
}

void spell_out_values(Card& card) {
  if (const std::string system = lower_case(card.value("system"));
      !std::string_view("rectangular").starts_with(system)) {
    refuse_card(card);
  }
  if (card.keyword == "surface" && !card.value("type").empty()) {
    const std::string type = lower_case(replaced(card.value("type"), {{" ", ""}}));
    card.parameters["type"] = one_meaning(
        card, type, words("element node segments cylinder revolution cuttingsurface eulerianmaterial user"),
        "type");
  }
}

}  // namespace

void spell_out(Card& card) {
  static const auto generating = words(generating_keywords);
  static const auto all = [] {
    auto names = words(fmt::format("{} {}", generating_keywords, whole_keywords));
    for (const ShapingKeyword& keyword : shaping_keywords) {
      names.emplace_back(keyword.name);
    }
    return names;
  }();
  // CalculiX reads only the start of a keyword, so that *NODES is *NODE.
  if (const std::string singular = card.keyword.substr(0, card.keyword.size() - 1);
      card.keyword.ends_with('s') && std::ranges::count(all, singular) > 0) {
    card.keyword = singular;
  }
  if (meanings_of(card.keyword, all).empty()) {
    return;
  }
  card.keyword = one_meaning(card, card.keyword, all, "keyword");
  if (std::ranges::count(generating, card.keyword) > 0) {
    refuse_card(card);
  }
  if (const auto* shaping = std::ranges::find(shaping_keywords, card.keyword, &ShapingKeyword::name);
      shaping != shaping_keywords.end()) {
    spell_out_parameters(card, *shaping);
    spell_out_values(card);
  }
}

}  // namespace tribodamage::mesh
