add_library(tribodamage_mesh
  box_tree.cc builtin_body.cc cell_layout.cc coating.cc columns.cc editing.cc grading.cc line.cc locator.cc
  part_mesh.cc part_track.cc polar_body.cc shape.cc solid_body.cc solid_grading.cc surface_locator.cc track.cc)
target_link_libraries(tribodamage_mesh PUBLIC tribodamage_materials Eigen3::Eigen PRIVATE Boost::headers)
target_compile_definitions(tribodamage_mesh PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
add_subdirectory(reading)
add_subdirectory(import)
