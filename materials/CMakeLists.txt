pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)

# Eigen without OpenBLAS, for the light program: its matrices are small, and it should start at once.
add_library(tribodamage_plain_eigen INTERFACE)
target_include_directories(tribodamage_plain_eigen SYSTEM INTERFACE
  $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>)

tribodamage_folder(materials/base PRIVATE Boost::headers PkgConfig::uchardet)
tribodamage_folder(materials/laws USES materials/base PRIVATE tribodamage_plain_eigen)
tribodamage_folder(materials/chains USES materials/laws PRIVATE Boost::headers tribodamage_plain_eigen)
tribodamage_folder(materials/calibration USES materials/chains PRIVATE Boost::headers tribodamage_plain_eigen)
tribodamage_folder(materials/library USES materials/base)
tribodamage_folder(materials USES materials/chains)

# The loops that the compiler is to vectorise.
set_source_files_properties(laws/point_law.cc laws/zhurkov.cc
  PROPERTIES COMPILE_OPTIONS "-O3;-fno-math-errno;-fno-trapping-math;-fopenmp-simd")
