# Calibration and reliability link no solver.
tribodamage_add_tests(calibration_tests
  SOURCES fits_test.cc life_fit_test.cc
  LIBRARIES tribodamage_materials_calibration)

tribodamage_add_tests(reliability_tests
  SOURCES layer_chain_test.cc renewal_test.cc state_graph_test.cc
  LIBRARIES tribodamage_postproc_reliability)

tribodamage_add_tests(analyses_tests
  SOURCES ../cases/case_folder.cc fit_command_test.cc include_test.cc reliability_command_test.cc
  LIBRARIES tribodamage_cases_cli_analyses fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(analyses_tests PRIVATE
  SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" LIGHT_PROGRAM="$<TARGET_FILE:tribodamage>")
add_dependencies(analyses_tests tribodamage)
