find_package(deal.II 9.4 REQUIRED)
find_path(SUITESPARSE_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD cholmod REQUIRED)
find_library(UMFPACK umfpack REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc)

add_subdirectory(ranks)

add_library(tribodamage_solver
  adaptation.cc body_model.cc coarse_run.cc contact_estimates.cc cycle_solver.cc cycle_solver_mean.cc
  cycle_solver_periodic.cc evolution.cc extremes.cc given_fields.cc load_features.cc mesh_plan.cc meshed_body.cc
  model.cc nodal_properties.cc preview.cc reuse.cc simulation.cc stepper.cc surface_maps.cc wear_state.cc
  contact/active_set.cc contact/contact_extent.cc contact/coupled_contact.cc contact/dense_pair.cc
  contact/held_system.cc contact/mortar.cc contact/pair_operator.cc contact/planar_friction.cc contact/projection.cc
  contact/thermoelastic_stability.cc contact/traction_field.cc
  contact/iterated/guessed_compliance.cc contact/iterated/half_space.cc contact/iterated/iterated_pair.cc
  contact/iterated/iterated_partition.cc contact/iterated/learned_map.cc
  damage/carried_exposure.cc damage/crack_probability.cc damage/crack_walk.cc damage/cracks.cc damage/damage_state.cc
  damage/exposure_history.cc damage/exposure_map.cc damage/exposure_sum.cc damage/failure_search.cc
  damage/grain_draws.cc damage/grain_lattice.cc damage/grain_strength.cc damage/life_distribution.cc damage/lives.cc
  damage/material_grid.cc damage/own_rate.cc damage/passing_material.cc damage/peaks.cc damage/realisations.cc
  damage/receding_section.cc damage/removal.cc damage/resting_material.cc damage/ridge.cc damage/ridge_surface.cc
  damage/sampled_chains.cc damage/shifting_material.cc damage/stress_average.cc damage/track_material.cc
  elasticity/elastic_body.cc elasticity/elastic_cell.cc elasticity/elastic_system.cc elasticity/stress_recovery.cc
  elasticity/support.cc
  fem/anderson.cc fem/assembly.cc fem/constraints.cc fem/dense_lu.cc fem/discretisation.cc fem/gmres.cc
  fem/library_threads.cc fem/nodal_gradient.cc fem/sparse_cholesky.cc fem/sparse_lu.cc fem/substitution.cc
  fem/triangular.cc fem/upwinding.cc fem/vector_functions.cc
  heat/banded_systems.cc heat/fluctuation.cc heat/heat_partition.cc heat/heat_system.cc heat/iterated_heat.cc
  heat/line_operators.cc heat/periodic_heat.cc heat/thermal_body.cc
  motion/contact_pair.cc motion/motion.cc motion/moving_surface.cc motion/reciprocating_motion.cc motion/regime.cc
  motion/rolling_motion.cc motion/schedule.cc motion/signal.cc motion/sliding_motion.cc motion/static_motion.cc
  motion/stroke.cc motion/sweep.cc
  multigrid/level_matrices.cc multigrid/levels.cc multigrid/multigrid.cc multigrid/petsc.cc
  ranks/agreeing_observer.cc ranks/share.cc
  results/contact_warnings.cc results/findings.cc results/frame_builder.cc results/life_tables.cc
  results/random_results.cc results/records.cc results/surface_state.cc results/warnings.cc
  state/archive.cc state/checkpoints.cc state/evolution_state.cc)
# The loops that the compiler is to vectorise.
set_source_files_properties(damage/exposure_sum.cc elasticity/stress_recovery.cc fem/vector_functions.cc PROPERTIES
  COMPILE_OPTIONS "-O3;-fno-math-errno;-fno-trapping-math;-fopenmp-simd" SKIP_PRECOMPILE_HEADERS ON)

# deal.II's own macro would put its -std=c++17 and -g on every file, so only its paths and libraries are taken.
target_include_directories(tribodamage_solver SYSTEM PRIVATE ${DEAL_II_INCLUDE_DIRS} ${SUITESPARSE_INCLUDE})
target_compile_definitions(tribodamage_solver PRIVATE ${DEAL_II_USER_DEFINITIONS})
target_link_libraries(tribodamage_solver
  PUBLIC tribodamage_mesh tribodamage_ranks Boost::headers
  PRIVATE tribodamage_text ${DEAL_II_LIBRARIES_RELEASE} ${CHOLMOD} ${UMFPACK} PkgConfig::PETSC MPI::MPI_C
          fmt::fmt Threads::Threads)
target_precompile_headers(tribodamage_solver PRIVATE
  <algorithm> <chrono> <functional> <map> <memory> <mutex> <optional> <set> <string> <vector>
  <Eigen/Core> <Eigen/LU> <Eigen/SparseCore> <fmt/format.h>)
