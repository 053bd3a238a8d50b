add_library(tribodamage_materials STATIC birth_death.cc damage_chain.cc step_count.cc stress_measure.cc surface_layer.cc)
target_link_libraries(tribodamage_materials PRIVATE Boost::headers Eigen3::Eigen)
