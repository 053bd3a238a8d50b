#include <cerrno>

/// Preloaded, it gives a program a file system without locks.
extern "C" [[gnu::visibility("default")]] int flock(int /*descriptor*/, int /*operation*/) {
  errno = ENOLCK;
  return -1;
}
