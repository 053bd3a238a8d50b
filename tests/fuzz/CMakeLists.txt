add_library(tribodamage_fuzz_targets targets.cc)
target_link_libraries(tribodamage_fuzz_targets PUBLIC tribodamage_model_input)
target_compile_definitions(tribodamage_fuzz_targets PUBLIC FUZZ_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

tribodamage_add_tests(fuzz_seeds_tests SOURCES seeds_test.cc LIBRARIES tribodamage_fuzz_targets)

# Only Clang can link it, in the build of ./dev fuzz.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.cc)
target_link_libraries(fuzzer PRIVATE tribodamage_fuzz_targets)

if(CMAKE_BUILD_TYPE STREQUAL "Fuzz")
  set(checks -fsanitize=address,undefined -fno-sanitize-recover=all)
  foreach(readers tribodamage_text tribodamage_import tribodamage_input tribodamage_model_input tribodamage_fuzz_targets)
    target_compile_options(${readers} PRIVATE -O1 -gline-tables-only -fsanitize=fuzzer-no-link ${checks})
  endforeach()
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer ${checks})
endif()
