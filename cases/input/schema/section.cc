#include "cases/input/schema/section.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "cases/input/schema/schema.h"
#include "cases/input/schema/values.h"
#include "cases/input/toml/toml_parser.h"
#include "materials/base/failure.h"
#include "materials/base/nearest_name.h"
#include "materials/base/text.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

bool has_declared_form(const Node& node, const Key& key) {
  if (key.kind == Kind::table_list) {
    return node.is_table_list() || (node.type == Node::Type::array && node.children.empty());
  }
  return node.type == Node::Type::table;
}

}  // namespace

Section::Section(Reading& reading, Node& node, std::string path, std::string declared_path)
    : reading_(&reading), node_(&node), path_(std::move(path)), declared_path_(std::move(declared_path)) {
  check_keys();
}

const Key& Section::declaration(std::string_view key) const {
  const Key* found = find_key(child_path(declared_path_, key), *reading_->schema);
  if (found == nullptr) {
    throw std::logic_error(fmt::format("the key {} is read but not declared", path_of(key)));
  }
  return *found;
}

void Section::check_keys() const {
  const auto keys = keys_in(declared_path_, *reading_->schema);
  for (const Node& child : node_->children) {
    const auto known = std::ranges::find(keys, child.name, &Key::name);
    if (known == keys.end()) {
      reject_unknown(child);
    } else if (const Key& key = **known; key.holds_tables() && !has_declared_form(child, key)) {
      diagnostics().reject(path_of(child.name), fmt::format("it must be {}", key.expected()));
    }
  }
  for (const Key* key : keys) {
    if (key->required) {
      require(key->name(), "");
    }
  }
}

void Section::reject_unknown(const Node& child) const {
  std::vector<std::string> names;

  for (const Key* key : keys_in(declared_path_, *reading_->schema)) {
    names.emplace_back(key->name());
  }
  std::vector<std::string> homes;
  for (const Key& key : *reading_->schema) {
    if (key.name() == child.name) {
      homes.emplace_back(key.path);
    }
  }
  const auto nearest = nearest_name(child.name, names);
  std::string remedy = fmt::format("here you can use {}", listed(names));
  if (nearest) {
    remedy = fmt::format("did you mean {}{}?", *nearest, homes.empty() ? "" : ", or " + listed(homes));
    if (!has(*nearest)) {
      diagnostics().doubt(path_of(*nearest));
    }
  } else if (!homes.empty()) {
    remedy = fmt::format("did you mean {}?", listed(homes));
    diagnostics().doubt(homes.size() == 1 ? homes.front() : path_of(child.name));
  }
  const bool is_table = child.type == Node::Type::table || child.is_table_list();
  diagnostics().reject(path_of(child.name),
                       fmt::format("there is no such {}; {}", is_table ? "table or key" : "key", remedy));
}

std::optional<Section> Section::table(std::string_view key) const {
  Node* node = node_->find(key);
  if (node == nullptr || node->type != Node::Type::table) {
    return std::nullopt;
  }
  return Section(*reading_, *node, path_of(key), declaration(key).inner_path());
}

Section Section::table_or_defaults(std::string_view key) const {
  if (auto given = table(key)) {
    return *given;
  }
  Node& added = node_->children.emplace_back(Node{.name = std::string(key)});
  return {*reading_, added, path_of(key), declaration(key).inner_path()};
}

std::vector<Section> Section::entries(std::string_view key) const {
  const Key& declared = declaration(key);
  Node* node = node_->find(key);
  std::vector<Section> sections;
  if (node == nullptr || !has_declared_form(*node, declared)) {
    return sections;
  }
  if (node->children.size() > declared.max_entries) {
    diagnostics().reject(path_of(key), fmt::format("there are {}, and the limit is {}", node->children.size(),
                                                   declared.max_entries));
    return sections;
  }
  for (Node& child : node->children) {
    const bool named = declared.kind == Kind::named_tables;
    const std::string path =
        named ? child_path(path_of(key), child.name) : element_path(path_of(key), sections.size());
    if (child.type != Node::Type::table) {
      diagnostics().reject(path, fmt::format("it must stand in {}", declared.expected()));
      diagnostics().doubt(path_of(key));
      continue;
    }
    if (named) {
      check_name(path, child.name);
    }
    sections.push_back(Section(*reading_, child, path, declared.inner_path()));
  }
  return sections;
}

