find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel IOXML IOXMLParser exodusII)

# These three load neither VTK nor deal.II, so the light program can link them.
tribodamage_folder(mesh/import USES materials/base)
tribodamage_folder(mesh/shapes USES mesh/import PUBLIC tribodamage_plain_eigen)
tribodamage_folder(mesh/surface USES mesh/import)

tribodamage_folder(mesh/import/fields USES mesh/import
  PRIVATE VTK::CommonCore VTK::CommonDataModel VTK::IOXML VTK::IOXMLParser VTK::exodusII)
tribodamage_folder(mesh/cells USES mesh/shapes PUBLIC Eigen3::Eigen PRIVATE Boost::headers tribodamage_deal)
set_source_files_properties(cells/tabulation.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(tribodamage_mesh_cells PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
tribodamage_folder(mesh/generators USES mesh/cells)
tribodamage_folder(mesh/adapt USES mesh/generators)
