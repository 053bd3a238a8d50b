find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# One binary a folder, run as one CTest test: loading deal.II or VTK for each test would cost more than the tests.
function(tribodamage_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 TESTS "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${TESTS_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(${name} PRIVATE ${TESTS_LIBRARIES} GTest::gmock_main rapidcheck)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

foreach(folder materials mesh solver postproc cases tables process reliability verification resume install benchmarks fuzz)
  add_subdirectory(${folder})
endforeach()
