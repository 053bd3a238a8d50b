find_path(SUITESPARSE_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD cholmod REQUIRED)
find_library(UMFPACK umfpack REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc)

# The readers and the writers use these two, without the rest of the solver.
tribodamage_folder(solver/problem USES materials mesh/shapes)
tribodamage_folder(solver/parallel PUBLIC Threads::Threads PRIVATE MPI::MPI_C)
target_compile_definitions(tribodamage_solver_parallel PRIVATE OMPI_SKIP_MPICXX)

tribodamage_folder(solver/base USES solver/problem solver/parallel mesh/adapt PUBLIC Boost::headers)
tribodamage_folder(solver/linalg USES solver/base
  PRIVATE ${CHOLMOD} gomp ${UMFPACK} PkgConfig::PETSC MPI::MPI_C tribodamage_deal)
target_include_directories(tribodamage_solver_linalg SYSTEM PRIVATE ${SUITESPARSE_INCLUDE})
# In a unity file GCC takes each source for a header, in which a member of a private type would be a fault.
target_compile_options(tribodamage_solver_linalg PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
tribodamage_folder(solver/fem USES solver/linalg PRIVATE tribodamage_deal)

# Each of these stands on the one before it.
set(before solver/fem)
foreach(folder
    elasticity heat contact/projection contact/dry motion planning material_points wear
    damage/exposure damage/life damage/cracks damage/grains damage cycle evolution checkpoint results run)
  tribodamage_folder(solver/${folder} USES ${before})
  set(before solver/${folder})
endforeach()
tribodamage_folder(solver USES ${before})

# The loops that the compiler is to vectorise.
set_source_files_properties(base/vector_functions.cc elasticity/stress_recovery.cc
  PROPERTIES COMPILE_OPTIONS "-O3;-fno-math-errno;-fno-trapping-math;-fopenmp-simd")
# These would make every change beside them wait for deal.II's headers.
set_source_files_properties(fem/finite_element_space.cc linalg/library_threads.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
