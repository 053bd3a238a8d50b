find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel IOXML IOXMLParser exodusII)

add_library(tribodamage_roughness STATIC ../roughness.cc)
target_link_libraries(tribodamage_roughness PRIVATE fmt::fmt)

# It loads neither VTK nor deal.II, so the light program can link it.
add_library(tribodamage_import STATIC
  abaqus_assembly.cc abaqus_cards.cc abaqus_elements.cc abaqus_mesh.cc cell_shape.cc facet_table.cc
  file_format.cc frd_result.cc gmsh_elements.cc gmsh_mesh.cc mesh_draft.cc mesh_size.cc netcdf_length.cc
  read_mesh.cc result_frames.cc scanner.cc)
target_link_libraries(tribodamage_import PUBLIC tribodamage_roughness PRIVATE tribodamage_text fmt::fmt)

add_library(tribodamage_field_import STATIC
  exodus_result.cc read_fields.cc stress_layout.cc vtk_result.cc vtk_size.cc)
target_link_libraries(tribodamage_field_import
  PUBLIC tribodamage_import
  PRIVATE tribodamage_text fmt::fmt
          VTK::CommonCore VTK::CommonDataModel VTK::IOXML VTK::IOXMLParser VTK::exodusII)
