#include "postproc/vtk/fast_zlib.h"

#include <isa-l/igzip_lib.h>
#include <vtkZLibDataCompressor.h>

namespace tribodamage::postproc {
namespace {

/// It has no vtkTypeMacro, so that files name its base class, which readers know.
class FastZlib : public vtkZLibDataCompressor {
 public:
  FastZlib() { InitializeObjectBase(); }

 protected:
  /// Returns the packed size, or 0 for a failure.
  std::size_t CompressBuffer(const unsigned char* data, std::size_t size, unsigned char* packed,
                             std::size_t room) override {
    isal_deflate_stateless_init(&stream_);
    stream_.level = 0;  // at level 1 the same data do not always give the same bytes
    stream_.gzip_flag = IGZIP_ZLIB;
    stream_.end_of_stream = 1;
    stream_.next_in = const_cast<unsigned char*>(data);  // it is only read
    stream_.avail_in = size;
    stream_.next_out = packed;
    stream_.avail_out = room;
    return isal_deflate_stateless(&stream_) == COMP_OK
               ? stream_.total_out
               : vtkZLibDataCompressor::CompressBuffer(data, size, packed, room);
  }

 private:
  isal_zstream stream_{};
};

}  // namespace

vtkSmartPointer<vtkDataCompressor> make_fast_zlib() {
  return vtkSmartPointer<vtkDataCompressor>::Take(new FastZlib);
}

}  // namespace tribodamage::postproc
