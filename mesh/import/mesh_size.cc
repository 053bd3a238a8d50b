#include "mesh/import/mesh_size.h"

#include <algorithm>
#include <utility>

#include "materials/base/limits.h"
#include "materials/base/memory.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

// The least that the readers take, so that no mesh is refused that could be read.
constexpr double bytes_a_node = 50;
constexpr double bytes_an_element = 200;

/// A tiny mesh may have as many sets as one of this size.
constexpr std::size_t least_counted_size = 10'000;

}  // namespace

void check_mesh_size(const std::filesystem::path& file, std::size_t nodes, std::size_t elements) {
  naming(file, [&] {
    limits::nodes.enforce(nodes);
    limits::elements.enforce(elements);
    require_memory(
        (bytes_a_node * static_cast<double>(nodes)) + (bytes_an_element * static_cast<double>(elements)),
        "its mesh", "coarsen it");
  });
}

void check_field_size(const std::filesystem::path& file, double values) {
  naming(file, [&] {
    require_memory(values * sizeof(double), "holding its fields", "write fewer fields or frames");
  });
}

SetBudget::SetBudget(std::filesystem::path file, std::size_t nodes, std::size_t elements)
    : file_(std::move(file)),
      left_(limits::set_members.most * std::max(nodes + elements, least_counted_size)) {}

void SetBudget::spend(std::size_t members) {
  if (members > left_) {
    refuse_file(file_, limits::set_members.rule());
  }
  left_ -= members;
}

}  // namespace tribodamage::mesh
