# What the system may deny a process. The tests stand in for its calls, so they have a program of their own.
tribodamage_add_tests(process_tests
  SOURCES denied_test.cc ${PROJECT_SOURCE_DIR}/cases/cli/blas_buffers.cc
  LIBRARIES tribodamage_cases_cli_command Eigen3::Eigen)
