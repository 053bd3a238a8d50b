#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "mesh/cells/mesh.h"
#include "mesh/shapes/layout.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// Every byte of some values, by which to tell whether two calls have the same arguments. Arrays are not
/// copied, so they must outlive it.
///
/// A struct is taken apart by a structured binding, which does not compile once it has another member.
class CacheKey {
 public:
  template <typename Value>
  requires std::is_arithmetic_v<Value> || std::is_enum_v<Value>
  void add(Value value) { copied_.append(reinterpret_cast<const char*>(&value), sizeof value); }

  template <typename Value>
  void add(const std::vector<Value>& values) {
    add(values.size());
    if constexpr (std::is_arithmetic_v<Value>) {
      add_array(values.data(), values.size());
    } else {
      std::ranges::for_each(values, [this](const Value& value) { add(value); });
    }
  }

  template <typename Value, std::size_t size>
  void add(const std::array<Value, size>& values) {
    std::ranges::for_each(values, [this](const Value& value) { add(value); });
  }

  template <int rows, int columns>
  void add(const Eigen::Matrix<double, rows, columns>& matrix) {
    if constexpr (rows == Eigen::Dynamic) {
      add_all(matrix.rows(), matrix.cols());
      add_array(matrix.data(), matrix.size());
    } else {
      std::for_each_n(matrix.data(), matrix.size(), [this](double value) { add(value); });
    }
  }

  template <int order>
  void add(const Eigen::SparseMatrix<double, order>& matrix) {
    is_whole_ = is_whole_ && matrix.isCompressed();
    add_all(matrix.rows(), matrix.cols(), matrix.nonZeros());
    add_array(matrix.outerIndexPtr(), matrix.outerSize());
    add_array(matrix.innerIndexPtr(), matrix.nonZeros());
    add_array(matrix.valuePtr(), matrix.nonZeros());
  }

  void add(const mesh::Shape& shape) {
    const auto& [kind, length, height, radius, is_upper, geometry, width, is_halved, imported, edge, crown] =
        shape;
    add_all(kind, length, height, radius, is_upper, geometry, width, is_halved, edge, crown);
    is_whole_ = is_whole_ && !imported;
  }

  void add(const mesh::Layout& layout) {
    const auto& [arcs, depths, across, solid, swept_arcs, radii, last_round, sectors, is_linear, refined] =
        layout;
    const auto& [finest, largest, size_at, thinning, skin, elongation, coating] = solid;
    add_all(arcs, depths, across, swept_arcs, radii, last_round, sectors, is_linear);
    add_all(finest, largest, thinning, skin, elongation, coating);
    is_whole_ = is_whole_ && !size_at && !refined;
  }

  template <int dim>
  void add(const mesh::CellNodes<dim>& cell) {
    add(cell.kind());
    std::ranges::for_each(cell, [this](int node) { add(node); });
  }

  template <int dim>
  void add(const mesh::Mesh<dim>& mesh) {
    const auto& [nodes, cells, boundary, order, materials, is_axisymmetric, has_lines] = mesh;
    add_all(nodes, cells, order, materials, is_axisymmetric, has_lines, boundary.size());
    for (const auto& [face_nodes, side, cell, cell_side] : boundary) {
      add_all(face_nodes, side, cell, cell_side);
    }
  }

  template <typename Value>
  requires requires(const Value& value, CacheKey& key) { value.add_to(key); }
  void add(const Value& value) { value.add_to(*this); }

  template <typename... Values>
  void add_all(const Values&... values) {
    (add(values), ...);
  }

  /// False if a value holds what cannot be compared, such as a function. Then it equals nothing.
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] std::size_t size() const { return copied_.size() + array_bytes_; }

  [[nodiscard]] std::string bytes() const {
    std::string all;
    all.reserve(size());
    all += copied_;
    std::ranges::for_each(arrays_, [&](std::string_view array) { all += array; });
    return all;
  }

  [[nodiscard]] bool equals(std::string_view bytes) const {
    const auto takes = [&](std::string_view imported) {
      const bool matches = bytes.starts_with(imported);
      bytes.remove_prefix(imported.size());
      return matches;
    };
    return is_whole_ && bytes.size() == size() && takes(copied_) && std::ranges::all_of(arrays_, takes);
  }

 private:
  template <typename Value>
  void add_array(const Value* values, std::size_t count) {
    arrays_.emplace_back(reinterpret_cast<const char*>(values), count * sizeof(Value));
    array_bytes_ += arrays_.back().size();
  }

  std::string copied_;  ///< with the lengths of the arrays
  std::vector<std::string_view> arrays_;
  std::size_t array_bytes_ = 0;
  bool is_whole_ = true;
};

}  // namespace tribodamage::solver
