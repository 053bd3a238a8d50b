#pragma once

#include <cstddef>
#include <span>
#include <string>

namespace tribodamage::postproc {

/// CRC-32, with the length. It tells an accident, and is no defence against a forgery.
class Checksum {
 public:
  template <typename Values>
  Checksum& add(const Values& values) {
    return add_bytes(std::as_bytes(std::span(values)));
  }
  [[nodiscard]] std::string text() const;

 private:
  Checksum& add_bytes(std::span<const std::byte> bytes);

  unsigned long crc_ = 0;
  std::size_t length_ = 0;
};

}  // namespace tribodamage::postproc
