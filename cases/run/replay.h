#pragma once

#include "cases/input/case/case.h"
#include "postproc/result_writer.h"
#include "postproc/hdf5/stored_run.h"

namespace tribodamage::cases {

/// Gives a finished run the checkpoint that its file lacks, by solving its `cycles` again. Returns how far
/// that ends from the stored history and state, relatively, and throws BadInput if it is too far.
double rebuild_checkpoint(const Case& given, double cycles, int threads,
                          const postproc::ResultWriter::ProgressListener& listener, postproc::StoredRun& run);

}  // namespace tribodamage::cases