bool Section::read(std::string_view key, const std::function<void(Node&, const Key&)>& parse) const {
  const Key& declared = declaration(key);
  Node* node = node_->find(key);
  if (node == nullptr) {
    auto fallback = parse_toml_value(declared.fallback);
    if (!fallback) {
      return false;
    }
    fallback->name = key;
    node = &node_->children.emplace_back(std::move(*fallback));
  }
  node->taken = true;
  try {
    parse(*node, declared);
  } catch (const BadInput& fault) {
    diagnostics().reject(path_of(key), fault.what());
  }
  return !doubts(key);
}

bool Section::store(std::string_view key, double& target) const {
  return read(key, [&](Node& node, const Key& declared) { target = number_of(node, declared); });
}

bool Section::store(std::string_view key, int& target) const {
  return read(key,
              [&](Node& node, const Key& declared) { target = static_cast<int>(number_of(node, declared)); });
}

bool Section::store(std::string_view key, bool& target) const {
  return read(key, [&](Node& node, const Key& declared) { target = flag_of(node, declared); });
}

bool Section::store(std::string_view key, std::string& target) const {
  return read(key, [&](Node& node, const Key& declared) { target = text_of(node, declared); });
}

bool Section::store(std::string_view key, materials::Quantity& target) const {
  return read(key, [&](Node& node, const Key& declared) {
    if (node.find("table") != nullptr) {
      limits::table_rows.enforce(reading_->table_rows);  // once past it, no more files are read
    }
    target = quantity_of(node, declared, path_of(key), reading_->folder);
    limits::table_rows.enforce(reading_->table_rows += target.knots().size());
    if (!target.is_constant()) {
      reading_->functions.push_back(target);
    }
  });
}

bool Section::store(std::string_view key, std::vector<double>& target) const {
  return read(key, [&](Node& node, const Key& declared) { target = numbers_of(node, declared); });
}

bool Section::store(std::string_view key, std::size_t& target) const {
  return read(key, [&](Node& node, const Key& declared) { target = choice_of(node, declared); });
}

bool Section::store(std::string_view key, std::vector<std::size_t>& target) const {
  return read(key, [&](Node& node, const Key& declared) { target = choices_of(node, declared); });
}

bool Section::use_text(std::string_view key, const std::function<void(const std::string&)>& use) const {
  return read(key, [&](Node& node, const Key& declared) { use(text_of(node, declared)); });
}

bool Section::use_file(std::string_view key,
                       const std::function<void(const std::filesystem::path&)>& use) const {
  return read(key, [&](Node& node, const Key& declared) {
    const std::filesystem::path file = reading_->folder / text_of(node, declared);
    use(file);
    node.text = std::filesystem::absolute(file).string();
  });
}

bool Section::store_reference(std::string_view key, std::string_view list,
                              const std::vector<std::string>& names, std::size_t& target) const {
  std::string name;
  if (!store(key, name)) {
    return false;
  }
  if (const auto found = std::ranges::find(names, name); found != names.end()) {
    target = found - names.begin();
    return true;
  }
  if (diagnostics().doubts(list)) {
    diagnostics().doubt(path_of(key));
  } else {
    diagnostics().reject(path_of(key), fmt::format("there is no [{}.{}]; {}", list, abridged(name),
                                                   names.empty() ? "add it" : suggestion(name, names)));
  }
  return false;
}

void Section::fill_in(std::string_view key, double number) const {
  node_->children.push_back(number_node(std::string(key), number));
}

void Section::fill_in(std::string_view key, const std::vector<double>& numbers) const {
  Node& list = node_->children.emplace_back(Node{.type = Node::Type::array, .name = std::string(key)});
  for (const double number : numbers) {
    list.children.push_back(number_node("", number));
  }
}

void Section::replace(Node value) const {
  remove(value.name);
  node_->children.push_back(std::move(value));
}

void Section::remove(std::string_view key) const {
  node_->children.remove_if([&](const Node& child) { return child.name == key; });
}

void Section::require(std::string_view key, std::string_view reason) const {
  if (!has(key) && !doubts(key)) {
    diagnostics().reject(path_of(key),
                         fmt::format("missing{}{}; give {}", reason.empty() ? "" : ", and needed ", reason,
                                     declaration(key).expected()));
  }
}

void Section::refuse(std::string_view key, std::string_view message) const {
  if (has(key) && !doubts(key)) {
    diagnostics().reject(path_of(key), message);
  }
}

void Section::check_name(const std::string& path, const std::string& name) const {
  if (trimmed(name).empty() || name.size() > limits::name.most || name.find('/') != std::string::npos ||
      postproc::printable(name) != name) {
    diagnostics().conflict(
        path, fmt::format("a name has 1 to {} bytes, and no slash or control character; rename it",
                          limits::name.most));
  }
}

}  // namespace tribodamage::cases
