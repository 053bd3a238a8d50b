#include "mesh/import/abaqus_assembly.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "materials/base/limits.h"
#include "materials/base/text.h"

namespace tribodamage::mesh {
namespace {

constexpr std::size_t cards_a_set = 10;  // it may come with a section, an orientation and the like

/// Without data, *SYSTEM returns to the global axes.
void refuse_local_system(const Card& card) {
  if (card.keyword == "system" && !card.data.empty()) {
    card.line.refuse(fmt::format(R"("{}" is not supported; write the nodes in global x, y and z)",
                                 abridged(card.line.text)));
  }
}

std::vector<double> numbers(const DeckLine& line, std::size_t count, std::string_view meaning) {
  auto fields = line.fields();
  if (fields.size() > count) {
    line.refuse(fmt::format(R"("{}" has too many numbers; write {})", abridged(line.text), meaning));
  }
  fields.resize(count);
  std::vector<double> values(count);
  std::ranges::transform(fields, values.begin(), [&](const auto& field) { return line.real(field); });
  return values;
}

Placement placement_of(const Card& card) {
  Placement placement;
  if (card.data.size() > 2) {
    card.data[2].refuse("an instance takes a line for its shift and one for its turn; remove this one");
  }
  if (!card.data.empty()) {
    std::ranges::copy(numbers(card.data[0], 3, "the shift x, y, z first"), placement.shift.begin());
  }
  if (card.data.size() == 2) {
    const auto turn = numbers(card.data[1], 7, "two points of the axis, and the angle");
    const double length = std::hypot(turn[3] - turn[0], turn[4] - turn[1], turn[5] - turn[2]);
    if (length == 0 && turn[6] != 0) {
      card.data[1].refuse("the two points of the axis are the same; move one");
    }
    for (std::size_t i = 0; i < 3 && length > 0; ++i) {
      placement.axis_point.at(i) = turn[i];
      placement.axis.at(i) = (turn[i + 3] - turn[i]) / length;
    }
    placement.angle = turn[6] * std::numbers::pi / 180;
  }
  return placement;
}

}  // namespace

Placement::Point Placement::operator()(Point point) const {
  Point arm{};
  double along = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    point[i] += shift[i];
    arm[i] = point[i] - axis_point[i];
    along += arm[i] * axis[i];
  }
  for (std::size_t i = 0; i < 3 && angle != 0; ++i) {  // Rodrigues' formula
    const double across = (axis[(i + 1) % 3] * arm[(i + 2) % 3]) - (axis[(i + 2) % 3] * arm[(i + 1) % 3]);
    point[i] += (across * std::sin(angle)) + (((along * axis[i]) - arm[i]) * (1 - std::cos(angle)));
  }
  return point;
}

std::vector<Instance> instances_of(const Deck& deck) {
  std::map<std::string, std::vector<const Card*>> parts;
  std::vector<Instance> instances;
  std::set<std::string> instance_names;
  std::size_t placed_cards = 0;
  Instance outside;
  std::vector<const Card*>* cards = &outside.cards;
  const Card* opening = nullptr;
  for (const Card& card : deck.cards()) {
    refuse_local_system(card);
    if (card.keyword == "endpart" || card.keyword == "endinstance") {
      cards = &outside.cards;
    } else if (card.keyword != "part" && card.keyword != "instance") {
      cards->push_back(&card);
    } else if (cards != &outside.cards) {
      break;
    } else {
      opening = &card;
      const std::string name = card.required("name");
      if (card.keyword == "part" ? parts.contains(lower_case(name))
                                 : !instance_names.insert(lower_case(name)).second) {
        card.line.refuse(
            fmt::format(R"(the {} "{}" is defined twice; rename one)", card.keyword, abridged(name)));
      }
      if (card.keyword == "part") {
        cards = &parts[lower_case(name)];
        continue;
      }
      const auto part = parts.find(lower_case(card.required("part")));
      if (part == parts.end()) {
        card.line.refuse(
            fmt::format(R"(there is no part "{}"; define it first)", abridged(card.value("part"))));
      }
      if (instances.size() == limits::instances.most) {
        card.line.refuse(limits::instances.rule());
      }
      // Every instance repeats the sets of its part.
      if (placed_cards += part->second.size(); placed_cards > cards_a_set * limits::sets.most) {
        card.line.refuse(limits::sets.rule());
      }
      instances.push_back({.name = name, .placement = placement_of(card), .cards = part->second});
      cards = &instances.back().cards;
    }
  }
  if (cards != &outside.cards) {
    opening->line.refuse(
        fmt::format("this {0} has no *End {0}; check that the file is whole", opening->keyword));
  }
  if (instances.empty() && parts.size() > 1) {
    opening->line.refuse("there are several parts, and no *Instance to place them; export the assembly");
  }
  if (instances.empty() && parts.size() == 1) {
    const auto& only = parts.begin()->second;
    outside.cards.insert(outside.cards.begin(), only.begin(), only.end());
  }
  instances.push_back(std::move(outside));
  return instances;
}

}  // namespace tribodamage::mesh
