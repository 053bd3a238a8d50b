// OpenBLAS maps a buffer of 128 MiB for each thread that is in it at once, and keeps it for later calls. If
// the system refuses one, as under `ulimit -v`, it asks again for ever. These stand in for its two entries,
// and throw std::bad_alloc first.

#include <atomic>
#include <cstddef>
#include <mutex>
#include <new>
#include <set>

#include <dlfcn.h>
#include <sys/mman.h>

namespace {

constexpr std::size_t buffer_bytes = std::size_t{130} << 20U;  // with the margin that OpenBLAS adds

std::atomic<int> buffers_in_use = 0;
std::atomic<int> buffers_mapped = 0;

bool has_room_for_buffer() {
  void* const trial = mmap(nullptr, buffer_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && munmap(trial, buffer_bytes) == 0;
}

}  // namespace

extern "C" [[gnu::visibility("default")]] void* blas_memory_alloc(int position) {
  static const auto allocate = reinterpret_cast<void* (*)(int)>(dlsym(RTLD_NEXT, "blas_memory_alloc"));
  const int wanted = ++buffers_in_use;
  if (wanted <= buffers_mapped) {
    return allocate(position);
  }
  static std::mutex mapping;
  const std::scoped_lock lock(mapping);
  if (!has_room_for_buffer()) {
    --buffers_in_use;
    throw std::bad_alloc();
  }
  void* const buffer = allocate(position);
  // Others may have left meanwhile, so only a buffer that has not been seen before counts.
  static auto& seen = *new std::set<void*>;  // never destroyed, as threads may outlive main
  seen.insert(buffer);
  buffers_mapped = static_cast<int>(seen.size());
  return buffer;
}

extern "C" [[gnu::visibility("default")]] void blas_memory_free(void* buffer) {
  static const auto release = reinterpret_cast<void (*)(void*)>(dlsym(RTLD_NEXT, "blas_memory_free"));
  release(buffer);
  --buffers_in_use;
}
