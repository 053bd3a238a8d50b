#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "cases/input/keys/key.h"
#include "cases/input/schema/schema.h"
#include "cases/input/toml/diagnostics.h"
#include "cases/input/toml/node.h"
#include "materials/base/quantity.h"

namespace tribodamage::cases {

/// What the sections of one case share while it is read.
struct Reading {
  std::filesystem::path folder;  ///< of the case file
  Diagnostics diagnostics;
  std::vector<materials::Quantity> functions;  ///< every formula and table
  const Schema* schema = nullptr;
  std::size_t table_rows = 0;  ///< so far
};

/// One table of a case, read by the declarations of its keys. A fault goes to the findings, and reading
/// goes on. Copies refer to the same table.
class Section {
 public:
  /// The top of the file.
  Section(Reading& reading, Node& root) : Section(reading, root, "", "") {}

  [[nodiscard]] const std::string& name() const { return node_->name; }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string path_of(std::string_view key) const { return child_path(path_, key); }
  [[nodiscard]] Diagnostics& diagnostics() const { return reading_->diagnostics; }
  [[nodiscard]] bool has(std::string_view key) const { return node_->find(key) != nullptr; }
  [[nodiscard]] bool doubts(std::string_view key) const { return diagnostics().doubts(path_of(key)); }

  /// Nothing if it is absent, or is no table.
  [[nodiscard]] std::optional<Section> table(std::string_view key) const;
  /// Added if it is absent, to take its defaults.
  [[nodiscard]] Section table_or_defaults(std::string_view key) const;
  /// The tables of [key.NAME] or [[key]], in the order of the file.
  [[nodiscard]] std::vector<Section> entries(std::string_view key) const;

  /// Stores the key's value or its default, and says whether it did. Otherwise `target` is left alone.
  bool store(std::string_view key, double& target) const;
  bool store(std::string_view key, int& target) const;
  bool store(std::string_view key, bool& target) const;
  bool store(std::string_view key, std::string& target) const;
  bool store(std::string_view key, materials::Quantity& target) const;
  bool store(std::string_view key, std::vector<double>& target) const;
  /// The index of a choice, or of each in a list.
  bool store(std::string_view key, std::size_t& target) const;
  bool store(std::string_view key, std::vector<std::size_t>& target) const;

  template <typename Choice>
  requires std::is_enum_v<Choice>
  bool store(std::string_view key, Choice& target) const {
    std::size_t index = 0;
    const bool stored = store(key, index);
    target = stored ? static_cast<Choice>(index) : target;
    return stored;
  }

  template <typename Value>
  bool store(std::string_view key, std::optional<Value>& target) const {
    Value value{};
    const bool stored = store(key, value);
    target = stored ? value : target;
    return stored;
  }

  /// Calls `use` with the key's text, and takes a BadInput from it as the key's fault. Says whether all went
  /// well.
  bool use_text(std::string_view key, const std::function<void(const std::string&)>& use) const;
  /// The same for a file, whose path the resolved case then holds in full.
  bool use_file(std::string_view key, const std::function<void(const std::filesystem::path&)>& use) const;
  /// As `store`, for a value of a form of its own. `parse` throws BadInput.
  bool read(std::string_view key, const std::function<void(Node&, const Key&)>& parse) const;

  /// Stores the index among `names` of the name that the key gives. `list` is the table that holds them.
  bool store_reference(std::string_view key, std::string_view list, const std::vector<std::string>& names,
                       std::size_t& target) const;

  /// Adds a default that depends on other keys.
  void fill_in(std::string_view key, double number) const;
  void fill_in(std::string_view key, const std::vector<double>& numbers) const;

  /// Puts in a value that another key stands for, in place of any that is there.
  void replace(Node value) const;
  void remove(std::string_view key) const;

  /// A fault if the key is absent. `reason` says what needs it.
  void require(std::string_view key, std::string_view reason) const;
  /// A fault if the key is present.
  void refuse(std::string_view key, std::string_view message) const;
  /// For the name of a body, a material or a probe, which also goes into the results.
  void check_name(const std::string& path, const std::string& name) const;

 private:
  Section(Reading& reading, Node& node, std::string path, std::string declared_path);

  [[nodiscard]] const Key& declaration(std::string_view key) const;
  void check_keys() const;
  void reject_unknown(const Node& child) const;

  Reading* reading_;
  Node* node_;
  std::string path_;           ///< "bodies.pad", "probes[0]"
  std::string declared_path_;  ///< "bodies.NAME", "probes"
};

}  // namespace tribodamage::cases
