cmake_minimum_required(VERSION 3.25)
project(tribodamage VERSION 0.1.0 LANGUAGES C CXX)

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/folders.cmake)

# Each folder includes only from those before it.
add_subdirectory(materials)
add_subdirectory(mesh)
add_subdirectory(solver)
add_subdirectory(postproc)
add_subdirectory(cases)
include(cmake/install.cmake)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
