#include "mesh/import/abaqus_mesh.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/abaqus_assembly.h"
#include "mesh/import/abaqus_elements.h"
#include "mesh/import/cell_shape.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

/// The nodes, or the elements, of a deck. Its keys are in lower case.
struct Catalogue {
  std::string noun;
  std::map<std::string, std::unordered_map<std::int64_t, int>> indices;  ///< by "instance.", then number
  std::map<std::string, std::vector<int>> sets;

  void define(const DeckLine& line, const std::string& scope, std::int64_t number, int index) {
    if (!indices[scope].emplace(number, index).second) {
      line.refuse(fmt::format("{} {} is defined twice; renumber the mesh", noun, number));
    }
  }

  /// "12", or "instance.12".
  std::optional<int> find(const std::string& scope, const std::string& field) {
    const auto start = field.rfind('.') + 1;
    const auto number = to_integer(std::string_view(field).substr(start));
    const auto& known = indices[scope + lower_case(field.substr(0, start))];
    const auto found = number ? known.find(*number) : known.end();
    return found == known.end() ? std::nullopt : std::optional(found->second);
  }

  /// What a field stands for: one of them, or a set.
  std::vector<int> members(const DeckLine& line, const std::string& scope, const std::string& field) {
    if (const auto index = find(scope, field)) {
      return {*index};
    }
    const auto set = sets.find(scope + lower_case(field));
    if (set == sets.end()) {
      line.refuse(fmt::format(R"(there is no {0} or {0} set "{1}"; define it, or include its file)", noun,
                              abridged(field)));
    }
    return set->second;
  }

  std::vector<int> generated(const DeckLine& line, const std::string& scope) {
    const auto fields = line.fields();
    const auto first = line.integer(fields.front());
    const auto last = fields.size() > 1 ? line.integer(fields[1]) : -1;
    const auto stride = fields.size() > 2 ? line.integer(fields[2]) : 1;
    if (last < first || stride == 0 || fields.size() > 3) {
      line.refuse(fmt::format(R"("{}" is not a range; write first, last, step)", abridged(line.text)));
    }
    // A range may span gaps in the numbering, and be far longer than the mesh.
    const auto& known = indices[scope];
    std::vector<int> found;
    if (std::cmp_less((last - first) / stride, known.size())) {
      for (std::int64_t step = 0; step <= (last - first) / stride; ++step) {
        if (const auto member = known.find(first + (step * stride)); member != known.end()) {
          found.push_back(member->second);
        }
      }
      return found;
    }
    for (const auto& [number, index] : known) {
      if (number >= first && number <= last && (number - first) % stride == 0) {
        found.push_back(index);
      }
    }
    return found;
  }
};

/// Checks the size of the mesh before it is made, as instances multiply their part.
SetBudget checked_budget(const std::filesystem::path& file, const std::vector<Instance>& instances) {
  std::size_t nodes = 0;
  std::size_t elements = 0;
  for (const Instance& instance : instances) {
    for (const Card* card : instance.cards) {
      nodes += card->keyword == "node" ? card->data.size() : 0;
      // A line holds 16 numbers, so a larger element takes two.
      elements +=
          card->keyword == "element" ? card->data.size() / (abaqus_kind(*card).nodes < 16 ? 1 : 2) : 0;
    }
  }
  check_mesh_size(file, nodes, elements);
  return {file, nodes, elements};
}

class AbaqusReader {
 public:
  explicit AbaqusReader(const std::filesystem::path& file)
      : file_(file),
        deck_(file),
        instances_(instances_of(deck_)),
        budget_(checked_budget(file, instances_)) {}

