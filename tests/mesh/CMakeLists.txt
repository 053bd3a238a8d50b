tribodamage_add_tests(mesh_tests SOURCES builtin_body_test.cc line_test.cc LIBRARIES tribodamage_mesh)
add_subdirectory(import)
