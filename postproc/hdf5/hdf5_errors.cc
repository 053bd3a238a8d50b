#include "postproc/hdf5/hdf5_errors.h"

#include <hdf5.h>

namespace tribodamage::postproc {

Hdf5ErrorPrinting::Hdf5ErrorPrinting() {
  H5dont_atexit();  // as in file_access, since the next call starts the library
  is_known_ = H5Eget_auto2(H5E_DEFAULT, &printer_, &data_) >= 0;
}

Hdf5ErrorPrinting::~Hdf5ErrorPrinting() {
  if (is_known_) {
    H5Eset_auto2(H5E_DEFAULT, printer_, data_);
  }
}

}  // namespace tribodamage::postproc
