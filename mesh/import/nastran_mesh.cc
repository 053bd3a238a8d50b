#include "mesh/import/nastran_mesh.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/cell_shape.h"
#include "mesh/import/facet_table.h"
#include "mesh/import/mesh_builder.h"
#include "mesh/import/mesh_size.h"
#include "mesh/import/nastran_cards.h"
#include "mesh/import/nastran_systems.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

/// The kinds that a card may be, by rising count of nodes.
using BulkKinds = std::vector<ElementKind>;

std::map<std::string, BulkKinds> bulk_element_kinds() {
  const auto of = [](CellType type) { return ElementKind::of(type); };
  const BulkKinds triangles{of(CellType::triangle3), of(CellType::triangle6)};
  const BulkKinds quadrilaterals{of(CellType::quadrilateral4), of(CellType::quadrilateral8),
                                 of(CellType::quadrilateral9)};
  std::map<std::string, BulkKinds> kinds{
      {"ctetra", {of(CellType::tetrahedron4), of(CellType::tetrahedron10)}},
      {"cpenta", {of(CellType::wedge6), ElementKind::of(CellType::wedge15, upright_first_wedge)}},
      {"chexa",
       {of(CellType::hexahedron8), ElementKind::of(CellType::hexahedron20, upright_first_hexahedron)}}};
  for (const std::string& name : words("crod cbar cbeam cbeam3 cbend ctube")) {
    kinds[name] = {{.dimension = 1, .nodes = 2}};
  }
  struct PlaneCards {
    std::string_view names;
    const BulkKinds* family;
    int orders;                               ///< how many of the family's kinds
    PlaneModel model = PlaneModel::unstated;  ///< for a shell, which meshers write for any facet
  };
  for (const PlaneCards& cards : {PlaneCards{"ctria3 ctriar", &triangles, 1},
                                  {"ctria6", &triangles, 2},
                                  {"cquad4 cquadr", &quadrilaterals, 1},
                                  {"cquad8", &quadrilaterals, 2},
                                  {"cquad", &quadrilaterals, 3},
                                  {"ctriax", &triangles, 2, PlaneModel::axisymmetric},
                                  {"cquadx", &quadrilaterals, 3, PlaneModel::axisymmetric},
                                  {"cplstn3", &triangles, 1, PlaneModel::plane_strain},
                                  {"cplstn6", &triangles, 2, PlaneModel::plane_strain},
                                  {"cplstn4", &quadrilaterals, 1, PlaneModel::plane_strain},
                                  {"cplstn8", &quadrilaterals, 2, PlaneModel::plane_strain},
                                  {"cplsts3", &triangles, 1, PlaneModel::plane_stress},
                                  {"cplsts6", &triangles, 2, PlaneModel::plane_stress},
                                  {"cplsts4", &quadrilaterals, 1, PlaneModel::plane_stress},
                                  {"cplsts8", &quadrilaterals, 2, PlaneModel::plane_stress}}) {
    for (const std::string& name : words(cards.names)) {
      for (ElementKind kind : std::span(*cards.family).first(cards.orders)) {
        kind.is_shell = cards.model == PlaneModel::unstated;
        kind.model = cards.model;
        kind.name = name;
        std::ranges::transform(name, kind.name.begin(),
                               [](char c) { return is_letter(c) ? c - 'a' + 'A' : c; });
        kinds[name].push_back(std::move(kind));
      }
    }
  }
  return kinds;
}

/// Cards of elements start with C. So do these, which add nothing to a body.
bool is_without_bulk(const std::string& name) {
  static const auto starts = words(
      "cord cbarao celas cdamp cmass con cbush cgap cvisc cweld cfast cseam cload cset chbdy caero campbll "
      "creep");
  return !name.starts_with('c') ||
         std::ranges::any_of(starts, [&](const std::string& start) { return name.starts_with(start); });
}

class NastranReader {
 public:
  explicit NastranReader(const std::filesystem::path& file) : file_(file), data_(file), systems_(data_) {}

