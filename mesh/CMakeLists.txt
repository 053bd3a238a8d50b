find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel IOXML IOXMLParser exodusII)

# MED uses the parallel HDF5. Our own calls go there too, so it must come before Exodus's serial one.
pkg_check_modules(med_hdf5 REQUIRED hdf5-openmpi)
find_library(MED_LIBRARY medC REQUIRED)
add_library(tribodamage_med INTERFACE)
target_include_directories(tribodamage_med SYSTEM INTERFACE ${med_hdf5_INCLUDE_DIRS})
target_compile_definitions(tribodamage_med INTERFACE OMPI_SKIP_MPICXX)
target_link_libraries(tribodamage_med INTERFACE ${MED_LIBRARY})
target_link_options(tribodamage_med INTERFACE
  "LINKER:--push-state,--no-as-needed,$<JOIN:${med_hdf5_LINK_LIBRARIES},$<COMMA>>,--pop-state")

# These three load neither VTK nor deal.II, so the light program can link them.
tribodamage_folder(mesh/import USES materials/base PRIVATE tribodamage_plain_eigen)
tribodamage_folder(mesh/shapes USES mesh/import PUBLIC tribodamage_plain_eigen)
tribodamage_folder(mesh/surface USES mesh/import)

tribodamage_folder(mesh/import/fields USES mesh/import
  PRIVATE VTK::CommonCore VTK::CommonDataModel VTK::IOXML VTK::IOXMLParser VTK::exodusII tribodamage_med)
tribodamage_folder(mesh/cells USES mesh/shapes PUBLIC Eigen3::Eigen PRIVATE Boost::headers tribodamage_deal)
set_source_files_properties(cells/tabulation.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(tribodamage_mesh_cells PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
tribodamage_folder(mesh/generators USES mesh/cells)
tribodamage_folder(mesh/adapt USES mesh/generators)
