#pragma once

#include <string>
#include <vector>

#include "cases/input/keys/key.h"
#include "cases/input/toml/node.h"

namespace tribodamage::cases {

/// A key that a sweep varies.
struct SweepTarget {
  std::vector<std::string> parts;  ///< of its path; an index is a part
  std::string path;                ///< "boundaries[0].pressure"
  const Key* key = nullptr;
  bool is_number = false;  ///< or an entry of a list of numbers

  /// Throws BadInput unless `typed` is a key of a case, within the bodies, materials and lists that
  /// `document` has.
  SweepTarget(const std::string& typed, Node& document);

  /// One of the two paths is the other, or lies within it.
  [[nodiscard]] bool overlaps(const std::vector<std::string>& other) const;
  /// Null if the document does not give it.
  [[nodiscard]] Node* find_in(Node& document) const;
  /// Also makes the tables on the way.
  void put_in(Node& document, Node value) const;
  /// A number in SI, rounded to 12 digits, as this key takes it. It is placed in the file where `origin` is.
  [[nodiscard]] Node node_of(double number, const Node& origin) const;
};

}  // namespace tribodamage::cases
