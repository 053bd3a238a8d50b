tribodamage_add_tests(install_tests
  SOURCES ../cases/case_folder.cc ../verification/half_plane.cc api_test.cc installed_test.cc
  LIBRARIES tribodamage_api Boost::headers fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(install_tests PRIVATE
  SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" BUILD_FOLDER="${PROJECT_BINARY_DIR}" CMAKE_PROGRAM="${CMAKE_COMMAND}")
add_dependencies(install_tests installable)

# The example program needs the library's flags where they include a sanitizer.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
set_property(TEST install_tests APPEND PROPERTY ENVIRONMENT "CXXFLAGS=${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}")
