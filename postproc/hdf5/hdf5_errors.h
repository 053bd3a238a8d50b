#pragma once

#include <cstdint>

namespace tribodamage::postproc {

/// Opening a result file stops HDF5 from printing its errors. When this goes, it prints them as it did
/// before.
class Hdf5ErrorPrinting {
 public:
  Hdf5ErrorPrinting();
  ~Hdf5ErrorPrinting();
  Hdf5ErrorPrinting(const Hdf5ErrorPrinting&) = delete;
  Hdf5ErrorPrinting& operator=(const Hdf5ErrorPrinting&) = delete;

 private:
  int (*printer_)(std::int64_t, void*) = nullptr;
  void* data_ = nullptr;
  bool is_known_ = false;  ///< not if it was set through the interface of HDF5 1.6
};

}  // namespace tribodamage::postproc
