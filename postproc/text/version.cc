#include "postproc/text/version.h"

namespace tribodamage::postproc {

std::string_view product_version() {
  return TRIBODAMAGE_VERSION;
}

}  // namespace tribodamage::postproc
