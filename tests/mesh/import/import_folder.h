#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "mesh/import/imported.h"
#include "tests/postproc/scratch_folder.h"

namespace tribodamage::mesh {

using Point = std::array<double, 3>;
using Facets = std::vector<std::vector<int>>;

class ImportFolder : public testing::Test {
 protected:
  /// Returns its path.
  std::filesystem::path write(const std::string& name, const std::string& bytes);
  [[nodiscard]] const std::filesystem::path& path() const { return folder_.path(); }

 private:
  postproc::ScratchFolder folder_;
};

/// "[key] message" of the BadInput that `work` throws, or "accepted".
std::string refusal(const std::function<void()>& work);

/// `text` with its first `from` changed, which must be there.
std::string changed(std::string text, const std::string& from, const std::string& to);

/// A unit cell in a format's own order, which is given as its manual gives it: each further node by the
/// corners that it lies between, as in "01 12 20".
std::vector<Point> unit_cell(CellType type, const std::string& further_nodes);

/// Each node of the first cell must be where VTK's cell of that kind has it.
void expect_vtk_order(const ImportedMesh& mesh, CellType type);

template <typename Number>
std::string bytes_of(std::initializer_list<Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(Number)};
}

}  // namespace tribodamage::mesh
