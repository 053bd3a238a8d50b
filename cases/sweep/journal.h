#pragma once

#include <filesystem>
#include <map>
#include <string_view>

#include "cases/input/case/sweep.h"
#include "postproc/sweep/point.h"

namespace tribodamage::cases {

inline constexpr std::string_view journal_file = "sweep.journal";

/// A sweep's finished points, a line each, after a line that identifies the case. A line counts only if it
/// is whole and has its checksum, so a kill at any moment loses only the points under way.
class Journal {
 public:
  /// Reads what there is, if `resumes`, and changes nothing. Throws BadInput if it is of another case.
  Journal(const std::filesystem::path& folder, const Sweep& sweep, bool resumes);

  /// It holds the start of this sweep.
  [[nodiscard]] bool has_begun() const { return valid_bytes_ > 0; }
  [[nodiscard]] const std::map<std::size_t, postproc::SweepPoint>& points() const { return points_; }

  /// Clears what is not to be kept. This and `add` throw WriteFailure.
  void begin();
  void add(std::size_t index, postproc::SweepPoint point);

 private:
  void refuse_changes(const std::string& header, const Sweep& sweep) const;
  void append(const std::string& text);

  std::filesystem::path file_;
  std::map<std::string, std::string> identity_;
  std::size_t valid_bytes_ = 0;
  std::map<std::size_t, postproc::SweepPoint> points_;
};

}  // namespace tribodamage::cases
