add_library(tribodamage_materials STATIC birth_death.cc damage_chain.cc step_count.cc stress_measure.cc surface_layer.cc)
target_link_libraries(tribodamage_materials PRIVATE Boost::headers Eigen3::Eigen)

add_library(tribodamage_material_library STATIC library.cc)

# Eigen without OpenBLAS, for the light program: its matrices are small, and it should start at once.
add_library(tribodamage_plain_eigen INTERFACE)
target_include_directories(tribodamage_plain_eigen SYSTEM INTERFACE
  $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>)

add_library(tribodamage_life STATIC life.cc search.cc)
target_link_libraries(tribodamage_life PRIVATE Boost::headers)

add_library(tribodamage_calibration STATIC
  calibration/goodness_of_fit.cc calibration/kinetics_fit.cc calibration/life_fit.cc calibration/regression.cc
  calibration/statistics.cc calibration/trend_fit.cc calibration/wear_fit.cc sampling.cc)
target_link_libraries(tribodamage_calibration
  PUBLIC tribodamage_life PRIVATE Boost::headers fmt::fmt tribodamage_plain_eigen)
