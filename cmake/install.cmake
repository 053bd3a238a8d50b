# What `cmake --install` and the Debian package hold.
include(CMakePackageConfigHelpers)

# The manual and the examples keep their places, so that their links hold. The build tree has them too.
set(data ${CMAKE_INSTALL_DATADIR}/tribodamage)
set(built_data ${PROJECT_BINARY_DIR}/share/tribodamage)
file(MAKE_DIRECTORY ${built_data})
foreach(entry README.md docs cases)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${entry} ${built_data}/${entry} SYMBOLIC)
endforeach()
file(GLOB example_folders LIST_DIRECTORIES true CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cases/examples*)
install(FILES README.md DESTINATION ${data})
install(DIRECTORY docs DESTINATION ${data})
install(DIRECTORY ${example_folders} DESTINATION ${data}/cases
  PATTERN "*.out" EXCLUDE PATTERN "build" EXCLUDE PATTERN ".*" EXCLUDE)

set(schemas ${built_data}/case.schema.json ${built_data}/reliability.schema.json)
add_custom_command(OUTPUT ${schemas}
  COMMAND tribodamage schema > ${built_data}/case.schema.json
  COMMAND tribodamage schema --reliability > ${built_data}/reliability.schema.json
  DEPENDS tribodamage VERBATIM)
install(FILES ${schemas} DESTINATION ${data})

# The light program starts the solver that lies beside it, and that finds the library from its own place.
file(RELATIVE_PATH library_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(tribodamage-solver PROPERTIES INSTALL_RPATH "$ORIGIN/${library_from_program}")
set_target_properties(tribodamage tribodamage_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS tribodamage tribodamage-solver)
install(TARGETS tribodamage_library EXPORT tribodamage)
install(FILES cases/api/tribodamage.h TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tribodamage)
set(built_package ${PROJECT_BINARY_DIR}/package)
configure_package_config_file(cmake/tribodamage-config.cmake.in ${built_package}/tribodamage-config.cmake
  INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(${built_package}/tribodamage-config-version.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY ${built_package}/ DESTINATION ${package_folder})
install(EXPORT tribodamage NAMESPACE tribodamage:: FILE tribodamage-targets.cmake DESTINATION ${package_folder})

add_custom_target(installable ALL DEPENDS ${schemas})
add_dependencies(installable tribodamage tribodamage-solver tribodamage_library)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tribodamage developers" CACHE STRING "The maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "finite-element simulator of damage in friction pairs")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "From one case file it gives stress, temperature, damage, cracks, wear and life.
It includes examples, the manual, and a C++ library for laws of your own.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# Only run-time libraries: libvtk9-dev needs python3-vtk9, with which python3-paraview conflicts.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, paraview, python3-paraview, python3-h5py, cmake, g++")
include(CPack)
