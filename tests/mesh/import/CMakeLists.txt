find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel exodusII)

tribodamage_add_tests(import_tests
  SOURCES abaqus_test.cc cycle_test.cc fields_test.cc gmsh_test.cc import_folder.cc inspect_test.cc limits_test.cc
          nastran_test.cc other_formats_test.cc

  LIBRARIES tribodamage_cases_run fmt::fmt nlohmann_json::nlohmann_json
            VTK::CommonCore VTK::CommonDataModel VTK::exodusII tribodamage_med)
target_compile_definitions(import_tests PRIVATE LIGHT_PROGRAM="$<TARGET_FILE:tribodamage>")
set_property(SOURCE limits_test.cc PROPERTY COMPILE_DEFINITIONS SEEDS="${PROJECT_SOURCE_DIR}/tests/fuzz/seeds")
add_dependencies(import_tests tribodamage tribodamage-solver)
