#pragma once

#include <string>

#include "cases/input/case/case.h"
#include "postproc/hdf5/stored_run.h"
#include "postproc/result_writer.h"

namespace tribodamage::cases {

/// How the stored cycles of a run end when they are solved again.
struct Agreement {
  double difference = 0;  ///< the greatest from the stored history and state, relatively
  std::string mismatch;   ///< why the stored run cannot be carried on; empty if it can
};

/// Solves the `cycles` of a finished run again. If they agree, `run` gets the checkpoint that its file lacks.
/// Throws BadInput if they do not, and a changed input file could be the cause.
Agreement rebuild_checkpoint(const Case& given, double cycles, int threads,
                             const solver::Placement& placement,
                             const postproc::ResultWriter::ProgressListener& listener,
                             postproc::StoredRun& run);

}  // namespace tribodamage::cases
