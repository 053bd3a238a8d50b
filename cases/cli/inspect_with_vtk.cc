#include "cases/cli/inspect.h"
#include "cases/cli/inspection.h"
#include "mesh/import/read_fields.h"

namespace tribodamage::cases {

void inspect_with_vtk(const Options& options) {
  inspect(options, mesh::read_frames);
}

}  // namespace tribodamage::cases
