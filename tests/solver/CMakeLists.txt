add_library(tribodamage_test_problems problems.cc)
target_link_libraries(tribodamage_test_problems PUBLIC tribodamage_solver PRIVATE GTest::gtest)

tribodamage_add_tests(solver_tests
  SOURCES contact_test.cc exposure_test.cc multigrid_test.cc patch_test.cc realisations_test.cc ridge_test.cc
          signal_test.cc substitution_test.cc sweep_test.cc
          run_series_test.cc
  LIBRARIES tribodamage_test_problems)
