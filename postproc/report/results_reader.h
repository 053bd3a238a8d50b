#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "postproc/hdf5/hdf5_group.h"

namespace tribodamage::postproc {

/// Reads a finished results.h5, by the paths in docs/outputs.md. What is not there is empty.
/// Every call throws std::system_error if the file cannot be read.
class ResultsReader {
 public:
  using Numbers = std::vector<double>;
  /// Columns by name.
  using Table = std::map<std::string, Numbers>;

  explicit ResultsReader(const std::filesystem::path& file);

  /// A row after another.
  [[nodiscard]] Numbers numbers(const std::string& path) const;
  [[nodiscard]] std::vector<std::size_t> indices(const std::string& path) const;
  [[nodiscard]] Table table(const std::string& name) const;
  /// The paths of a group's members, in order and with a final slash: "frames/000000/".
  [[nodiscard]] std::vector<std::string> members(const std::string& group) const;

 private:
  [[nodiscard]] bool has(const std::string& path) const;
  [[nodiscard]] std::vector<std::string> names_in(const std::string& group) const;

  Hdf5Handle file_;
};

}  // namespace tribodamage::postproc
