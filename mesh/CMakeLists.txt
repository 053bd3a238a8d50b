add_library(tribodamage_mesh builtin_body.cc columns.cc grading.cc line.cc locator.cc shape.cc)
target_link_libraries(tribodamage_mesh PUBLIC tribodamage_materials Eigen3::Eigen PRIVATE Boost::headers)
target_compile_definitions(tribodamage_mesh PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
add_subdirectory(import)
