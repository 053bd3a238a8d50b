target_sources(tribodamage_input PRIVATE
  ../input/sweep.cc ../input/sweep_keys.cc ../input/sweep_section.cc ../input/sweep_target.cc
  ../input/sweep_uncertainty.cc)
target_link_libraries(tribodamage_input PRIVATE Boost::headers tribodamage_calibration)

# All but the solver, so that the light program can refuse a sweep.
add_library(tribodamage_sweep checks.cc journal.cc run_sweep.cc workers.cc)
target_link_libraries(tribodamage_sweep
  PUBLIC tribodamage_cli tribodamage_sweep_results PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json)
target_link_libraries(tribodamage PRIVATE tribodamage_sweep)

target_sources(tribodamage-solver PRIVATE solve_point.cc)
target_link_libraries(tribodamage-solver PRIVATE tribodamage_sweep)
