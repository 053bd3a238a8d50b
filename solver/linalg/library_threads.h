#pragma once

namespace tribodamage::solver {

/// Threads have one owner, the solver. Those of BLAS and deal.II only compete with it on these matrices.
/// While any of these lives, both libraries keep to one thread. The last puts their counts back.
class SingleThreadedLibraries {
 public:
  SingleThreadedLibraries();
  ~SingleThreadedLibraries();
  SingleThreadedLibraries(const SingleThreadedLibraries&) = delete;
  SingleThreadedLibraries& operator=(const SingleThreadedLibraries&) = delete;
};

/// While it lives, the OpenMP regions that this thread opens run on it alone. Other threads keep their teams.
class SerialOpenMp {
 public:
  SerialOpenMp();
  ~SerialOpenMp();
  SerialOpenMp(const SerialOpenMp&) = delete;
  SerialOpenMp& operator=(const SerialOpenMp&) = delete;

 private:
  int levels_;
};

}  // namespace tribodamage::solver
