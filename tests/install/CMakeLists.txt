tribodamage_add_tests(install_tests
  SOURCES ../cases/case_folder.cc ../verification/half_plane.cc api_test.cc installed_test.cc
  LIBRARIES tribodamage::tribodamage tribodamage_cases_input_case Boost::headers fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(install_tests PRIVATE
  SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" BUILD_FOLDER="${PROJECT_BINARY_DIR}" CMAKE_PROGRAM="${CMAKE_COMMAND}"
  LIBRARY_FOLDER="${CMAKE_INSTALL_LIBDIR}")
add_dependencies(install_tests installable)

# The example program needs the library's flags where they include a sanitizer.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
set_property(TEST install_tests APPEND PROPERTY ENVIRONMENT "CXXFLAGS=${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}")

find_package(MPI REQUIRED COMPONENTS C)
pkg_check_modules(host_libraries REQUIRED IMPORTED_TARGET PETSc udunits)
tribodamage_add_tests(host_tests SOURCES host_test.cc
  LIBRARIES tribodamage::tribodamage gomp MPI::MPI_C PkgConfig::hdf5_openmpi PkgConfig::OPENBLAS
            PkgConfig::host_libraries tribodamage_deal)
