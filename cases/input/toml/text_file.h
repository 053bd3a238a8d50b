#pragma once

#include <filesystem>
#include <string>

#include "materials/base/encoding.h"
#include "materials/base/file_bytes.h"

namespace tribodamage::cases {

/// A case, a model, a table or data to fit, as UTF-8 with "\n" line ends. Throws BadInput.
inline std::string read_text_file(const std::filesystem::path& file) {
  return decode_text(whole_file(file, limits::text_file));
}

}  // namespace tribodamage::cases
