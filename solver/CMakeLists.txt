find_package(deal.II 9.4 REQUIRED)
find_path(SUITESPARSE_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD cholmod REQUIRED)
find_library(UMFPACK umfpack REQUIRED)

add_library(tribodamage_solver
  contact/active_set.cc contact/contact_extent.cc contact/coupled_contact.cc contact/mortar.cc
  contact/thermoelastic_stability.cc
  damage/cracks.cc damage/damage_state.cc damage/receding_section.cc damage/shifting_material.cc
  damage/exposure_history.cc damage/exposure_sum.cc damage/life_distribution.cc damage/lives.cc
  damage/material_grid.cc damage/passing_material.cc damage/peaks.cc damage/resting_material.cc damage/ridge.cc
  damage/sampled_chains.cc damage/stress_average.cc
  elasticity/elastic_system.cc elasticity/stress_recovery.cc
  fem/dense_solve.cc fem/substitution.cc
  fem/discretisation.cc fem/library_threads.cc fem/nodal_gradient.cc fem/sparse_cholesky.cc fem/sparse_lu.cc
  heat/heat_partition.cc heat/heat_system.cc
  motion/contact_pair.cc motion/motion.cc motion/schedule.cc motion/signal.cc motion/sliding_motion.cc
  motion/static_motion.cc motion/reciprocating_motion.cc motion/rolling_motion.cc motion/stroke.cc motion/sweep.cc
  results/findings.cc results/frame_builder.cc results/records.cc results/surface_state.cc results/warnings.cc
  evolution.cc extremes.cc linear_body.cc load_features.cc mesh_plan.cc model.cc simulation.cc wear_state.cc)
set_source_files_properties(elasticity/stress_recovery.cc PROPERTIES COMPILE_OPTIONS -O3 SKIP_PRECOMPILE_HEADERS ON)

# deal.II's own macro would put its -std=c++17 and -g on every file, so only its paths and libraries are taken.
target_include_directories(tribodamage_solver SYSTEM PRIVATE ${DEAL_II_INCLUDE_DIRS} ${SUITESPARSE_INCLUDE})
target_compile_definitions(tribodamage_solver PRIVATE ${DEAL_II_USER_DEFINITIONS})
target_link_libraries(tribodamage_solver
  PUBLIC tribodamage_mesh
  PRIVATE ${DEAL_II_LIBRARIES_RELEASE} ${CHOLMOD} ${UMFPACK} Boost::headers fmt::fmt Threads::Threads)
target_precompile_headers(tribodamage_solver PRIVATE
  <algorithm> <chrono> <functional> <map> <memory> <mutex> <optional> <set> <string> <vector>
  <Eigen/Core> <Eigen/LU> <Eigen/SparseCore> <fmt/format.h>)
