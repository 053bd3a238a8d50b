#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <string>
#include <string_view>

namespace tribodamage::cases {

/// A TOML value that keeps the order and the lines of its file.
struct Node {  // NOLINT(misc-no-recursion): a tree of bounded depth
  enum class Type : std::uint8_t { table, array, text, number, flag, date };

  Type type = Type::table;
  std::string name;  ///< in its table
  std::string text;  ///< of a text, or how any other single value is written
  double number = 0;
  std::list<Node> children;  ///< a list, so that adding a default moves no other node
  std::size_t line = 0;      ///< 0 if it is not from the file
  std::string file;          ///< empty, unless it is from an included file
  bool from_command_line = false;
  bool taken = false;  ///< the reader has stored it, as the value of one key

  [[nodiscard]] Node* find(std::string_view child);
  [[nodiscard]] bool is_table_list() const;
};

Node text_node(std::string name, std::string text);
Node number_node(std::string name, double number);

/// As a TOML value. With `line_per_row`, a list of lists takes a line for each.
std::string inline_toml(const Node& node, bool line_per_row = false);
/// As a TOML file, in which a table has a header unless it is the value of a key.
std::string toml_document(const Node& root);

/// "contact.friction".
std::string child_path(std::string_view parent, std::string_view name);
/// "probes[0]".
std::string element_path(std::string_view list, std::size_t index);

}  // namespace tribodamage::cases
