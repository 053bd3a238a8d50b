#pragma once

#include <string>
#include <vector>

#include "cases/input/case/case.h"
#include "postproc/hdf5/stored_run.h"

namespace tribodamage::cases {

/// Of its meshes, fields and profiles. Its tables need none, as the resolved case holds their rows.
/// The given fields must be loaded.
postproc::InputChecksums input_checksums(const Case& given);

/// The run.cycles of a stored run's case.
double stored_cycles(const postproc::StoredRun& run);

/// A line for each key, other than run.cycles, in which the case differs from that of a stored run.
std::vector<std::string> case_changes(const Case& given, const postproc::InputChecksums& inputs,
                                      const postproc::StoredRun& run);

}  // namespace tribodamage::cases
