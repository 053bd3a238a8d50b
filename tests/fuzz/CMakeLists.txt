add_library(tribodamage_fuzz_targets targets.cc)
target_link_libraries(tribodamage_fuzz_targets PUBLIC tribodamage_cases_input_reliability PRIVATE PkgConfig::libzip)
target_compile_definitions(tribodamage_fuzz_targets PUBLIC FUZZ_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

tribodamage_add_tests(fuzz_seeds_tests SOURCES seeds_test.cc LIBRARIES tribodamage_fuzz_targets)

# Only Clang can link it, in the build of ./dev fuzz.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.cc)
target_link_libraries(fuzzer PRIVATE tribodamage_fuzz_targets)

if(CMAKE_BUILD_TYPE STREQUAL "Fuzz")
  set(checks -fsanitize=address,undefined -fno-sanitize-recover=all)
  get_target_property(folders include_order FOLDERS)
  list(FILTER folders INCLUDE REGEX "^(materials/base|mesh/import|mesh/surface|cases/input/.*)$")
  list(TRANSFORM folders REPLACE "/" "_")
  foreach(readers ${folders} fuzz_targets)
    target_compile_options(tribodamage_${readers} PRIVATE -O1 -gline-tables-only -fsanitize=fuzzer-no-link ${checks})
  endforeach()
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer ${checks})
endif()
