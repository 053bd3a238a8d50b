#include "postproc/hdf5/checksum.h"

#include <fmt/core.h>
#include <zlib.h>

namespace tribodamage::postproc {

Checksum& Checksum::add_bytes(std::span<const std::byte> bytes) {
  if (!bytes.empty()) {  // zlib takes a null pointer as a call to start again
    crc_ = crc32_z(crc_, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    length_ += bytes.size();
  }
  return *this;
}

std::string Checksum::text() const {
  return fmt::format("{:08x}-{}", crc_, length_);
}

}  // namespace tribodamage::postproc
