# libtribodamage.so: all that a run needs. tribodamage-solver and researchers' programs both stand on it, and
# need none of the headers of what it uses.
add_library(tribodamage_library SHARED child_process.cc host_state.cc solver_program.cc tribodamage.cc)
add_library(tribodamage::tribodamage ALIAS tribodamage_library)
target_link_libraries(tribodamage_library INTERFACE Threads::Threads
  PRIVATE tribodamage_cases_run nlohmann_json::nlohmann_json PkgConfig::udunits)
target_include_directories(tribodamage_library INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(tribodamage_library INTERFACE cxx_std_17)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(tribodamage_library PRIVATE LINKER:--no-undefined LINKER:--version-script=${exports})
set_target_properties(tribodamage_library PROPERTIES
  OUTPUT_NAME tribodamage EXPORT_NAME tribodamage VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${exports})

# Never built here. It gives the lint a compile command.
add_library(tribodamage_api_example OBJECT EXCLUDE_FROM_ALL ../examples-api/own-laws/own_laws.cc)
target_link_libraries(tribodamage_api_example PRIVATE tribodamage::tribodamage)
