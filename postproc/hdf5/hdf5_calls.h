#pragma once

#include <cerrno>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "postproc/hdf5/hdf5_group.h"

// What the writing and the reading half of Hdf5Group share.
namespace tribodamage::postproc {

/// HDF5 fails with a negative result, and leaves the system's reason in errno.
template <typename Result>
Result checked(Result result) {
  const int reason = std::exchange(errno, 0);
  if (result < 0) {
    throw std::system_error(reason != 0 ? reason : EIO, std::generic_category());
  }
  return result;
}

/// A name as it is stored.
std::string link_name(std::string_view name);
Hdf5Handle text_type();
/// Also prepares the library.
Hdf5Handle file_access();

}  // namespace tribodamage::postproc
