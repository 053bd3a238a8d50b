#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include <pugixml.hpp>
#include <zip.h>

namespace tribodamage::cases {

/// The parts of a workbook or an X3P file. Every fault is a BadInput, and the caller names the file.
class ZipArchive {
 public:
  [[nodiscard]] static bool is_one(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

  /// `bytes` must outlive it.
  explicit ZipArchive(std::string_view bytes);

  /// Letter case does not count in the names of parts.
  [[nodiscard]] bool has(const std::string& part) const;
  /// The path of the first part with this name in any folder, or an empty one.
  [[nodiscard]] std::string find(const std::string& name) const;
  /// All that is read counts towards `limits::unpacked`.
  std::string read(const std::string& part);
  /// The names of its elements and attributes lose their prefixes, which writers choose freely. No entity or
  /// other file is looked up.
  pugi::xml_document read_xml(const std::string& part);

 private:
  std::unique_ptr<zip_t, decltype(&zip_discard)> zip_;
  std::size_t unpacked_ = 0;
};

}  // namespace tribodamage::cases