  MeshFile read() {
    for (const Instance& instance : instances_) {
      add(instance);
    }
    elements_.sets.merge(instance_elements_);  // a set keeps its name if an instance has it too
    for (auto& [name, elements] : elements_.sets) {
      if (!elements.empty()) {
        builder_.element_sets[spellings_.at(name)] = std::move(elements);
      }
    }
    for (auto& [name, nodes] : nodes_.sets) {
      builder_.node_sets[spellings_.at(name)] = std::move(nodes);
    }
    for (const auto& [text, count] : remarks_) {
      builder_.remarks.push_back(
          fmt::format("{} (line {}{}).", text, count.first_line,
                      count.lines > 1 ? fmt::format(", and {} more", count.lines - 1) : ""));
    }
    return finished_file(std::move(builder_), file_);
  }

 private:
  struct Occurrences {
    std::string first_line;
    std::size_t lines = 0;
  };

  void remark(const DeckLine& line, const std::string& text) {
    if (Occurrences& count = remarks_[text]; count.lines++ == 0) {
      count.first_line = fmt::format("{} of {}", line.number, line.file->filename().string());
    }
  }

  void append(std::vector<int>& set, const std::vector<int>& more) {
    budget_.spend(more.size());
    set.insert(set.end(), more.begin(), more.end());
  }

  /// The key of a name, which is shown as it was first spelt.
  std::string key_of(const std::string& name) {
    return spellings_.try_emplace(lower_case(name), name).first->first;
  }

  void add(const Instance& instance) {
    prefix_ = instance.name.empty() ? "" : instance.name + ".";
    scope_ = lower_case(prefix_);
    const std::size_t first_element = builder_.elements.size();
    // In this order, since a card may use what a later one defines.
    for (const Card* card : instance.cards) {
      if (card->keyword == "node") {
        add_nodes(*card, instance.placement);
      }
    }
    for (const Card* card : instance.cards) {
      if (card->keyword == "element") {
        add_elements(*card);
      }
    }
    for (const Card* card : instance.cards) {
      if (card->keyword == "nset" || card->keyword == "elset") {
        add_set(*card, card->keyword == "nset" ? nodes_ : elements_);
      }
    }
    for (const Card* card : instance.cards) {
      if (card->keyword == "surface") {
        add_surface(*card);
      } else if (card->keyword == "rigidbody") {
        mark_rigid(*card);
      } else if (card->keyword == "modelchange") {
        remark(card->line, "*MODEL CHANGE is not read, so the mesh has all its elements");
      }
    }
    if (!instance.name.empty()) {
      auto& elements = instance_elements_[key_of(instance.name)];
      for (auto element = first_element; element < builder_.elements.size(); ++element) {
        elements.push_back(static_cast<int>(element));
      }
    }
  }

  void add_nodes(const Card& card, const Placement& placement) {
    std::vector<int> added;
    for (const DeckLine& line : card.data) {
      const auto fields = line.fields();
      // A normal may follow. Without a decimal point, spare fields may be the halves of decimal commas.
      const bool has_spare = fields.size() == 5 || fields.size() == 6;
      if (fields.empty() || fields.size() > 7 ||
          (has_spare && line.text.find('.') == std::string_view::npos)) {
        line.refuse(fmt::format(R"("{}" is not a node; write number, x, y, z)", abridged(line.text)));
      }
      std::array<double, 3> point{};
      for (std::size_t axis = 0; axis < 3 && axis + 1 < fields.size(); ++axis) {
        point.at(axis) = line.real(fields[axis + 1]);
      }
      point = placement(point);
      const auto [entry, is_new] = nodes_.indices[scope_].try_emplace(
          line.integer(fields[0]), static_cast<int>(builder_.nodes.size()));
      added.push_back(entry->second);
      if (is_new) {
        builder_.nodes.push_back(point);
      } else if (std::exchange(builder_.nodes[entry->second], point) != point) {
        remark(line, "A node is given again at another place, and the last place counts");
      }
    }
    if (const auto set = card.value("nset"); !set.empty()) {
      append(nodes_.sets[key_of(prefix_ + set)], added);
    }
  }

