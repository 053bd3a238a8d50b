add_library(tribodamage_sweep_results STATIC life_curve.cc plots.cc point.cc results.cc summary.cc)
target_link_libraries(tribodamage_sweep_results
  PUBLIC tribodamage_reliability PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
