#pragma once

#include <vtkDataCompressor.h>
#include <vtkSmartPointer.h>

namespace tribodamage::postproc {

/// Writes zlib's format by ISA-L. zlib's own code would take a third of a short run.
vtkSmartPointer<vtkDataCompressor> make_fast_zlib();

}  // namespace tribodamage::postproc
