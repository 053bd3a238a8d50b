add_library(tribodamage_materials STATIC damage_chain.cc step_count.cc stress_measure.cc surface_layer.cc)
target_link_libraries(tribodamage_materials PRIVATE Boost::headers Eigen3::Eigen)
