#pragma once

#include <string>
#include <vector>

#include "mesh/import/result_frames.h"

namespace tribodamage::mesh {

/// xx yy zz xy yz xz for each node or cell of `stress`, which has several components and finite values.
/// Their order is settled by `given`, by their names, or by the symmetry of a full tensor. Where it is not,
/// or the two disagree, this throws BadInput with the key "components" or "stress".
std::vector<double> symmetric_tensors(const FieldArray& stress, const std::vector<std::string>& given,
                                      int dimension);

}  // namespace tribodamage::mesh
