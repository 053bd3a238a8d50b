#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "postproc/pages/page.h"

namespace tribodamage::postproc {

/// What a command found: a table for people, summary.json, warnings, report.html, and other files.
class Report {
 public:
  using Numbers = std::vector<double>;
  using Value = std::variant<double, std::size_t, bool, std::string, Numbers, std::vector<Numbers>>;

  Report();
  ~Report();
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;

  /// `place` is a JSON pointer, "/renewal/at". A number that is not finite becomes null.
  void set(const std::string& place, const Value& value);
  /// Under a name of the user's, which may hold any character.
  void set_named(const std::string& place, const std::string& name, const Value& value);

  /// These two are for report.html, which opens with the answers: a paragraph each, in plain words.
  void title(std::string text) { page_.title = std::move(text); }
  void answer(std::string text) { page_.answers.push_back(std::move(text)); }

  void heading(std::string_view title);
  /// A label and its value, or the cells of one row of columns.
  void row(const std::vector<std::string>& cells);
  void warn(const std::string& code, const std::string& message);

  /// `text` is called only if the results are written. The page shows a TOML file too.
  void add_file(const std::string& name, std::function<std::string()> text);
  /// Likewise the file `name`, "fit.svg", which is also a figure of report.html, in the order of the names.
  void add_plot(const std::string& name, std::function<Plot()> plot);

  [[nodiscard]] const std::string& table() const { return table_; }
  [[nodiscard]] const std::string& warnings() const { return warnings_; }
  [[nodiscard]] std::string json() const;

  /// Replaces summary.json, report.html and all of `own_files`, the names that this command can write.
  void write(const std::filesystem::path& folder, bool force,
             const std::vector<std::filesystem::path>& own_files) const;

 private:
  struct Summary;
  std::unique_ptr<Summary> summary_;
  std::string table_;
  std::string warnings_;
  std::map<std::string, std::function<std::string()>> files_;
  std::map<std::string, std::function<Plot()>> plots_;
  Page page_;
};

/// A unit in which to show a time, a distance or a count.
struct ShownUnit {
  double size = 1;  ///< in SI
  std::string name;

  [[nodiscard]] std::string operator()(double value, int digits = 5) const;
  /// "time [h]".
  [[nodiscard]] std::string label(std::string_view quantity) const;
};

/// For values up to `largest` in `si_unit`: "s", "m", or empty for a count.
ShownUnit shown_unit(double largest, std::string_view si_unit);

}  // namespace tribodamage::postproc