  MeshFile read() {
    const auto& cards = data_.cards();
    const std::size_t nodes = std::ranges::count(cards, "grid", &BulkCard::name);
    const std::size_t elements =
        std::ranges::count_if(cards, [](const BulkCard& card) { return !is_without_bulk(card.name); });
    check_mesh_size(file_, nodes, elements);
    budget_.emplace(file_, nodes, elements);
    const auto defaults = std::ranges::find(cards, "grdset", &BulkCard::name);
    // In this order, since cards may stand in any.
    for (const BulkCard& card : cards) {
      if (card.name == "grid") {
        add_node(card,
                 card.text(1).empty() && defaults != cards.end() ? defaults->integer(1) : card.integer(1));
      }
    }
    for (const BulkCard& card : cards) {
      if (!is_without_bulk(card.name)) {
        add_element(card);
      }
    }
    for (const BulkCard& card : cards) {
      if (card.name == "spc" || card.name == "spc1") {
        add_constrained(card);
      } else if (card.name == "pload4") {
        add_pressed(card);
      } else if (card.name == "bsurfs") {
        add_contact_faces(card);
      } else if (card.name == "bsurf") {
        add_contact_elements(card);
      }
    }
    return finished_file(std::move(builder_), file_);
  }

 private:
  using Indices = std::map<std::int64_t, int>;

  void add_node(const BulkCard& card, std::int64_t system) {
    const auto point = systems_.position(card, 2, system);
    const auto [entry, is_new] = nodes_.try_emplace(card.integer(0), static_cast<int>(builder_.nodes.size()));
    if (is_new) {
      builder_.nodes.push_back(point);
    } else if (builder_.nodes[entry->second] != point) {
      card.line.refuse(
          fmt::format("node {} is defined twice, at different places; renumber the mesh", entry->first));
    }
  }

  [[nodiscard]] int node_in(const BulkCard& card, std::size_t field) const {
    const auto found = nodes_.find(card.integer(field));
    if (found == nodes_.end()) {
      card.line.refuse(
          fmt::format(R"(it uses node "{}", which is not defined; define it, or include its file)",
                      abridged(card.text(field))));
    }
    return found->second;
  }

  void add_element(const BulkCard& card) {
    static const auto all_kinds = bulk_element_kinds();
    const std::string_view typed = trimmed(card.line.text).substr(0, card.name.size());
    const auto kinds = all_kinds.find(card.name);
    if (kinds == all_kinds.end()) {
      card.line.refuse(
          fmt::format("element type {}: {}", abridged(typed),
                      unsupported_cells(card.name.starts_with("cpyra") ? "pyramids" : "such elements")));
    }
    constexpr std::size_t first_node = 2;
    std::vector<int> nodes;
    std::size_t end = 0;
    for (std::size_t place = 0; std::cmp_less(place, kinds->second.back().nodes); ++place) {
      if (card.integer(first_node + place) != 0) {
        nodes.push_back(node_in(card, first_node + place));
        end = place + 1;
      }
    }
    const auto kind = std::ranges::find(kinds->second, std::ssize(nodes), &ElementKind::nodes);
    if (kind == kinds->second.end() || end != nodes.size()) {
      card.line.refuse(
          fmt::format("{} {} lacks nodes; give all its corners, and all its mid-edge nodes or none", typed,
                      card.integer(0)));
    }
    const int index = builder_.add(*kind, std::move(nodes), std::to_string(card.integer(0)));
    if (!elements_.emplace(card.integer(0), index).second) {
      card.line.refuse(fmt::format("element {} is defined twice; renumber the mesh", card.integer(0)));
    }
    // A blank property is the element's own number. Some programs write names there.
    builder_.element_sets[std::string(card.text(card.text(1).empty() ? 0 : 1))].push_back(index);
  }

  /// Those that exist, of the numbers from `first` to `last`.
  std::vector<int> range_of(const Indices& indices, std::int64_t first, std::int64_t last) {
    std::vector<int> found;
    for (auto entry = indices.lower_bound(first); entry != indices.end() && entry->first <= last; ++entry) {
      found.push_back(entry->second);
    }
    budget_->spend(found.size());
    return found;
  }

  void add_constrained(const BulkCard& card) {
    auto& set = builder_.node_sets[fmt::format("SPC {}", card.integer(0))];
    const auto add = [&](std::size_t first, std::size_t last) {
      const auto nodes = range_of(nodes_, card.integer(first), card.integer(last));
      set.insert(set.end(), nodes.begin(), nodes.end());
    };
    if (card.name == "spc") {
      add(1, 1);
      add(4, 4);
      return;
    }
    for (std::size_t field = 2; field < card.fields.size(); ++field) {
      const bool is_range = lower_case(card.text(field)) == "thru";
      add(is_range ? field - 1 : field, is_range ? field + 1 : field);
    }
  }

