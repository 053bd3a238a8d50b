#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "cases/input/case/case.h"
#include "cases/input/case/sweep_target.h"
#include "cases/input/schema/section.h"
#include "cases/input/sections/sweep_keys.h"
#include "postproc/sweep/design.h"

namespace tribodamage::cases {

/// The [sweep] of a case. It keeps the case as it was read, so that the file may change meanwhile.
struct Sweep {
  struct Variable {
    SweepTarget target;
    std::string origin;       ///< the key that names it: "sweep.grid[0].key"
    std::vector<Node> nodes;  ///< one for each place on its axis
  };

  std::filesystem::path file;
  Node document;  ///< the rest of the case, without defaults, and with full paths
  Node table;     ///< [sweep] itself, likewise
  SourceLocations places;
  std::set<std::filesystem::path> files;  ///< that any point reads
  postproc::SweepDesign design;
  std::vector<Variable> variables;  ///< as in the design
  bool names_lives = false;
  std::optional<std::size_t> chosen_point;

  /// Makes the paths within `node` full ones, and notes their files. `name` is the key that it is given for.
  void adopt_files(Node& node, const std::string& name);
  /// Throws BadInput if a `--set` value would be overwritten.
  void refuse_overwritten(const std::vector<std::string>& settings) const;
  /// Throws BadInput.
  [[nodiscard]] Case read_point(std::size_t point) const;
  /// The case with its [sweep], which needs no included file or `--set` value.
  [[nodiscard]] std::string text() const;
  /// Every key and its value. A file counts by its contents, wherever it lies.
  [[nodiscard]] std::map<std::string, std::string> identity() const;
};

/// The case as it stands, or else its chosen point. Throws BadInput.
Case case_with_sweep(const Node& document, const std::filesystem::path& file,
                     const std::vector<std::string>& settings);

/// Reads [sweep], once the rest of the case is known to be valid. `document` is the whole case. Throws
/// BadInput.
Sweep read_sweep(Node document, const std::filesystem::path& file);

/// Reads one [[sweep.uncertain]] after another, and draws the samples.
void read_uncertain_keys(const Section& section, Sweep& sweep);

/// The target that a key of `section` names, unless it is at fault.
std::optional<SweepTarget> read_target(const Section& section, Sweep& sweep);
/// Throws BadInput if it is unknown, or is varied already.
SweepTarget new_target(const std::string& typed, Sweep& sweep);
/// On the last axis. Throws BadInput if a number breaks the key's own rules.
void add_variable(Sweep& sweep, Sweep::Variable variable);

}  // namespace tribodamage::cases
