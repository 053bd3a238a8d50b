tribodamage_add_tests(resume_tests
  SOURCES checkpoint_test.cc program_test.cc ranks_test.cc released_test.cc run_folder.cc
  LIBRARIES tribodamage_cases_run nlohmann_json::nlohmann_json PkgConfig::hdf5_openmpi)
foreach(name pad cube)
  file(ARCHIVE_EXTRACT INPUT ${CMAKE_CURRENT_SOURCE_DIR}/released/${name}.tar.xz
       DESTINATION ${CMAKE_CURRENT_BINARY_DIR}/released)
endforeach()
target_compile_definitions(resume_tests PRIVATE
  PROGRAM="$<TARGET_FILE:tribodamage>" RESUME_CASES="${CMAKE_CURRENT_SOURCE_DIR}"
  EXAMPLES="${PROJECT_SOURCE_DIR}/cases/examples" RELEASED_RUNS="${CMAKE_CURRENT_BINARY_DIR}/released")
add_dependencies(resume_tests tribodamage tribodamage-solver)
