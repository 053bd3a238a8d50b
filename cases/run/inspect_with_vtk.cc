#include "cases/cli/inspect/inspect.h"
#include "cases/cli/inspect/inspection.h"
#include "mesh/import/fields/read_fields.h"

namespace tribodamage::cases {

void inspect_with_vtk(const Options& options) {
  inspect(options, mesh::read_frames);
}

}  // namespace tribodamage::cases
