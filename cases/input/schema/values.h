#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "cases/input/keys/key.h"
#include "cases/input/toml/node.h"
#include "materials/base/quantity.h"

// One node, read by its key's declaration. Each function throws BadInput with the rule and the remedy.
namespace tribodamage::cases {

/// In SI.
double number_of(const Node& node, const Key& key);
std::vector<double> numbers_of(const Node& node, const Key& key);
bool flag_of(const Node& node, const Key& key);
std::string text_of(const Node& node, const Key& key);
std::vector<std::string> texts_of(const Node& node, const Key& key);
/// One, or for Kind::names one or more.
std::vector<std::string> names_of(const Node& node, const Key& key);
/// The index among the key's choices.
std::size_t choice_of(const Node& node, const Key& key);
std::vector<std::size_t> choices_of(const Node& node, const Key& key);

/// A constant, a formula or a table. A table's file is looked for from `folder`, and its rows replace its
/// name in `node`, so that the resolved case needs no other file.
materials::Quantity quantity_of(Node& node, const Key& key, const std::string& path,
                                const std::filesystem::path& folder);

}  // namespace tribodamage::cases
