tribodamage_add_tests(cases_tests
  SOURCES case_folder.cc case_test.cc examples_test.cc formula_test.cc
          program_test.cc refusals_test.cc table_test.cc units_test.cc
  LIBRARIES tribodamage_cases_cli_command fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(cases_tests PRIVATE
  KEY_REFERENCE_PAGE="${PROJECT_SOURCE_DIR}/docs/keys.md" EXAMPLES="${PROJECT_SOURCE_DIR}/cases/examples"
  LIGHT_PROGRAM="$<TARGET_FILE:tribodamage>")
target_sources(cases_tests PRIVATE foreign_text_test.cc limits_test.cc mesh_pieces_test.cc roughness_test.cc)
add_dependencies(cases_tests tribodamage tribodamage-solver)

add_library(no_locks MODULE no_locks.cc)
target_compile_definitions(cases_tests PRIVATE NO_LOCKS="$<TARGET_FILE:no_locks>")
add_dependencies(cases_tests no_locks)

target_sources(cases_tests PRIVATE sweep_command_test.cc sweep_design_test.cc)
target_link_libraries(cases_tests PRIVATE tribodamage_cases_sweep)
