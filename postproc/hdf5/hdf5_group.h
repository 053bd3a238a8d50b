#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "solver/problem/frame.h"

namespace tribodamage::postproc {

/// Owns one of HDF5's identifiers.
class Hdf5Handle {
 public:
  /// Throws std::system_error if `id` reports a failure.
  explicit Hdf5Handle(std::int64_t id);
  ~Hdf5Handle();
  Hdf5Handle(Hdf5Handle&& other) noexcept;
  Hdf5Handle& operator=(Hdf5Handle&& other) noexcept;

  [[nodiscard]] std::int64_t id() const { return id_; }
  /// Closing may write, and only this way of closing reports a failure.
  void close();

 private:
  std::int64_t id_;
};

/// A group of an HDF5 file. Every call throws std::system_error if it fails.
///
/// Any text may serve as a name: '/', '%', control characters and a lone '.' are stored as %XX.
class Hdf5Group {
 public:
  /// The root of a new file.
  static Hdf5Group create_file(const std::filesystem::path& path);
  /// The root of a file that is only read.
  static Hdf5Group open_file(const std::filesystem::path& path);

  /// The root of a file that is written on.
  static Hdf5Group reopen_file(const std::filesystem::path& path);

  /// From the root.
  [[nodiscard]] std::string path() const;
  /// The subgroup of that name, made if need be.
  [[nodiscard]] Hdf5Group group(std::string_view name) const;
  /// Gives the object at the path `target` a second name here, without a copy.
  void link(std::string_view name, const std::string& target) const;

  void set_attribute(const char* name, std::string_view text) const;
  void set_attribute(const char* name, int value) const;

  /// In place of the given values: room in the file for so many rows, which are to be written later.
  using Room = std::optional<std::int64_t>;

  /// Rows × components, or a vector if there is one component.
  void write(std::string_view name, const solver::Array& array, Room room = {}) const;
  void write(std::string_view name, std::span<const std::int64_t> indices, Room room = {}) const;
  void write(std::string_view name, double value, std::string_view unit) const;
  void write(std::string_view name, std::string_view text) const;
  /// Each under its name. The attribute `order` lists them.
  void write(const std::vector<solver::Array>& arrays, Room room = {}) const;

  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] bool is_group(std::string_view name) const;
  /// In their `order`, or else sorted.
  [[nodiscard]] std::vector<std::string> names() const;
  /// Empty if there is none.
  [[nodiscard]] std::string text_attribute(const char* name) const;
  [[nodiscard]] int integer_attribute(const char* name) const;
  [[nodiscard]] solver::Array read_array(std::string_view name) const;
  [[nodiscard]] std::vector<solver::Array> read_arrays() const;
  [[nodiscard]] double read_number(std::string_view name) const;
  [[nodiscard]] std::string read_text(std::string_view name) const;

  /// On the root this completes the file, and every other group must have gone before.
  void close() { handle_.close(); }

 private:
  explicit Hdf5Group(std::int64_t id) : handle_(id) {}

  Hdf5Handle handle_;
};

}  // namespace tribodamage::postproc
