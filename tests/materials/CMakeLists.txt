tribodamage_add_tests(materials_tests
  SOURCES damage_chain_test.cc laws_test.cc stress_measure_test.cc surface_layer_test.cc
  LIBRARIES tribodamage_materials Boost::headers Eigen3::Eigen)
