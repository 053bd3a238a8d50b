#pragma once

#include <array>
#include <cstdint>

namespace tribodamage::mesh {

enum class CellKind : std::uint8_t { line, triangle, quadrilateral, tetrahedron, wedge, hexahedron };

template <int dim>
inline constexpr CellKind hypercube = dim == 1   ? CellKind::line
                                      : dim == 2 ? CellKind::quadrilateral
                                                 : CellKind::hexahedron;

/// Those of the quadratic hypercube. No other kind has as many.
template <int dim>
inline constexpr int most_cell_nodes = dim == 1   ? 3
                                       : dim == 2 ? 9
                                                  : 27;

/// Which of the three nodes along `direction` a hypercube's node is. The first direction runs fastest.
constexpr int tensor_index(int node, int direction) {
  for (int d = 0; d < direction; ++d) {
    node /= 3;
  }
  return node % 3;
}

/// The nodes of one quadratic cell or facet, in the order of its ReferenceElement.
template <int dim>
class CellNodes {
 public:
  CellNodes() = default;
  explicit CellNodes(CellKind kind) : kind_(kind) {}

  [[nodiscard]] CellKind kind() const { return kind_; }
  [[nodiscard]] bool is_hypercube() const { return kind_ == hypercube<dim>; }
  [[nodiscard]] int size() const {
    constexpr std::array counts{3, 6, 9, 10, 18, 27};
    return counts[static_cast<int>(kind_)];
  }

  [[nodiscard]] int& operator[](std::ptrdiff_t k) { return numbers_[k]; }
  [[nodiscard]] const int& operator[](std::ptrdiff_t k) const { return numbers_[k]; }
  [[nodiscard]] int* begin() { return numbers_.data(); }
  [[nodiscard]] int* end() { return begin() + size(); }
  [[nodiscard]] const int* begin() const { return numbers_.data(); }
  [[nodiscard]] const int* end() const { return begin() + size(); }

 private:
  std::array<int, most_cell_nodes<dim>> numbers_{};
  CellKind kind_ = hypercube<dim>;
};

}  // namespace tribodamage::mesh
