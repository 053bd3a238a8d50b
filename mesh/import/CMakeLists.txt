# It loads neither VTK nor deal.II, so the light program can link it.
add_library(tribodamage_import STATIC
  abaqus_assembly.cc abaqus_cards.cc abaqus_elements.cc abaqus_mesh.cc cell_shape.cc facet_table.cc file_format.cc
  gmsh_elements.cc gmsh_mesh.cc mesh_draft.cc read_mesh.cc scanner.cc)
target_link_libraries(tribodamage_import PRIVATE tribodamage_text fmt::fmt)