  /// An element's number and at least its nodes. `line` moves on to its last line.
  std::vector<std::string> element_fields(const Card& card, const ElementKind& kind,
                                          std::vector<DeckLine>::const_iterator& line) {
    auto fields = line->fields();
    const auto join_next = [&] {
      const auto more = (++line)->fields();
      fields.insert(fields.end(), more.begin(), more.end());
    };
    const auto has_next = [&] { return line + 1 != card.data.end(); };
    const bool is_one_line = std::cmp_greater(fields.size(), kind.nodes);
    while (std::cmp_less_equal(fields.size(), kind.nodes) && has_next()) {
      join_next();
    }
    // A type of first order over the nodes of a second-order one, which run on to the next line.
    while (is_one_line && kind.dimension > 1 && std::ssize(fields) > kind.nodes + 1 &&
           line->text.ends_with(',') && has_next() && std::ssize((line + 1)->fields()) <= kind.nodes) {
      join_next();
    }
    while (std::ssize(fields) > kind.nodes + 1 && fields.back() == "0") {
      fields.pop_back();  // padding
    }
    const auto spare = std::ssize(fields) - 1 - kind.nodes;
    // After a short line, what seem spare nodes are the next element. A beam's one more turns its section.
    if (kind.dimension > 0 && (spare < 0 || (spare > 0 && !is_one_line))) {
      line->refuse(fmt::format("element {} does not have the {} nodes of type {}; correct it or the type",
                               abridged(fields[0]), kind.nodes, abridged(card.value("type"))));
    }
    if (kind.dimension > 1 && spare > 0) {
      remark(*line,
             fmt::format("An element lists more than the {} nodes of type {}, and the rest are left out",
                         kind.nodes, abridged(card.value("type"))));
    }
    return fields;
  }

  void add_elements(const Card& card) {
    const ElementKind kind = abaqus_kind(card);
    std::vector<int> added;
    for (auto line = card.data.begin(); line != card.data.end(); ++line) {
      const auto fields = element_fields(card, kind, line);
      std::vector<int> nodes;
      for (int i = 1; i <= kind.nodes; ++i) {
        const auto node = nodes_.find(scope_, fields[i]);
        if (!node) {
          line->refuse(
              fmt::format(R"(element {} uses node "{}", which is not defined; define it, or include )"
                          "its file",
                          abridged(fields[0]), abridged(fields[i])));
        }
        nodes.push_back(*node);
      }
      added.push_back(builder_.add(kind, std::move(nodes), prefix_ + fields[0]));
      elements_.define(*line, scope_, line->integer(fields[0]), added.back());
    }
    if (const auto set = card.value("elset"); !set.empty()) {
      append(elements_.sets[key_of(prefix_ + set)], added);
    }
  }

  /// CalculiX users delete the facets that Gmsh writes, and leave the sets of them.
  bool lists_only_deleted_elements(const Card& card, const std::string& scope) {
    return card.keyword == "elset" && std::ranges::all_of(card.data, [&](const DeckLine& line) {
             return std::ranges::all_of(line.fields(), [&](const std::string& field) {
               return to_integer(field) && !elements_.find(scope, field);
             });
           });
  }

  void add_set(const Card& card, Catalogue& catalogue) {
    const std::string instance = card.value("instance");
    const std::string scope = instance.empty() ? scope_ : lower_case(instance) + ".";
    if (!instance.empty() && !instance_elements_.contains(lower_case(instance))) {
      card.line.refuse(fmt::format(R"(there is no instance "{}"; check its name)", abridged(instance)));
    }
    auto& set = catalogue.sets[key_of(prefix_ + card.required(card.keyword))];
    if (card.keyword == "nset" && card.parameters.contains("elset")) {
      for (const int element : elements_.members(card.line, scope, card.value("elset"))) {
        append(set, builder_.elements[element].cell.nodes);
      }
    }
    if (card.parameters.contains("generate")) {
      for (const DeckLine& line : card.data) {
        append(set, catalogue.generated(line, scope));
      }
    } else if (!lists_only_deleted_elements(card, scope)) {
      for (const DeckLine& line : card.data) {
        for (const auto& field : line.fields()) {
          if (card.keyword == "nset" && to_integer(field) && !catalogue.find(scope, field)) {
            remark(line, "A set lists a node that is not defined, which is left out");
          } else if (!field.empty()) {
            append(set, catalogue.members(line, scope, field));
          }
        }
      }
    }
    // Or else sets of sets could double with every card.
    std::ranges::sort(set);
    set.erase(std::unique(set.begin(), set.end()), set.end());
  }

