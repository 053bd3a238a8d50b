#pragma once

#include <cstddef>
#include <filesystem>

// A few bytes of a file can ask for a vast mesh. These refuse it before it is made.
namespace tribodamage::mesh {

/// Throws BadInput if such a mesh is past a limit, or past the machine's memory.
void check_mesh_size(const std::filesystem::path& file, std::size_t nodes, std::size_t elements);

/// The same for so many values of fields.
void check_field_size(const std::filesystem::path& file, double values);

/// Counts what is put into the sets of a mesh, since sets of sets multiply.
class SetBudget {
 public:
  SetBudget(std::filesystem::path file, std::size_t nodes, std::size_t elements);

  /// Throws BadInput once the members are too many.
  void spend(std::size_t members);

 private:
  std::filesystem::path file_;
  std::size_t left_;
};

}  // namespace tribodamage::mesh
