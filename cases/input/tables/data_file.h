#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cases/input/keys/key.h"

namespace tribodamage::cases {

/// A column that a file of test data may have.
struct ColumnName {
  std::string_view name;
  std::string_view aliases;     ///< in lower case, separated by spaces; "*" takes any one other heading
  bool is_flag = false;         ///< yes or no, and not a number
  bool marks_run_outs = false;  ///< a number may be written ">1e7" or "1e7+"
};

/// Test data in named columns. Every fault is a BadInput that names the file and the line.
class DataFile {
 public:
  /// `columns` is as in `--columns stress:MPa,skip,life:h`. If it is empty, the header gives the names.
  /// It is absent for a file that has no such option.
  DataFile(const std::filesystem::path& file, std::span<const ColumnName> known,
           std::optional<std::string_view> columns = std::nullopt);

  [[nodiscard]] std::size_t size() const { return lines_.size(); }
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines_[row]; }
  [[nodiscard]] bool has(std::string_view name) const { return columns_.contains(name); }
  /// As the file writes it; empty for a count.
  [[nodiscard]] const std::string& unit(std::string_view name) const { return column(name).unit; }
  /// The first of `si_units` that the column converts to. An empty one stands for a count.
  [[nodiscard]] std::string_view si_unit(std::string_view name,
                                         const std::vector<std::string_view>& si_units) const;
  /// In SI. A flag is 0 or 1.
  [[nodiscard]] std::vector<double> values(std::string_view name, std::string_view si_unit,
                                           const Range& range) const;
  /// By their marks, or by a column `runout` or `failed`.
  [[nodiscard]] std::vector<bool> run_outs() const;

  [[noreturn]] void refuse(std::string_view message) const;
  [[noreturn]] void refuse(std::size_t row, std::string_view message) const;

 private:
  struct Column {
    std::string unit;
    std::vector<double> values;
  };

  [[nodiscard]] const Column& column(std::string_view name) const;
  void read(std::string_view text, std::span<const ColumnName> known,
            std::optional<std::string_view> columns);

  std::string file_;
  std::string_view hint_;
  std::map<std::string, Column, std::less<>> columns_;
  std::vector<std::size_t> lines_;
  std::vector<bool> marked_;
};

}  // namespace tribodamage::cases