  /// Shells of a *RIGID BODY are a tool, like rigid elements.
  void mark_rigid(const Card& card) {
    if (const auto set = elements_.sets.find(scope_ + lower_case(card.value("elset")));
        set != elements_.sets.end()) {
      budget_.spend(set->second.size());
      for (const int element : set->second) {
        builder_.elements[element].is_rigid = true;
      }
    }
    if (const auto set = nodes_.sets.find(scope_ + lower_case(card.value("nset")));
        set != nodes_.sets.end()) {
      budget_.spend(set->second.size() + builder_.elements.size());
      const std::unordered_set<int> rigid(set->second.begin(), set->second.end());
      for (MeshBuilder::Element& element : builder_.elements) {
        element.is_rigid = element.is_rigid || std::ranges::all_of(element.cell.nodes, [&](int node) {
                             return rigid.contains(node);
                           });
      }
    }
  }

  void add_surface(const Card& card) {
    auto& surface = builder_.surfaces[spellings_.at(key_of(prefix_ + card.required("name")))];
    const std::string type = card.value("type");
    if (type == "node") {
      auto& nodes = surface.node_sets.emplace_back();
      for (const DeckLine& line : card.data) {
        append(nodes, nodes_.members(line, scope_, line.fields().front()));
      }
    } else if (type.empty() || type == "element") {  // the other types are analytical, and have no facets
      for (const DeckLine& line : card.data) {
        add_faces(line, surface);
      }
    }
  }

  void add_faces(const DeckLine& line, MeshBuilder::Surface& surface) {
    const auto fields = line.fields();
    const std::string face = fields.size() > 1 ? lower_case(fields[1]) : "";
    const bool is_broad_side = face == "spos" || face == "sneg" || face == "sp" || face == "sn";
    const bool is_numbered = face.size() == 2 && (face[0] == 's' || face[0] == 'e');
    const std::vector<int> members = elements_.members(line, scope_, fields.front());
    budget_.spend(members.size());
    for (const int index : members) {
      const auto& element = builder_.elements[index];
      if (face.empty() || element.dimension < 2) {
        surface.elements.push_back(index);
        continue;
      }
      // CalculiX calls a shell's broad sides S1 and S2, and its edges S3 and on. Abaqus calls those E1 and
      // on.
      const int skipped = element.is_shell && face[0] == 's' ? 2 : 0;
      const int side = is_numbered ? face[1] - '1' : -1;
      const auto sides = std::ssize(shape_of(element.cell.type).facets) + skipped;
      const bool is_plane = element.dimension == 2;
      if ((side < 0 || side >= sides || (face[0] == 'e' && !is_plane)) && !(is_broad_side && is_plane)) {
        line.refuse(fmt::format(R"(element {} has no face "{}"; use S1 to S{})", element.cell.label,
                                abridged(fields[1]), sides));
      }
      if (side >= skipped) {
        surface.sides.push_back({index, side - skipped});
      } else {
        surface.faces.push_back(index);
      }
    }
  }

  std::filesystem::path file_;
  Deck deck_;
  std::vector<Instance> instances_;
  SetBudget budget_;
  MeshBuilder builder_;
  Catalogue nodes_{.noun = "node"};
  Catalogue elements_{.noun = "element"};
  std::map<std::string, std::vector<int>> instance_elements_;
  std::map<std::string, std::string> spellings_;
  std::map<std::string, Occurrences> remarks_;
  std::string prefix_;  ///< "Instance.", or empty outside instances
  std::string scope_;   ///< the same in lower case
};

}  // namespace

MeshFile read_abaqus_mesh(const std::filesystem::path& file) {
  return AbaqusReader(file).read();
}

}  // namespace tribodamage::mesh