  /// A face of a solid is given by a corner and the one across it. Of a tetrahedron the second is the corner
  /// off the face, and for a wedge's triangle it is blank.
  [[nodiscard]] int pressed_side(const BulkCard& card, const ImportedCell& cell) const {
    const CellShape& shape = shape_of(cell.type);
    const bool has_second = card.integer(7) != 0;
    for (int side = 0; std::cmp_less(side, shape.facets.size()); ++side) {
      const FacetNodes facet = facet_of(cell, side);
      const auto has = [&](std::size_t field) { return std::ranges::count(facet, node_in(card, field)) > 0; };
      if (shape.corners == 4 ? !has(7)
                             : has(6) && (has_second ? facet.size() == 4 && has(7) : facet.size() == 3)) {
        return side;
      }
    }
    card.line.refuse(fmt::format("its nodes give no face of element {}; correct them", cell.label));
  }

  void add_pressed(const BulkCard& card) {
    auto& surface = builder_.surfaces[fmt::format("PLOAD4 {}", card.integer(0))];
    const bool is_range = lower_case(card.text(6)) == "thru";
    for (const int index : range_of(elements_, card.integer(1), card.integer(is_range ? 7 : 1))) {
      if (const MeshBuilder::Element& element = builder_.elements[index]; element.dimension < 3) {
        surface.faces.push_back(index);
      } else {
        surface.sides.push_back({index, pressed_side(card, element.cell)});
      }
    }
  }

  [[nodiscard]] int element_in(const BulkCard& card, std::size_t field) const {
    const auto found = elements_.find(card.integer(field));
    if (found == elements_.end()) {
      card.line.refuse(
          fmt::format(R"(it uses element "{}", which is not defined; define it, or include its file)",
                      abridged(card.text(field))));
    }
    return found->second;
  }

  /// The side of the solid in `field` that has the three corners after it.
  [[nodiscard]] int side_through(const BulkCard& card, std::size_t field) const {
    const MeshBuilder::Element& element = builder_.elements[element_in(card, field)];
    const std::set corners{node_in(card, field + 1), node_in(card, field + 2), node_in(card, field + 3)};
    const auto sides = element.dimension == 3 ? std::ssize(shape_of(element.cell.type).facets) : 0;
    for (int side = 0; side < sides; ++side) {
      if (std::ranges::count_if(facet_of(element.cell, side),
                                [&](int node) { return corners.contains(node); }) == 3) {
        return side;
      }
    }
    card.line.refuse(fmt::format("its nodes give no face of element {}; correct them", element.cell.label));
  }

  void add_contact_faces(const BulkCard& card) {
    auto& surface = builder_.surfaces[fmt::format("BSURFS {}", card.integer(0))];
    for (std::size_t field = 4; field < card.fields.size(); field += 4) {
      if (!card.text(field).empty()) {
        surface.sides.push_back({element_in(card, field), side_through(card, field)});
      }
    }
  }

  /// A list of elements, in which a range is "1 THRU 9" or "1 THRU 9 BY 2".
  void add_contact_elements(const BulkCard& card) {
    auto& elements = builder_.surfaces[fmt::format("BSURF {}", card.integer(0))].elements;
    BulkCard list = card;
    list.fields.erase(std::remove(list.fields.begin() + 1, list.fields.end(), ""), list.fields.end());
    for (std::size_t field = 1; field < list.fields.size(); ++field) {
      if (lower_case(list.text(field + 1)) != "thru") {
        elements.push_back(element_in(list, field));
        continue;
      }
      const bool has_step = lower_case(list.text(field + 3)) == "by";
      const auto [first, last] = std::minmax({list.integer(field), list.integer(field + 2)});
      const std::int64_t step = has_step ? list.integer(field + 4) : 1;
      if (first < 1 || step < 1) {
        card.line.refuse("it has a broken range of elements; write first, THRU, last, and BY a step above 0");
      }
      for (auto entry = elements_.lower_bound(first); entry != elements_.end() && entry->first <= last;
           ++entry) {
        budget_->spend(1);
        if ((entry->first - list.integer(field)) % step == 0) {
          elements.push_back(entry->second);
        }
      }
      field += has_step ? 4 : 2;
    }
  }

  std::filesystem::path file_;
  BulkData data_;
  CoordinateSystems systems_;
  std::optional<SetBudget> budget_;
  MeshBuilder builder_;
  Indices nodes_;
  Indices elements_;
};

}  // namespace

MeshFile read_nastran_mesh(const std::filesystem::path& file) {
  return NastranReader(file).read();
}

}  // namespace tribodamage::mesh
