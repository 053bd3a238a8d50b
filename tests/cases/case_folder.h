#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "cases/input/case/case.h"

namespace tribodamage::cases {

using Settings = std::vector<std::string>;

/// A cylinder that slides on a block, with heat. Its `friction` is on line 21.
extern const std::string sliding_pair;
/// The same bodies at rest.
extern const std::string static_pair;
/// A block held at its bottom, with a pressure on its top.
extern const std::string lone_block;

/// `text` without the lines that start with `start`.
std::string without(const std::string& text, std::string_view start);

/// Every value of a problem, with its formulas and tables evaluated at a few conditions.
std::string fingerprint(const solver::Problem& problem);

/// A temporary folder, with a space and Cyrillic in its name.
class CaseFolder {
 public:
  CaseFolder();
  CaseFolder(const CaseFolder&) = delete;
  CaseFolder(CaseFolder&&) = delete;
  CaseFolder& operator=(const CaseFolder&) = delete;
  CaseFolder& operator=(CaseFolder&&) = delete;
  ~CaseFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  void write(const std::string& name, std::string_view bytes) const;
  /// Saves `text` as case.toml, and reads it.
  [[nodiscard]] Case read(std::string_view text, const Settings& settings = {}) const;
  /// The lines of the refusal, or none if the case is accepted.
  [[nodiscard]] std::vector<std::string> faults(std::string_view text, const Settings& settings = {}) const;

 private:
  std::filesystem::path path_;
};

}  // namespace tribodamage::cases
